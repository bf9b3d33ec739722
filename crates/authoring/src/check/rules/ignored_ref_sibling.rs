//! Before 2019-09, a schema with `$ref` is nothing but that reference.

use plumbline::Purpose;
use plumbline::json::Node;

use crate::check::lint::{Lint, is_nullable_in_vain, is_only_reference, keywords, known};
use crate::keywords::is_description;

pub(super) fn run(lint: &mut Lint<'_>) {
    let model = lint.model;
    let fingerprint = |value: Node<'_>| model.tree.fingerprint(model.id_of(0, value));
    for schema in lint.schemas().into_iter().filter(|&schema| is_only_reference(schema)) {
        let target = schema.links().find_map(|link| link.target.ok()).map(|(_, target)| target);
        let target =
            target.filter(|&target| target.document_uri() == schema.document_uri() && !is_only_reference(target));
        for (keyword, value, facts) in keywords(schema) {
            let checks_nothing = matches!(facts.purpose, Purpose::Refer | Purpose::Define | Purpose::Identify);
            // Nothing is lost if the target says the same.
            let is_repeated =
                || target.and_then(|target| known(target, keyword)).map(fingerprint) == Some(fingerprint(value));
            let cure = match keyword {
                "nullable" if is_nullable_in_vain(schema) => "put it beside the `type` of the target, or of a copy",
                "nullable" => continue,
                // The tools that know an extension mostly read it here too.
                _ if keyword.starts_with("x-") => continue,
                _ if checks_nothing || is_description(facts, value.shape()) || is_repeated() => continue,
                _ => "put the `$ref` under `allOf`",
            };
            lint.warn(value, format!("{} ignores `{keyword}` beside `$ref`; {cure}", lint.dialect_name(schema)));
        }
    }
}
