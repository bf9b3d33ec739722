//! Finds the schema that a text names, where the text cannot be parsed: it is too big, or malformed.

use std::io::{self, BufRead, BufReader, Read};

use memchr::memmem;
use plumbline::json::Document;

const BUFFER_BYTES: usize = 256 << 10;
/// No key or URL of interest is longer.
const LONGEST_STRING: usize = 8 << 10;

/// Whether a text might name a schema. Most files in a walk do not, and so need not be parsed.
pub(super) fn is_mentioned(text: &[u8]) -> bool {
    ["$schema", "#:schema", "\\u0024schema"].iter().any(|mark| memmem::find(text, mark.as_bytes()).is_some())
}

/// The top-level `$schema` of JSON text of any size, of which `start` is already read. If the text
/// cannot be opened again, only that much is searched.
pub(super) fn in_big_json<R: Read>(start: &[u8], reopen: impl Fn() -> io::Result<R>) -> io::Result<Option<String>> {
    let early = in_json(start)?;
    if early.is_some() || !start.trim_ascii_start().starts_with(b"{") {
        return Ok(early);
    }
    // Looking for the word is many times as fast as following the structure, and it is seldom there.
    let Ok(text) = reopen() else { return Ok(None) };
    if is_mentioned_in(text)? { in_json(reopen()?) } else { Ok(None) }
}

fn is_mentioned_in(mut reader: impl Read) -> io::Result<bool> {
    const OVERLAP: usize = 16;
    let mut window = Vec::with_capacity(BUFFER_BYTES + OVERLAP);
    while (&mut reader).take(BUFFER_BYTES as u64).read_to_end(&mut window)? > 0 {
        if is_mentioned(&window) {
            return Ok(true);
        }
        window.drain(..window.len().saturating_sub(OVERLAP));
    }
    Ok(false)
}

/// Follows only strings and brackets, and leaves faults for the validator to find.
fn in_json(reader: impl Read) -> io::Result<Option<String>> {
    let mut reader = BufReader::with_capacity(BUFFER_BYTES, reader);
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
    fn the_key_is_found_across_the_end_of_a_buffer() {
        let text = format!(r#"{{{}"$schema": "x"}}"#, " ".repeat(BUFFER_BYTES - 5));
        assert_eq!(in_big_json(b"{", || Ok(text.as_bytes())).unwrap().as_deref(), Some("x"));
    }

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
