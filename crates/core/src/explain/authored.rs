//! The schema's own `errorMessage`: a string, or an object by keyword as in ajv-errors.
//!
//! ```json
//! {"errorMessage": {"type": "…", "required": {"name": "…"}, "properties": {"age": "…"}, "_": "anything else"}}
//! ```

use plumbline_json::Node;

use crate::error::Error;
use crate::error_kind::ErrorKind;
use crate::trace::{ApplicationRef, Site};
use crate::value::Step;

/// The message of the innermost subschema on the way that has one for this error.
pub(super) fn message<'a>(site: Site<'a>, error: &Error) -> Option<&'a str> {
    let program = site.program();
    let messages_of = |applied: ApplicationRef<'_>| program.source_of(applied.outcome.schema).get("errorMessage");
    let missing = match error.kind() {
        ErrorKind::Required { name } | ErrorKind::DependentRequired { trigger: name, .. } => Step::Member(&**name),
        _ => Step::Stay,
    };
    let own = messages_of(site.applied).and_then(|messages| pick(messages, Some(error.keyword()), missing));
    own.or_else(|| {
        site.back().find_map(|applied| {
            let messages = messages_of(applied.parent())?;
            pick(messages, applied.keyword().and_then(|key| program.library.node(key).as_str()), applied.step())
        })
    })
}

/// `child` is the member or item that the keyword failed for.
fn pick<'a>(messages: Node<'a>, keyword: Option<&str>, child: Step<&str>) -> Option<&'a str> {
    let of_keyword = keyword.and_then(|keyword| messages.get(keyword));
    let of_child = of_keyword.and_then(|messages| match child {
        Step::Member(name) => messages.get(name),
        Step::Item(index) => messages.items().nth(index),
        Step::Stay => None,
    });
    [Some(messages), of_keyword, of_child, messages.get("_")].into_iter().flatten().find_map(Node::as_str)
}
