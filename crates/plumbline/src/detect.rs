//! The draft of a schema that does not say.
//!
//! Databases store CHECK constraints that rely on these rules, so they never change. Nor do they
//! depend on the drafts that are linked in, which is why they are here and not on the keywords.

use std::collections::HashSet;

use plumbline_core::Dialect;
use plumbline_core::json::{Node, Shape};

use crate::Draft;

/// The newest draft in which something that a schema says is still legal. Older ones sort first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Until {
    Draft4,
    Draft7,
    Draft2019,
    Today,
}

impl Until {
    /// The drafts that may serve, the best first. One that is not linked in is named in an error.
    fn candidates(self) -> &'static [&'static str] {
        const DRAFT4: &str = "http://json-schema.org/draft-04/schema#";
        const DRAFT6: &str = "http://json-schema.org/draft-06/schema#";
        const DRAFT7: &str = "http://json-schema.org/draft-07/schema#";
        const DRAFT2019: &str = "https://json-schema.org/draft/2019-09/schema";
        const DRAFT2020: &str = "https://json-schema.org/draft/2020-12/schema";
        match self {
            Self::Draft4 => &[DRAFT4],
            Self::Draft7 => &[DRAFT7, DRAFT6, DRAFT2019, DRAFT4],
            Self::Draft2019 => &[DRAFT2019],
            Self::Today => &[DRAFT2020, DRAFT2019, DRAFT7, DRAFT6, DRAFT4],
        }
    }

    fn of(keyword: &str, value: Node<'_>) -> Self {
        match (keyword, value.shape()) {
            ("exclusiveMaximum" | "exclusiveMinimum", Shape::Boolean) | ("id", Shape::String) => Self::Draft4,
            ("items", Shape::Array) | ("additionalItems", _) => Self::Draft7,
            ("$id", _)
                if value.as_str().and_then(|id| id.split_once('#')).is_some_and(|(_, anchor)| !anchor.is_empty()) =>
            {
                Self::Draft7
            }
            ("$recursiveRef", _) | ("$recursiveAnchor", Shape::Boolean) => Self::Draft2019,
            _ => Self::Today,
        }
    }
}

/// The `$schema` of the newest draft that the keywords of all these schemas fit.
pub(crate) fn newest_that_fits(schemas: &[Node<'_>]) -> &'static str {
    let dialects: Vec<_> = Draft::ALL.iter().rev().map(|draft| draft.dialect()).collect();
    let until = schemas.iter().map(|&schema| oldest_usage(schema, &dialects)).min().unwrap_or(Until::Today);
    let is_linked = |uri: &&&str| Draft::ALL.iter().any(|draft| draft.uri() == **uri);
    until.candidates().iter().find(is_linked).unwrap_or(&until.candidates()[0])
}

/// No dialect is known yet, so a keyword has the role that the newest draft with that keyword gives it.
fn oldest_usage(root: Node<'_>, newest_first: &[Dialect]) -> Until {
    let (mut until, mut pending, mut followed) = (Until::Today, vec![root], HashSet::new());
    while let Some(schema) = pending.pop() {
        // An embedded resource that names its draft speaks for itself.
        if schema.index() != root.index() && schema.get("$schema").is_some() {
            continue;
        }
        for (keyword, value) in schema.entries() {
            until = until.min(Until::of(keyword, value));
            if keyword == "$ref" {
                pending.extend(stray_target(root, value, &mut followed));
            } else if let Some(role) = newest_first.iter().find_map(|dialect| dialect.role_of(keyword)) {
                pending.extend(role.subschemas(value));
            }
        }
    }
    until
}

/// The target of a local reference that the walk might not reach by itself, such as an OpenAPI
/// component. A few hundred are evidence enough, and each costs a search.
fn stray_target<'a>(root: Node<'a>, reference: Node<'a>, followed: &mut HashSet<&'a str>) -> Option<Node<'a>> {
    const MOST: usize = 256;
    let (document, pointer) = (root.document().root(), reference.as_str()?.strip_prefix('#')?);
    let is_walked = root.index() == document.index()
        && (pointer.is_empty() || pointer.starts_with("/definitions/") || pointer.starts_with("/$defs/"));
    (!is_walked && followed.len() < MOST && followed.insert(pointer)).then(|| document.pointer(pointer)).flatten()
}
