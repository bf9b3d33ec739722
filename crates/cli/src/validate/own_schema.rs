//! Finds the schema that a text names, where the text cannot be parsed: it is too big, or malformed.

use std::io::{self, BufRead, BufReader, Read};

use memchr::memmem;
use plumbline::json::Document;

/// No key or URL of interest is longer.
const LONGEST_STRING: usize = 8 << 10;

/// Whether a text might name a schema. Most files in a walk do not, and so need not be parsed.
pub(super) fn is_mentioned(text: &[u8]) -> bool {
    ["$schema", "#:schema", "\\u0024schema"].iter().any(|mark| memmem::find(text, mark.as_bytes()).is_some())
}

/// The top-level `$schema` of JSON text of any size. It follows only strings and brackets, and
/// leaves faults for the validator to find.
pub(super) fn in_json(reader: impl Read) -> io::Result<Option<String>> {
    let mut reader = BufReader::with_capacity(256 << 10, reader);
    let mut search = Search::default();
    loop {
        let bytes = reader.fill_buf()?;
        if bytes.is_empty() {
            return Ok(None);
        }
        if let Some(outcome) = bytes.iter().find_map(|&byte| search.step(byte)) {
            return Ok(outcome);
        }
        let count = bytes.len();
        reader.consume(count);
    }
}

#[derive(Default)]
struct Search {
    depth: u64,
    is_in_string: bool,
    is_escaped: bool,
    /// The latest string directly in the root object, with its quotes.
    string: Vec<u8>,
    is_at_value: bool,
}

impl Search {
    /// Gives the outcome, once it is known.
    #[inline]
    fn step(&mut self, byte: u8) -> Option<Option<String>> {
        if self.is_in_string {
            if self.depth == 1 && self.string.len() < LONGEST_STRING {
                self.string.push(byte);
            }
            self.is_in_string = self.is_escaped || byte != b'"';
            self.is_escaped = !self.is_escaped && byte == b'\\';
            return (self.is_at_value && !self.is_in_string).then(|| self.decoded_string());
        }
        match (byte, self.depth) {
            (b' ' | b'\t' | b'\r' | b'\n', _) => {}
            (b'{', 0) => self.depth = 1,
            (_, 0) | (b'}' | b']', 1) => return Some(None),
            (b'"', _) => {
                self.is_in_string = true;
                self.string.clear();
                self.string.push(byte);
            }
            _ if self.is_at_value => return Some(None),
            (b'{' | b'[', _) => self.depth += 1,
            (b'}' | b']', _) => self.depth -= 1,
            (b':', 1) => self.is_at_value = self.string.ends_with(b"schema\"") && self.decoded_string()? == "$schema",
            _ => {}
        }
        None
    }

    fn decoded_string(&self) -> Option<String> {
        Document::parse(&self.string).ok()?.root().as_str().filter(|text| !text.is_empty()).map(str::to_owned)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_top_level_key_counts() {
        for (text, expected) in [
            (r#" {"a": {"$schema": "inner"}, "b": ["\"}\\", "$schema"], "$schema" : "a\/b"}"#, Some("a/b")),
            (r#"{"a": "$schema", "schema": "x", "\u0024schema": "y", oops"#, Some("y")),
            (r#"{"$schema": {"a": "b"}}"#, None),
            (r#"[{"$schema": "x"}]"#, None),
            (r#"{} {"$schema": "x"}"#, None),
        ] {
            assert_eq!(in_json(text.as_bytes()).unwrap().as_deref(), expected, "{text}");
        }
    }
}
