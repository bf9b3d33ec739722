//! Checks schemas against their meta-schemas.

use std::sync::Arc;

use crate::index::{Index, Location};
use crate::program::Program;
use crate::validator::validate;
use crate::{Dialect, Options, SchemaError, SchemaErrorKind, ValidationError};

/// Checks the region that holds `location`, if that has not been done.
#[inline]
pub(super) fn check_region(index: &mut Index<'_>, location: Location) -> Result<(), SchemaError> {
    match index.region_of(location) {
        Some(region) if std::mem::take(&mut index.regions[region].needs_check) => check(index, region),
        _ => Ok(()),
    }
}

fn check(index: &Index<'_>, region: usize) -> Result<(), SchemaError> {
    let region = &index.regions[region];
    let dialect = index.dialect(region.root.resource);
    let Some(meta_schema) = dialect.checked_by() else { return Ok(()) };
    let program = dialect.meta_program().get_or_init(|| compile_meta_schema(index, dialect, meta_schema)).clone()?;

    let source = index.library.source(region.root);
    let without_foreign = (!region.foreign.is_empty()).then(|| source.json.with_emptied(&region.foreign));
    // Emptying removes only nodes inside the region, which come after its root.
    let schema = without_foreign.as_ref().and_then(|json| json.node(region.root.node));
    let schema = schema.unwrap_or_else(|| source.node(region.root.node));
    match validate(&program, schema.document().source(), schema) {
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
        Some(json) => super::compile(&configure(index.options.clone().compile_unused(false)), Arc::clone(json))?,
        // A dialect outlives these options, so what it keeps must not depend on their settings.
        None => {
            let options = index.options.dialects.iter().cloned().fold(Options::new(dialect.clone()), Options::dialect);
            let options = configure(options.registry(index.options.registry.clone()));
            options.compile_json(dialect.document(uri).unwrap_or("true"))?
        }
    };
    Ok(validator.into_program())
}
