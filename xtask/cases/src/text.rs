use std::fmt::Write;

use fastrand::Rng;
use serde_json::Value;

use crate::value::pick;

/// A value as JSON text, with its members in any order, and any whitespace and escapes.
pub fn spell(random: &mut Rng, value: &Value) -> String {
    let mut text = String::new();
    write_value(random, value, &mut text);
    text
}

fn write_value(random: &mut Rng, value: &Value, text: &mut String) {
    write_space(random, text);
    let (brackets, mut children): (_, Vec<_>) = match value {
        Value::Array(items) => ("[]", items.iter().map(|item| (None, item)).collect()),
        Value::Object(members) => ("{}", members.iter().map(|(name, member)| (Some(name), member)).collect()),
        Value::String(string) => return write_string(random, string, text),
        scalar => return text.push_str(&scalar.to_string()),
    };
    if value.is_object() {
        random.shuffle(&mut children);
    }
    text.push_str(&brackets[..1]);
    for (index, (name, child)) in children.into_iter().enumerate() {
        text.push_str(if index == 0 { "" } else { "," });
        if let Some(name) = name {
            write_space(random, text);
            write_string(random, name, text);
            write_space(random, text);
            text.push(':');
        }
        write_value(random, child, text);
        write_space(random, text);
    }
    text.push_str(&brackets[1..]);
    write_space(random, text);
}

fn write_space(random: &mut Rng, text: &mut String) {
    text.push_str(pick(random, &["", "", "", "", "", " ", "\n", "\r\n\t  "]));
}

fn write_string(random: &mut Rng, string: &str, text: &mut String) {
    if random.u8(..6) != 0 {
        return text.push_str(&Value::from(string).to_string());
    }
    text.push('"');
    string.encode_utf16().for_each(|unit| _ = write!(text, "\\u{unit:04x}"));
    text.push('"');
}

/// The text with one slip in it, which may or may not make it malformed.
pub fn damage(random: &mut Rng, text: &str) -> Vec<u8> {
    const SLIPS: &[&[u8]] = &[
        b"",
        b",",
        b":",
        b"\"",
        b"\\",
        b"[",
        b"]",
        b"{",
        b"}",
        b"0",
        b"-",
        b".",
        b"e",
        b"e+9",
        b"//",
        b"/",
        b"\n",
        b"\xff",
        b"\xc3",
        b"\\ud83d",
        b"tru",
        b"\"a\":0,",
        b"\"a\":[],\"b\":{\"a\":1},",
        b"\"\":1,",
        b"\0",
    ];
    let mut bytes = text.as_bytes().to_vec();
    let at = match random.u8(..4) {
        0 => text.match_indices('{').nth(random.usize(..2)).map_or(0, |(at, _)| at + 1),
        _ => random.usize(..=bytes.len()),
    };
    let end = if random.u8(..12) == 0 { bytes.len() } else { bytes.len().min(at + random.usize(..3) / 2) };
    bytes.splice(at..end, pick(random, SLIPS).iter().copied());
    bytes
}
