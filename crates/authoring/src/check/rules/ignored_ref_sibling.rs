//! Before 2019-09, a schema with `$ref` is nothing but that reference.

use plumbline::json::Node;
use plumbline::{Draft, Purpose};

use crate::check::lint::{Lint, is_only_reference, keywords, known};
use crate::keywords::is_description;

pub(super) fn run(lint: &mut Lint<'_>) {
    let model = lint.model;
    let fingerprint = |value: Node<'_>| model.tree.fingerprint(model.id_of(0, value));
    for schema in lint.schemas().into_iter().filter(|&schema| is_only_reference(schema)) {
        let target = schema.links().find_map(|link| link.target.ok()).map(|(_, target)| target);
        let target =
            target.filter(|&target| target.document_uri() == schema.document_uri() && !is_only_reference(target));
        let reader = Draft::of_dialect(schema.dialect()).map_or("this dialect".to_owned(), |it| format!("draft {it}"));
        for (keyword, value, facts) in keywords(schema) {
            let checks_nothing = matches!(facts.purpose, Purpose::Refer | Purpose::Define | Purpose::Identify);
            // Nothing is lost if the target says the same.
            let is_repeated =
                || target.and_then(|target| known(target, keyword)).map(fingerprint) == Some(fingerprint(value));
            if !checks_nothing && !is_description(facts, value.shape()) && !is_repeated() {
                lint.warn(value, format!("{reader} ignores `{keyword}` beside `$ref`; put the `$ref` under `allOf`"));
            }
        }
    }
}
