//! Text that is deep, or that expands.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::{family, fill, join, key, nest, with};
use crate::hostile::case::Limit::{Aliases, HeldBytes, Nesting, Values};
use crate::hostile::case::{Family, invalid, valid};

const ARRAYS: &str = r##"{"type":"array","items":{"$ref":"#"}}"##;

pub(super) const FAMILIES: &[Family] = &[
    family("deep document", 1000, |n| invalid(ARRAYS, nest(n, "[", "1", "]"))),
    family("deep document, verbose", 1000, |n| valid(ARRAYS, nest(n, "[", "", "]")).verbose()),
    family("deep document, streamed", 1000, |n| valid(ARRAYS, nest(n, &format!("[{:30000}", ""), "", "]"))),
    family("deeper document", 5_000_000, |n| valid(ARRAYS, nest(n, "[", "", "]")).or(Nesting)),
    family("deeper YAML", 1_000_000, |n| valid(ARRAYS, nest(n, "- ", "[]", "")).named("a.yaml").or(Nesting)),
    family("deeper JSON5", 1_000_000, |n| valid(ARRAYS, nest(n, "[", "", "]")).named("a.json5").or(Nesting)),
    family("deeper TOML", 1_000_000, |n| valid(true, fill("a=@", nest(n, "[", "", "]"))).named("a.toml").or(Nesting)),
    family("deep schema", 1000, |n| invalid(nest(n, r#"{"items":"#, "false", "}"), nest(n, "[", "1", "]"))),
    family("deeper schema", 1_000_000, |n| valid(nest(n, r#"{"not":"#, "true", "}"), "1").or(Nesting)),
    family("YAML aliases that double", 200, |n| {
        let levels = join(n, "", |level| format!("- &a{} [*a{level}, *a{level}]\n", level + 1));
        valid(ARRAYS, format!("- &a0 []\n{levels}")).named("a.yaml").or(Aliases)
    }),
    family("YAML aliases of a long string", 100_000, |n| {
        let text = format!("- &a {}\n{}", "x".repeat(n), "- *a\n".repeat(n));
        valid(r#"{"items":{"pattern":"^x+$"}}"#, text).named("a.yaml").or(Aliases)
    }),
    family("YAML merges in a chain", 10_000, |n| {
        let levels = join(n, "", |level| format!("- &a{} {{<<: *a{level}, {}: 1}}\n", level + 1, key(level)));
        valid(true, format!("- &a0 {{}}\n{levels}")).named("a.yaml").or(Aliases)
    }),
    family("YAML documents with errors", 20_000, |n| invalid(ARRAYS, "---\na: 1\n".repeat(n)).named("a.yaml")),
    family("TOML tables", 100_000, |n| valid(true, join(n, "", |at| fill("[a.@]\n", key(at)))).named("a.toml")),
    family("gzip of spaces, in MB", 1000, |n| valid(ARRAYS, bomb("[", " ", n, "]")).or(HeldBytes)),
    family("gzip of items, in MB", 100, |n| valid(ARRAYS, bomb("[", "[],     ", n, "[]]"))),
    family("gzip of a string, in MB", 2000, |n| invalid(with("maxLength", 1), bomb("\"", "a", n, "\"")).or(HeldBytes)),
    family("gzip of a line, in MB", 1000, |n| valid(true, bomb("[", " ", n, "]")).named("a.jsonl").or(HeldBytes)),
    family("gzip of YAML, in MB", 3000, |n| valid(true, bomb("[", "1,", n, "1]")).named("a.yaml").or(HeldBytes)),
    family("gzip of a dense line, in MB", 250, |n| valid(true, bomb("[", "1,", n, "1]")).named("a.jsonl").or(Values)),
    family("gzip of dense YAML, in MB", 250, |n| valid(true, bomb("[", "1,", n, "1]")).named("a.yaml").or(Values)),
    family("gzip of dense TOML, in MB", 250, |n| valid(true, bomb("a=[", "1,", n, "1]")).named("a.toml").or(Values)),
];

/// A gzip file that expands to this many megabytes of `filler`, between `start` and `end`.
fn bomb(start: &str, filler: &str, megabytes: usize, end: &str) -> Vec<u8> {
    let member = |text: &str| {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(text.as_bytes()).and_then(|()| encoder.finish()).expect("a vector takes any bytes")
    };
    [member(start), member(&filler.repeat((1 << 20) / filler.len())).repeat(megabytes), member(end)].concat()
}
