//! A `default` or an example should be something that the schema accepts.

use plumbline::ValidationError;

use crate::check::lint::Lint;
use crate::diagnostic::Escaped;

pub(super) fn run(lint: &mut Lint<'_>) {
    for schema in lint.schemas() {
        let default = schema.value().get("default").map(|value| ("the default", value));
        let examples = schema.value().get("examples").into_iter().flat_map(|list| list.items());
        for (what, value) in default.into_iter().chain(examples.map(|value| ("this example", value))) {
            let Err(ValidationError::Invalid(invalid)) = schema.validator().validate_part(value, "") else { continue };
            let Some(error) = invalid.errors().first() else { continue };
            let inside = Some(error.instance_location()).filter(|pointer| !pointer.is_empty());
            let place = inside.map(|pointer| format!(" at {}", Escaped(pointer))).unwrap_or_default();
            lint.warn_about_value(value, format!("{what} fails its schema{place}: {}", error.message()));
        }
    }
}
