//! Shows that a rewritten schema gives the verdicts that the original did.
//!
//! Both are run on the schema's own examples and defaults, on the user's instances, and on instances
//! generated around each subschema's constraints. A subschema keeps its identity through a rewrite, so
//! each is compared with its new self directly, however deep it lies.

mod generator;
mod pattern;
mod probe;
mod scalars;

use std::collections::BTreeSet;

use foldhash::HashSet;
use plumbline::json::Document;
use plumbline::{Draft, Options, Registry, SchemaError};

use self::generator::Generator;
pub(crate) use self::probe::{Probe, examples};
use crate::diagnostic::Escaped;
use crate::model::{Anchors, Link, Model, Note};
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

/// Keywords, each with a value, whose changed meaning a notice has told of: `format` with `date`, say.
pub(crate) type Excused = BTreeSet<(String, String)>;

/// One version of the files.
pub(crate) struct Version<'a> {
    pub(crate) model: &'a Model,
    /// The draft of all its files, if they no longer have those that they were read with.
    pub(crate) draft: Option<Draft>,
    /// Options that can compile any of the files.
    pub(crate) options: Options,
}

/// A comparison of two versions of the same files.
pub(crate) struct Verification<'a> {
    /// The old version's.
    pub(crate) anchors: Anchors,
    pub(crate) old: Version<'a>,
    pub(crate) new: Version<'a>,
    /// Whether any file differs. If none does, there is no use in generating instances.
    pub(crate) is_changed: bool,
    /// The user's instances, each with a name.
    pub(crate) instances: &'a [(String, Document<'static>)],
    /// The subschemas to try hardest, or `None` if only whole files can be expected to agree.
    pub(crate) rewritten: Option<&'a BTreeSet<Id>>,
}

/// What a comparison came to, if it found no disagreement.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub(crate) agreed: usize,
    pub(crate) undecided: usize,
}

impl<'a> Version<'a> {
    /// References to documents that cannot be had lead to a stand-in that accepts everything, and
    /// the excused keywords get a value that means nothing.
    pub(crate) fn new(
        model: &'a Model,
        draft: Option<Draft>,
        options: &Options,
        excused: &Excused,
    ) -> Result<Self, SchemaError> {
        const STAND_IN: &str = "urn:plumbline:absent";
        let mut registry = Registry::new();
        registry.insert_json(STAND_IN, "{}")?;
        for (uri, document) in model.outside.iter().filter(|(uri, _)| !crate::uri::is_official(uri)) {
            registry.insert_document(uri, Document::clone(document))?;
        }
        let is_stood_in_for = |id| {
            let (tree, Some(text)) = (&model.tree, model.tree.as_str(id)) else { return false };
            let is_excused = excused.iter().any(|(keyword, value)| keyword == tree.name(id) && value == text);
            is_excused && tree.parent(id).is_some_and(|parent| model.is_schema(parent))
                || matches!(model.links.get(&id), Some(Link::Broken(_)))
        };
        for file in &model.files {
            let json = model.tree.to_json_with(file.root, |id| is_stood_in_for(id).then(|| format!("\"{STAND_IN}\"")));
            for uri in file.aliases.iter().map(String::as_str).chain([&*file.uri]) {
                registry.insert_json(uri, &json)?;
            }
        }
        Ok(Self { model, draft, options: options.clone().registry(registry).refuse_unknown_formats(false) })
    }

    /// Compiles the given schemas of one file.
    pub(crate) fn probe(&self, file: usize, schemas: &[Id]) -> Result<Probe, SchemaError> {
        let file = &self.model.files[file];
        let pointers = schemas.iter().map(|&schema| self.model.tree.pointer(file.root, schema).unwrap_or_default());
        Probe::new(&self.options, &file.uri, self.draft_of(file.root), pointers)
    }

    /// Why the first of the files that does not compile does not.
    pub(crate) fn first_fault(&self) -> Option<Diagnostic> {
        let error =
            self.model.files.iter().enumerate().find_map(|(index, file)| self.probe(index, &[file.root]).err())?;
        Some(self.model.place_error(error))
    }

    fn draft_of(&self, schema: Id) -> Draft {
        self.draft.unwrap_or_else(|| self.model.draft(schema))
    }
}

impl Verification<'_> {
    /// Compares one file with its new self.
    pub(crate) fn run(&self, file: usize) -> Result<Tally, Diagnostic> {
        let (model, root) = (self.old.model, self.old.model.files[file].root);
        // Booleans are tested through their parents, since draft 4 lets no reference lead to one.
        let is_compared = |&id: &Id| id == root || self.rewritten.is_some() && self.new.model.is_schema(id);
        let mut schemas: Vec<_> = model
            .tree
            .descendants(root)
            .filter(|&id| id == root || model.is_schema(id) && model.tree.is_object(id))
            .filter(is_compared)
            .collect();
        // A definition that nothing uses may be broken without the file being so.
        let old = self.old.probe(file, &schemas).or_else(|_| {
            schemas.truncate(1);
            self.old.probe(file, &schemas)
        });
        let old = old.map_err(|error| model.place_error(error))?;
        // Naming a subschema can teach the compiler ids that it would not find by itself, so the root is tried alone too.
        let alone = if schemas.len() > 1 { self.new.probe(file, &[root]).map(drop) } else { Ok(()) };
        let new = alone.and_then(|()| self.new.probe(file, &schemas)).map_err(|error| {
            let place = format!("{}#{}", error.document_uri().rsplit('/').next().unwrap_or(""), error.pointer());
            let advice = if model.outside.contains_key(error.document_uri()) {
                "; migrate that file in the same run"
            } else {
                ""
            };
            let message = format!("the result would not compile: at {}: {}{advice}", Escaped(&place), error.kind());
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
        Ok(comparison.tally)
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
    old: Probe,
    new: Probe,
    schemas: &'a [Id],
    respells: bool,
    tally: Tally,
}

impl Comparison<'_> {
    fn spell(&self, tree: &Tree, instance: Id) -> String {
        scalars::spell(tree, instance, self.respells)
    }

    fn compare(&mut self, index: usize, instance: &str, name: Option<&str>) -> Result<(), Diagnostic> {
        match (self.old.verdict(index, instance), self.new.verdict(index, instance)) {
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
