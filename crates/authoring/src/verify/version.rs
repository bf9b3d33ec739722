//! The files before or after a rewrite, ready to be compiled.

use std::collections::BTreeSet;

use plumbline::json::Document;
use plumbline::{Draft, Options, Registry, SchemaError, Validator};

use crate::model::{Link, Model};
use crate::tree::Id;
use crate::{Diagnostic, uri};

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
        for (uri, document) in model.outside.iter().filter(|(uri, _)| !uri::is_official(uri)) {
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

    /// A validator for each of the given schemas of one file.
    pub(super) fn compile(&self, file: usize, schemas: &[Id]) -> Result<Vec<Validator>, SchemaError> {
        let (tree, file) = (&self.model.tree, &self.model.files[file]);
        let uri =
            |&schema| format!("{}#{}", file.uri, uri::encode(&tree.pointer(file.root, schema).unwrap_or_default()));
        self.options.clone().draft(self.draft_of(file.root)).compile_all(schemas.iter().map(uri))
    }

    /// Why the first of the files that does not compile does not.
    pub(crate) fn first_fault(&self) -> Option<Diagnostic> {
        let error =
            self.model.files.iter().enumerate().find_map(|(index, file)| self.compile(index, &[file.root]).err())?;
        Some(self.model.place_error(error))
    }

    pub(super) fn draft_of(&self, schema: Id) -> Draft {
        self.draft.unwrap_or_else(|| self.model.draft(schema))
    }
}
