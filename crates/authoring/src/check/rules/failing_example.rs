//! A `default` or an example should be something that the schema accepts.

use plumbline::ValidationError;

use crate::check::lint::Lint;
use crate::diagnostic::Escaped;
use crate::verify::{Excused, Version, examples};

pub(super) fn run(lint: &mut Lint<'_>) {
    let (model, tree) = (lint.model, lint.tree);
    let schemas: Vec<_> =
        model.schemas().into_iter().filter(|&schema| examples(tree, schema).next().is_some()).collect();
    // A schema that does not compile has errors to mend first.
    if schemas.is_empty() || model.broken_links().next().is_some() {
        return;
    }
    let Ok(probe) =
        Version::new(model, None, lint.options, &Excused::new()).and_then(|version| version.probe(0, &schemas))
    else {
        return;
    };
    for (index, &schema) in schemas.iter().enumerate() {
        for example in examples(tree, schema) {
            let Err(ValidationError::Invalid(invalid)) = probe.validate(index, &tree.to_json(example)) else {
                continue;
            };
            let Some(error) = invalid.errors().first() else { continue };
            let what = if tree.parent(example) == Some(schema) { "the default" } else { "this example" };
            // The first step of the location is the probe's own.
            let inside = error.instance_location().get(1..).and_then(|rest| Some(&rest[rest.find('/')?..]));
            let place = inside.map(|pointer| format!(" at {}", Escaped(pointer))).unwrap_or_default();
            lint.warn_about_value(example, format!("{what} fails its schema{place}: {}", error.message()));
        }
    }
}
