//! Reads the header fields of responses.

use ureq::http::{HeaderMap, HeaderName};

/// A field that has one value.
pub(super) fn text(headers: &HeaderMap, name: HeaderName) -> Option<&str> {
    headers.get(name)?.to_str().ok()
}

/// The members of a field that is a list, from all of its lines and in lower case. A comma in quotes separates nothing.
pub(super) fn list(headers: &HeaderMap, name: HeaderName) -> Vec<String> {
    let mut members = Vec::new();
    for line in headers.get_all(name) {
        let (mut is_quoted, mut is_escaped) = (false, false);
        let is_separator = |&byte: &u8| {
            is_quoted ^= byte == b'"' && !is_escaped;
            is_escaped = is_quoted && byte == b'\\' && !is_escaped;
            byte == b',' && !is_quoted
        };
        let parts = line.as_bytes().split(is_separator).map(<[u8]>::trim_ascii).filter(|part| !part.is_empty());
        members.extend(parts.map(|part| String::from_utf8_lossy(part).to_ascii_lowercase()));
    }
    members
}
