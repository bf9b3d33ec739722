use std::io::{self, Read};

use plumbline_input::{Decoder, decode};

fn every_encoding(text: &str) -> Vec<Vec<u8>> {
    let encode = |text: String| {
        [
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
            text.into_bytes(),
        ]
    };
    [text.to_owned(), format!("\u{FEFF}{text}")].into_iter().flat_map(encode).collect()
}

/// Gives one byte at a time, so that every character is cut.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

#[test]
fn every_unicode_encoding_gives_the_same_text() {
    for text in ["", "1", "{\"é\": \"😀\"}\r\n", "名前: 一\n", &"a😀".repeat(5000)] {
        for bytes in every_encoding(text) {
            assert_eq!(decode(&bytes).unwrap(), text);
            assert_eq!(io::read_to_string(Decoder::new(&bytes[..]).unwrap()).unwrap(), text);
        }
    }
}

#[test]
fn a_stream_may_be_cut_anywhere() {
    let text = "[\"é😀\", \"😀\"]";
    for bytes in every_encoding(text) {
        assert_eq!(io::read_to_string(Decoder::new(Trickle(&bytes)).unwrap()).unwrap(), text);
    }
}

#[test]
fn other_bytes_are_refused_with_cause_and_place() {
    let message = |bytes| decode(bytes).unwrap_err().to_string();
    let legacy = message(b"a: 1\nb: caf\xE9\n");
    assert!(legacy.contains("legacy code page") && legacy.ends_with("line 2, column 7"), "{legacy}");
    for broken in [&b"\xFF\xFEa\x00\x00\xD8b\x00"[..], b"\xFF\xFEa\x00b"] {
        assert!(message(broken).contains("UTF-16") && message(broken).ends_with("column 2"));
    }
}

#[test]
fn a_stray_zero_byte_does_not_make_utf16() {
    let text = "{\"name\": \"a\0\"}\n{\"name\": \"b\"}\n";
    assert_eq!(decode(text.as_bytes()).unwrap(), text);
}
