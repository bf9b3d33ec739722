//! JSON Pointers (RFC 6901).

use std::borrow::Cow;

use crate::{Node, Shape};

/// Appends `/name` to a pointer, escaping `~` and `/`.
#[inline(always)]
pub fn push(pointer: &mut String, name: &str) {
    pointer.push('/');
    if needs_escapes(name.as_bytes()) { push_escaped(pointer, name) } else { pointer.push_str(name) }
}

#[inline(always)]
fn needs_escapes(name: &[u8]) -> bool {
    let is_special = |&byte: &u8| (byte == b'~') | (byte == b'/');
    // Each chunk takes a few vector instructions.
    let in_chunk = |chunk: &[u8; 8]| chunk.iter().fold(false, |found, byte| found | is_special(byte));
    match name.last_chunk() {
        Some(last) => in_chunk(last) || name.as_chunks().0.iter().any(in_chunk),
        None => name.iter().fold(false, |found, byte| found | is_special(byte)),
    }
}

#[inline(never)]
fn push_escaped(pointer: &mut String, name: &str) {
    let mut rest = name;
    while let Some(at) = memchr::memchr2(b'~', b'/', rest.as_bytes()) {
        pointer.push_str(&rest[..at]);
        pointer.push_str(if rest.as_bytes()[at] == b'~' { "~0" } else { "~1" });
        rest = &rest[at + 1..];
    }
    pointer.push_str(rest);
}

/// Appends `/index` to a pointer.
pub fn push_index(pointer: &mut String, index: usize) {
    pointer.push('/');
    pointer.push_str(itoa::Buffer::new().format(index));
}

/// The unescaped segments of a pointer. The empty pointer has none.
///
/// ```
/// let segments: Vec<_> = plumbline_json::pointer::segments("/paths/~1pets/0").collect();
/// assert_eq!(segments, ["paths", "/pets", "0"]);
/// ```
pub fn segments(pointer: &str) -> impl Iterator<Item = Cow<'_, str>> {
    pointer.split('/').skip(1).map(|segment| {
        if segment.contains('~') { segment.replace("~1", "/").replace("~0", "~").into() } else { segment.into() }
    })
}

/// Reads a segment as an array index, which has no sign and no leading zero.
pub fn index(segment: &str) -> Option<usize> {
    let is_canonical = segment == "0" || segment.starts_with(|first| matches!(first, '1'..='9'));
    is_canonical.then(|| segment.parse().ok()).flatten()
}

impl<'a> Node<'a> {
    /// The value that a JSON Pointer names, starting from this one.
    pub fn pointer(self, pointer: &str) -> Option<Node<'a>> {
        if !pointer.is_empty() && !pointer.starts_with('/') {
            return None;
        }
        segments(pointer).try_fold(self, |node, segment| match node.shape() {
            Shape::Array => node.items().nth(index(&segment)?),
            _ => node.get(&segment),
        })
    }
}
