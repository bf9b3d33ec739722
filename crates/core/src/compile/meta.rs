//! Checks schemas against their meta-schemas.

use std::sync::Arc;

use crate::dialect::Dialect;
use crate::index::{Index, Region};
use crate::invalid::ValidationError;
use crate::options::Options;
use crate::program::Program;
use crate::schema_error::{SchemaError, SchemaErrorKind};
use crate::schema_id::SchemaId;
use crate::validator::{Origin, validate};

pub(super) fn check(index: &Index<'_>, region: &Region) -> Result<(), SchemaError> {
    let Some(meta_schema) = region.dialect.checked_by() else { return Ok(()) };
    let compile = || compile_meta_schema(index, &region.dialect, meta_schema);
    let program = region.dialect.meta_program().get_or_init(compile).clone()?;

    let source = index.library.source(region.root);
    let origin = Origin::of(source.json.source(), "");
    match region.read(&source.json, |schema| validate(&program, SchemaId::ROOT, origin, schema)) {
        Ok(()) => Ok(()),
        Err(ValidationError::Invalid(invalid)) => {
            let errors = invalid.errors().to_vec();
            let root = source.node(region.root.node);
            let first = errors.first().and_then(|error| root.pointer(error.instance_location())).unwrap_or(root);
            Err(index.error(region.root.at(first.index()), SchemaErrorKind::MetaSchema { errors }))
        }
        Err(ValidationError::Undecided(limit)) => Err(index.error(region.root, SchemaErrorKind::Limit(limit))),
        Err(other) => Err(index.error(region.root, SchemaErrorKind::Keyword { problem: other.to_string() })),
    }
}

fn compile_meta_schema(index: &Index<'_>, dialect: &Dialect, uri: &str) -> Result<Arc<Program>, SchemaError> {
    // Formats stay off: a `$ref` with a space in it is no `uri-reference`, yet is accepted.
    let configure = |options: Options| options.base_uri(uri).subschema("").check_schemas(false).assert_formats(false);
    let validator = match index.custom_meta_schema(dialect) {
        Some(json) => configure(index.options.clone().compile_unused(false)).compile_shared(Arc::clone(json))?,
        // A dialect outlives these options, so what it keeps must not depend on their settings.
        None => {
            let options = index.options.dialects.iter().cloned().fold(Options::new(dialect.clone()), Options::dialect);
            let options = configure(options.registry(index.options.registry.clone()));
            options.compile_json(dialect.document(uri).unwrap_or("true"))?
        }
    };
    Ok(Arc::clone(&validator.schema().graph.program))
}
