//! Tells whether a schema still means the same when its documents get other URIs.

use crate::library::Location;
use crate::program::Program;
use crate::schema_id::SchemaId;
use crate::validator::Validator;

/// Whether two validators were compiled from the same texts, with each reference leading to the same place.
pub fn resolve_alike(left: &Validator, right: &Validator) -> bool {
    let [left, right] = [left, right].map(|validator| &*validator.schema().graph.program);
    texts(left).eq(texts(right)) && subschemas(left).eq(subschemas(right))
}

fn texts(program: &Program) -> impl Iterator<Item = &str> {
    program.library.sources.iter().map(|source| source.json.source())
}

/// Where each subschema is, and those that it applies in place, which include its references.
fn subschemas(program: &Program) -> impl Iterator<Item = (Location, Vec<SchemaId>)> {
    (0..program.rules.schemas.len()).map(SchemaId::new).map(|schema| {
        let mut applied = Vec::new();
        program.rules.for_each_in_place(schema, |part| applied.push(part));
        (program.rules.location(schema), applied)
    })
}
