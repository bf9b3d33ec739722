//! Shows that a rewritten schema gives the verdicts that the original did.
//!
//! Both are run on the schema's own examples and defaults, on the user's instances, and on instances
//! generated around each subschema's constraints. A subschema keeps its identity through a rewrite, so
//! each is compared with its new self directly, however deep it lies.

mod generator;
mod pattern;
mod scalars;
mod version;

use std::collections::BTreeSet;

use foldhash::HashSet;
use plumbline::json::Document;
use plumbline::{Draft, Limit, SchemaError, ValidationError, Validator};

use self::generator::Generator;
pub(crate) use self::version::{Excused, Version};
use crate::diagnostic::Escaped;
use crate::model::{Anchors, Model, Note};
use crate::tree::{Id, Tree};
use crate::{Diagnostic, Kind};

/// The instances generated for a file's root, for a subschema that was rewritten, and for any other.
const FOR_ROOT: usize = 256;
const FOR_REWRITTEN: usize = 96;
const FOR_OTHER: usize = 6;
/// In a small file, the others share this many more.
const SPARE: usize = 2000;
/// A large file gets fewer for each, so as to have about this many in all.
const MOST: usize = 40_000;
/// An instance that reaches a limit has been slow, so only so many are put up with.
const MOST_UNDECIDED: usize = 4;

/// How a notice starts that says that no subschema was compared by itself.
pub(crate) const ONLY_ROOT: &str = "verification compared only the root of this file";

/// The user's instances, each with a name.
pub(crate) type Instances = [(String, Document<'static>)];

/// A comparison of two versions of the same files.
pub(crate) struct Verification<'a> {
    /// The old version's dynamic anchors.
    pub(crate) anchors: Anchors,
    pub(crate) old: Version<'a>,
    pub(crate) new: Version<'a>,
    /// Whether any file differs. If none does, there is no use in generating instances.
    pub(crate) is_changed: bool,
    pub(crate) instances: &'a Instances,
    /// The subschemas to try hardest, or `None` if only whole files can be expected to agree.
    pub(crate) rewritten: Option<&'a BTreeSet<Id>>,
}

/// What a comparison came to, if it found no disagreement.
pub(crate) struct Agreement {
    pub(crate) instances: usize,
    /// A notice for each way in which it fell short.
    pub(crate) gaps: Vec<Note>,
}

#[derive(Default)]
struct Tally {
    agreed: usize,
    undecided: usize,
}

impl Verification<'_> {
    /// Compares one file with its new self.
    pub(crate) fn run(&self, file: usize) -> Result<Agreement, Diagnostic> {
        let (model, root) = (self.old.model, self.old.model.files[file].root);
        // Booleans are tested through their parents, since draft 4 lets no reference lead to one.
        let is_compared = |&id: &Id| id == root || self.rewritten.is_some() && self.new.model.is_schema(id);
        let mut schemas: Vec<_> = model
            .tree
            .descendants(root)
            .filter(|&id| id == root || model.is_schema(id) && model.tree.is_object(id))
            .filter(is_compared)
            .collect();
        let mut gaps = Vec::new();
        // A definition that nothing uses may be broken without the file being so.
        let old = self.old.compile(file, &schemas).or_else(|error| {
            gaps.extend(self.is_changed.then(|| self.only_root_notice(file, &error)));
            schemas.truncate(1);
            self.old.compile(file, &schemas)
        });
        let old = old.map_err(|error| model.place_error(error))?;
        // Naming a subschema can teach the compiler ids that it would not find by itself, so the root is tried alone too.
        let alone = if schemas.len() > 1 { self.new.compile(file, &[root]).map(drop) } else { Ok(()) };
        let new = alone.and_then(|()| self.new.compile(file, &schemas)).map_err(|error| {
            let place = format!("{}#{}", error.document_uri().rsplit('/').next().unwrap_or(""), error.pointer());
            let advice = if model.outside.contains_key(error.document_uri()) {
                "; migrate that file in the same run"
            } else {
                ""
            };
            let cause = match error.kind() {
                // Its suggestion would be to edit a reference that is right until the migration.
                plumbline::SchemaErrorKind::MissingTarget { reference, .. } => {
                    format!("the reference {} leads nowhere", crate::diagnostic::code(reference))
                }
                kind => kind.to_string(),
            };
            let message = format!("the result would not compile: at {}: {cause}{advice}", Escaped(&place));
            model.place_one(Note::new(Kind::Error, root, message))
        })?;

        // Draft 4 does not take 1.0 for an integer. That is a notice, not a disagreement.
        let respells =
            model.drafts().any(|draft| (draft == Draft::Draft4) != (self.new.draft_of(root) == Draft::Draft4));
        let mut comparison = Comparison { model, old, new, schemas: &schemas, respells, tally: Tally::default() };
        for (name, instance) in self.instances {
            let mut tree = Tree::default();
            let root = tree.read(instance.root());
            comparison.compare(0, &comparison.spell(&tree, root), Some(name))?;
        }
        if self.is_changed {
            self.compare_own(&mut comparison)?;
        }
        if comparison.tally.undecided > 0 {
            let message = "verification is incomplete: some instances reached a limit before a verdict";
            gaps.push(Note::new(Kind::Notice, root, message.to_owned()));
        }
        Ok(Agreement { instances: comparison.tally.agreed, gaps })
    }

    fn only_root_notice(&self, file: usize, error: &SchemaError) -> Note {
        let model = self.old.model;
        let site = model.site_of(error).filter(|&site| model.file_of(site) == file);
        let message = format!("{ONLY_ROOT}, as a subschema does not compile: {}", error.kind());
        Note::about_value(Kind::Notice, site.unwrap_or(model.files[file].root), message)
    }

    /// Compares on the instances that the schemas themselves suggest.
    fn compare_own(&self, comparison: &mut Comparison<'_>) -> Result<(), Diagnostic> {
        let (model, schemas) = (comparison.model, comparison.schemas);
        let is_root_for_all = schemas.len() == 1 && model.drafts().nth(1).is_some();
        let wish = |index: usize| match self.rewritten {
            _ if is_root_for_all => FOR_ROOT * 4,
            _ if index == 0 => FOR_ROOT,
            Some(rewritten) if rewritten.contains(&schemas[index]) => FOR_REWRITTEN,
            _ => (FOR_OTHER + SPARE / schemas.len()).min(FOR_REWRITTEN),
        };
        let thinning = (0..schemas.len()).map(wish).sum::<usize>().div_ceil(MOST);
        let mut generator = Generator::new(model, &self.anchors, comparison.respells);
        // The innermost first, so that a disagreement is shown where it arises.
        for (index, &schema) in schemas.iter().enumerate().rev() {
            let own = examples(&model.tree, schema).map(|example| comparison.spell(&model.tree, example));
            let count = if index == 0 { wish(index) } else { wish(index).div_ceil(thinning) };
            let instances: Vec<_> = own.chain((0..count).map(|_| generator.instance(schema))).collect();
            let mut seen = HashSet::default();
            for instance in instances.iter().filter(|instance| seen.insert(*instance)) {
                if comparison.tally.undecided >= MOST_UNDECIDED {
                    return Ok(());
                }
                comparison.compare(index, instance, None)?;
            }
        }
        Ok(())
    }
}

