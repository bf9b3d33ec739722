//! Outside OpenAPI 3.0, `nullable` is an unknown keyword, and `null` is refused all the same.

use serde_json::Value;

use crate::check::lint::{Lint, is_only_reference, known};

pub(super) fn run(lint: &mut Lint<'_>) {
    for (schema, keyword, value) in lint.unknown_keywords() {
        if keyword != "nullable"
            || value.as_bool() != Some(true)
            || schema.validator().decide(&Value::Null) != Ok(false)
        {
            continue;
        }
        let cure = match known(schema, "type").filter(|_| !is_only_reference(schema)).map(|types| types.as_str()) {
            Some(Some(name)) => format!(r#"write `"type": ["{name}", "null"]`"#),
            Some(None) => r#"add "null" to `type`"#.to_owned(),
            None => r#"add `{"type": "null"}` as an alternative under `anyOf`"#.to_owned(),
        };
        let also = if known(schema, "enum").is_some() { ", and add null to `enum`" } else { "" };
        lint.warn(value, format!("`nullable` means nothing outside OpenAPI 3.0, so null is refused; {cure}{also}"));
    }
}
