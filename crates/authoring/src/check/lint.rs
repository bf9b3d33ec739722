//! What a rule works with.

use plumbline::Options;

use crate::model::{Model, Note};
use crate::tree::{Id, Tree};
use crate::{Kind, Rule};

pub(super) struct Lint<'a> {
    pub(super) model: &'a Model,
    pub(super) tree: &'a Tree,
    pub(super) options: &'a Options,
    rule: Rule,
    notes: &'a mut Vec<Note>,
}

impl<'a> Lint<'a> {
    pub(super) fn new(model: &'a Model, options: &'a Options, rule: Rule, notes: &'a mut Vec<Note>) -> Self {
        Self { model, tree: &model.tree, options, rule, notes }
    }

    /// The schemas in which no `$ref` hides the other keywords.
    pub(super) fn schemas(&self) -> impl Iterator<Item = Id> + use<'a> {
        let model = self.model;
        model.schemas().into_iter().filter(|&schema| !model.is_only_reference(schema))
    }

    /// Each keyword that its schema's dialect does not have: the schema, the keyword and its value.
    pub(super) fn unknown_keywords(&self) -> impl Iterator<Item = (Id, &'a str, Id)> + use<'a> {
        let model = self.model;
        let keywords = move |schema| model.tree.members(schema).map(move |(keyword, value)| (schema, keyword, value));
        let all = model.schemas().into_iter().flat_map(keywords);
        all.filter(|&(schema, keyword, _)| model.scope(schema).dialect.role_of(keyword).is_none())
    }

    /// Warns about the keyword whose value is `at`.
    pub(super) fn warn(&mut self, at: Id, message: String) {
        self.notes.push(Note::new(Kind::Warning(self.rule), at, message));
    }

    pub(super) fn warn_about_value(&mut self, at: Id, message: String) {
        self.notes.push(Note::about_value(Kind::Warning(self.rule), at, message));
    }
}

/// The candidate that `word` is most likely a slip for. Case and separators cost nothing.
pub(super) fn meant<'c>(word: &str, candidates: impl Iterator<Item = &'c str>) -> Option<&'c str> {
    const LONGEST: usize = 40;
    let fold = |name: &str| name.replace(['-', '_', ' '], "").to_lowercase();
    let word = fold(Some(word).filter(|word| word.len() <= LONGEST)?);
    let allowed = match word.len() {
        0..=3 => 0,
        4..=10 => 1,
        _ => 2,
    };
    let scored = candidates.map(|candidate| (strsim::osa_distance(&word, &fold(candidate)), candidate));
    scored.filter(|&(distance, _)| distance <= allowed).min().map(|(_, candidate)| candidate)
}
