//! The structure of a text, as a parser reports it, in one form for JSON and for YAML.

use std::borrow::Cow;

use granit_parser::{Event as Yaml, Parser, ScalarStyle};
use plumbline::json::{Node, Shape};

pub(super) struct Event<'a> {
    pub(super) kind: Kind<'a>,
    /// How many of an anchor and a tag come first.
    pub(super) properties: usize,
}

pub(super) enum Kind<'a> {
    Scalar { content: Cow<'a, str>, extent: Extent },
    Alias,
    Mapping,
    Sequence,
    End,
}

/// How to find where a scalar ends.
#[derive(Clone, Copy)]
pub(super) enum Extent {
    Until(usize),
    Quoted,
    Plain,
    Block,
}

pub(super) fn of_json(root: Node<'_>) -> Option<Vec<Event<'_>>> {
    let (mut events, mut pending) = (Vec::new(), vec![Some(root)]);
    while let Some(next) = pending.pop() {
        let kind = match next {
            None => Kind::End,
            Some(node) if node.shape().is_container() => {
                let members = node.members().flat_map(|(key, value)| [key, value]);
                let children: Vec<_> = node.items().chain(members).map(Some).collect();
                pending.extend([None].into_iter().chain(children.into_iter().rev()));
                if node.shape() == Shape::Array { Kind::Sequence } else { Kind::Mapping }
            }
            Some(node) => Kind::Scalar {
                content: node.as_str().unwrap_or_default().into(),
                extent: Extent::Until(node.span()?.end),
            },
        };
        events.push(Event { kind, properties: 0 });
    }
    Some(events)
}

pub(super) fn of_yaml(text: &str) -> Option<Vec<Event<'_>>> {
    let mut events = Vec::new();
    let depth = plumbline::Limits::default().nesting;
    let limits = granit_parser::options! { flow_nesting_limit: depth, block_nesting_limit: depth };
    for parsed in Parser::new_from_str_with_options(text, limits) {
        let (kind, anchor, tag) = match parsed.ok()?.0 {
            Yaml::Scalar { value: content, style, anchor_id: anchor, tag, .. } => {
                let extent = match style {
                    ScalarStyle::Plain { .. } => Extent::Plain,
                    ScalarStyle::SingleQuoted { .. } | ScalarStyle::DoubleQuoted { .. } => Extent::Quoted,
                    _ => Extent::Block,
                };
                (Kind::Scalar { content, extent }, anchor, tag)
            }
            Yaml::Alias { .. } => (Kind::Alias, 0, None),
            Yaml::MappingStart { anchor_id: anchor, tag, .. } => (Kind::Mapping, anchor, tag),
            Yaml::SequenceStart { anchor_id: anchor, tag, .. } => (Kind::Sequence, anchor, tag),
            Yaml::MappingEnd { .. } | Yaml::SequenceEnd { .. } => (Kind::End, 0, None),
            Yaml::DocumentEnd { .. } if !events.is_empty() => break,
            _ => continue,
        };
        events.push(Event { kind, properties: usize::from(anchor != 0) + usize::from(tag.is_some()) });
    }
    Some(events)
}