struct Comparison<'a> {
    model: &'a Model,
    old: Vec<Validator>,
    new: Vec<Validator>,
    schemas: &'a [Id],
    respells: bool,
    tally: Tally,
}

impl Comparison<'_> {
    fn spell(&self, tree: &Tree, instance: Id) -> String {
        scalars::spell(tree, instance, self.respells)
    }

    fn compare(&mut self, index: usize, instance: &str, name: Option<&str>) -> Result<(), Diagnostic> {
        match (verdict(&self.old[index], instance), verdict(&self.new[index], instance)) {
            (Some(old), Some(new)) if old != new => {
                let (was, is) = if old { ("accepts", "reject") } else { ("rejects", "accept") };
                let name = name.map(|name| format!(" from {}", Escaped(name))).unwrap_or_default();
                let message = format!(
                    "verification failed: this schema {was} an instance{name} that the result would {is}: {}",
                    Escaped(instance)
                );
                return Err(self.model.place_one(Note::new(Kind::Error, self.schemas[index], message)));
            }
            (Some(_), Some(_)) => self.tally.agreed += 1,
            _ => self.tally.undecided += 1,
        }
        Ok(())
    }
}

/// `None` if a limit was reached.
fn verdict(validator: &Validator, instance: &str) -> Option<bool> {
    match validator.decide_json(instance) {
        // A value that runs into a loop is not valid, and that is quickly seen.
        Err(ValidationError::Undecided(Limit::ReferenceLoop(_))) => Some(false),
        verdict => verdict.ok(),
    }
}

/// A schema's `default` and each of its `examples`.
fn examples(tree: &Tree, schema: Id) -> impl Iterator<Item = Id> {
    let examples = tree.get(schema, "examples").filter(|&examples| tree.is_array(examples));
    tree.get(schema, "default").into_iter().chain(examples.into_iter().flat_map(|examples| tree.values(examples)))
}
