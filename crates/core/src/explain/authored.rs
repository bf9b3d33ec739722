//! The schema's own `errorMessage`: a string, or an object by keyword as in ajv-errors.
//!
//! ```json
//! {"errorMessage": {"type": "…", "required": {"name": "…"}, "properties": {"age": "…"}, "_": "anything else"}}
//! ```

use foldhash::HashMap;
use plumbline_json::{Node, Shape};

use crate::error::Error;
use crate::error_kind::ErrorKind;
use crate::library::Location;
use crate::program::Program;
use crate::schema_id::SchemaId;
use crate::trace::{ApplicationRef, Site};
use crate::value::Step;

/// Where the message is of the innermost subschema on the way that has one for this error.
#[inline]
pub(super) fn message(site: Site<'_>, error: &Error) -> Option<Location> {
    let all = site.program().rules.memo.authored_messages.get_or_init(|| gather(site.program()));
    if all.is_empty() { None } else { search(all, site, error) }
}

fn gather(program: &Program) -> HashMap<SchemaId, Location> {
    let messages_of = |schema| {
        let messages = program.source_of(schema).get("errorMessage")?;
        Some((schema, program.rules.location(schema).at(messages.index())))
    };
    (0..program.rules.schemas.len()).map(SchemaId::new).filter_map(messages_of).collect()
}

#[inline(never)]
fn search(all: &HashMap<SchemaId, Location>, site: Site<'_>, error: &Error) -> Option<Location> {
    let library = &site.program().library;
    let messages_of = |applied: ApplicationRef<'_>| all.get(&applied.outcome.schema).copied();
    let pick =
        |messages: Location, keyword, child| Some(messages.at(pick(library.node(messages), keyword, child)?.index()));
    let missing = match error.kind() {
        ErrorKind::Required { name } | ErrorKind::DependentRequired { trigger: name, .. } => Step::Member(&**name),
        _ => Step::Stay,
    };
    let own = messages_of(site.applied).and_then(|messages| pick(messages, Some(error.keyword()), missing));
    own.or_else(|| {
        site.back().find_map(|applied| {
            let messages = messages_of(applied.parent())?;
            pick(messages, applied.keyword().and_then(|key| library.node(key).as_str()), applied.step())
        })
    })
}

/// `child` is the member or item that the keyword failed for.
fn pick<'a>(messages: Node<'a>, keyword: Option<&str>, child: Step<&str>) -> Option<Node<'a>> {
    let of_keyword = keyword.and_then(|keyword| messages.get(keyword));
    let of_child = of_keyword.and_then(|messages| match child {
        Step::Member(name) => messages.get(name),
        Step::Item(index) => messages.items().nth(index),
        Step::Stay => None,
    });
    [Some(messages), of_keyword, of_child, messages.get("_")]
        .into_iter()
        .flatten()
        .find(|message| message.shape() == Shape::String)
}
