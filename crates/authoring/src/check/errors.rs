//! What stops a schema from compiling. The compiler stops at the first fault, so each kind is also looked for apart.

use foldhash::HashSet;
use plumbline::json::Document;
use plumbline::{Options, SchemaError, SchemaErrorKind};
use serde_json::json;

use crate::model::{Model, Note};
use crate::tree::Id;
use crate::{Diagnostic, Kind};

/// The errors in the model's file, and the first in any document that it refers to.
pub(super) fn find(model: &Model, options: &Options) -> (Vec<Note>, Option<Diagnostic>) {
    let note =
        |(_, reference, error): (Id, Id, &SchemaError)| Note::about_value(Kind::of(error), reference, describe(error));
    let mut notes: Vec<_> = model.broken_links().map(note).collect();
    notes.extend(bad_patterns(model, options));

    let file = &model.files[0];
    let options = options.clone().base_uri(&*file.uri).subschema("").check_schemas(true).compile_unused(true);
    let Err(error) = options.compile_document(Document::clone(&file.document)) else { return (notes, None) };
    let Some(site) = model.site_of(&error) else {
        let is_told = model.broken_links().any(|(.., known)| known.document_uri() == error.document_uri());
        return (notes, (!is_told).then(|| error.into()));
    };
    let told: HashSet<_> = notes.iter().map(|note| note.at).collect();
    notes.extend(explain(model, site, &error).into_iter().filter(|note| !told.contains(&note.at)));
    (notes, None)
}

/// A reference can also fail because of a fault in the document that it leads to.
fn describe(error: &SchemaError) -> String {
    match error.kind() {
        SchemaErrorKind::MissingDocument { .. } | SchemaErrorKind::MissingTarget { .. } => error.kind().to_string(),
        _ if error.pointer().is_empty() => error.kind().to_string(),
        _ => error.to_string(),
    }
}

fn explain(model: &Model, site: Id, error: &SchemaError) -> Vec<Note> {
    let SchemaErrorKind::MetaSchema { errors, .. } = error.kind() else {
        return vec![Note::about_value(Kind::of(error), site, error.kind().to_string())];
    };
    // The site is that of the first, and each is located from the schema that was checked.
    let depth = errors.first().map_or(0, |first| first.instance_location().matches('/').count());
    let checked = model.tree.ancestors(site).nth(depth).unwrap_or(site);
    let note = |error: &plumbline::Error| {
        let at = model.tree.follow(checked, error.instance_location()).unwrap_or(checked);
        Note { is_about_value: !error.is_about_key(), ..Note::new(Kind::Error, at, error.message()) }
    };
    errors.iter().map(note).collect()
}

fn bad_patterns(model: &Model, options: &Options) -> Vec<Note> {
    let (tree, options) = (&model.tree, options.clone().subschema("").check_schemas(false));
    let mut notes = Vec::new();
    for schema in model.schemas() {
        let own = model.active(schema, "pattern").and_then(|value| Some((tree.as_str(value)?, value, true)));
        let keys = model.active(schema, "patternProperties").into_iter().flat_map(|map| tree.members(map));
        for (pattern, at, is_about_value) in own.into_iter().chain(keys.map(|(key, value)| (key, value, false))) {
            let schema = (!plumbline::is_ecma_regex(pattern)).then(|| json!({"pattern": pattern}));
            if let Some(Err(error)) = schema.map(|schema| options.compile(&schema)) {
                notes.push(Note { kind: Kind::of(&error), at, is_about_value, message: error.kind().to_string() });
            }
        }
    }
    notes
}
