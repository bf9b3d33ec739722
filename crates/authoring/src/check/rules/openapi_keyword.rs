//! `nullable: true` that leaves null refused: outside OpenAPI 3.0 it is unknown, and there it only widens `type`.

use plumbline::graph::Schema;
use plumbline::json::Shape;
use plumbline::openapi::Version;

use crate::check::lint::{Lint, is_nullable_in_vain, is_only_reference, known, openapi_version};

pub(super) fn run(lint: &mut Lint<'_>) {
    for schema in lint.schemas().into_iter().filter(|&schema| is_nullable_in_vain(schema)) {
        let message = match (openapi_version(schema), known(schema, "nullable")) {
            (Some(Version::V2_0), _) => Some(
                "`nullable` means nothing in OpenAPI 2.0, so null is refused; use `x-nullable` beside `type`".into(),
            ),
            (Some(Version::V3_0), _) => why_refused(schema).map(str::to_owned),
            (_, None) => Some(where_unknown(schema)),
            (_, Some(_)) => None,
        };
        if let Some((value, message)) = schema.value().get("nullable").zip(message) {
            lint.warn(value, message);
        }
    }
}

fn why_refused(schema: Schema<'_>) -> Option<&'static str> {
    let lacks_null = known(schema, "enum").is_some_and(|list| list.items().all(|it| it.shape() != Shape::Null));
    match known(schema, "type") {
        // `ignored-ref-sibling` tells of this.
        _ if is_only_reference(schema) => None,
        None => Some(
            "in OpenAPI 3.0 `nullable` does nothing without `type` beside it, so null is refused; \
             put it beside each `type` that applies",
        ),
        Some(_) => lacks_null.then_some("`enum` refuses null in spite of `nullable`; add null to `enum`"),
    }
}

fn where_unknown(schema: Schema<'_>) -> String {
    let cure = match known(schema, "type").filter(|_| !is_only_reference(schema)).map(|types| types.as_str()) {
        Some(Some(name)) => format!(r#"write `"type": ["{name}", "null"]`"#),
        Some(None) => r#"add "null" to `type`"#.to_owned(),
        None => r#"add `{"type": "null"}` as an alternative under `anyOf`"#.to_owned(),
    };
    let also = if known(schema, "enum").is_some() { ", and add null to `enum`" } else { "" };
    format!("`nullable` means nothing outside OpenAPI 3.0, so null is refused; {cure}{also}")
}
