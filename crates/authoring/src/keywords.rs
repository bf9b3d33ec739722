//! Keywords across the drafts: their facts where no one dialect is in question, and how each draft spells a thing.

use std::sync::LazyLock;

use plumbline::json::Shape;
use plumbline::{Dialect, Draft, Facts, Operand, Purpose};

use crate::tree::{Id, Tree};

/// The drafts' dialects, oldest first.
pub(crate) static DIALECTS: LazyLock<Vec<Dialect>> =
    LazyLock::new(|| Draft::ALL.iter().map(|it| it.dialect()).collect());

/// A keyword's facts in the newest draft that has it.
pub(crate) fn facts(keyword: &str) -> Facts {
    DIALECTS.iter().rev().find_map(|dialect| dialect.facts_of(keyword)).unwrap_or_default()
}

pub(crate) fn is_to(purpose: Purpose, keyword: &str) -> bool {
    facts(keyword).purpose == purpose
}

/// Whether a keyword's value is data, however much it looks like a schema.
pub(crate) fn holds_instances(keyword: &str) -> bool {
    matches!(facts(keyword).operand, Operand::Instance | Operand::Instances)
}

/// Whether a keyword only describes, and has a value that every meta-schema allows it.
pub(crate) fn only_describes(tree: &Tree, keyword: &str, value: Id) -> bool {
    is_description(facts(keyword), tree.shape(value))
}

pub(crate) fn is_description(facts: Facts, value: Shape) -> bool {
    facts.purpose == Purpose::Describe
        && match facts.operand {
            Operand::Text => value == Shape::String,
            Operand::Flag => value == Shape::Boolean,
            Operand::Instances => value == Shape::Array,
            _ => true,
        }
}

/// Whether `$ref` hides its siblings, ids hold anchors, and the other ways of the drafts before 2019-09.
pub(crate) fn is_early(draft: Draft) -> bool {
    draft < Draft::Draft2019
}

pub(crate) fn id(draft: Draft) -> &'static str {
    if draft == Draft::Draft4 { "id" } else { "$id" }
}

pub(crate) fn definitions(draft: Draft) -> &'static str {
    if is_early(draft) { "definitions" } else { "$defs" }
}

/// The keywords for an array's first items, and for the rest.
pub(crate) fn tuple(draft: Draft) -> (&'static str, &'static str) {
    if draft < Draft::Draft2020 { ("items", "additionalItems") } else { ("prefixItems", "items") }
}

/// Whether an ECMA-262 pattern matches a text. `None` if the pattern is bad.
pub(crate) fn matcher(pattern: &str) -> Option<impl Fn(&str) -> bool + use<>> {
    let validator = plumbline::options().check_schemas(false).compile(&serde_json::json!({"pattern": pattern})).ok()?;
    Some(move |text: &str| validator.is_valid(&text.into()))
}
