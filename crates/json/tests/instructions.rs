//! Every set of vector instructions that this processor has, against the portable scanner.

use plumbline_json::{DuplicateKeys, Node, ScanOptions, Scanner, SyntaxError};

/// The bytes that are classified at once.
const BLOCK: usize = 64;

/// Scanners that are used again and again, so that whatever one text leaves in them meets the next.
struct Scanners(Vec<Scanner>);

impl Scanners {
    fn new() -> Self {
        Self(Scanner::each_kind().collect())
    }

    /// Checks that all give the same tokens or the same error, and tells whether the text is well formed.
    #[track_caller]
    fn agree_on(&mut self, text: &[u8], duplicate_keys: DuplicateKeys) -> bool {
        let mut options = ScanOptions::default();
        options.duplicate_keys = duplicate_keys;
        let scan = |scanner: &mut Scanner| scanner.read(text, options, |document| tokens(document.root()));
        let results: Vec<Result<_, SyntaxError>> = self.0.iter_mut().map(scan).collect();
        for (kind, result) in results.iter().enumerate() {
            assert_eq!(result, &results[0], "scanner {kind} on {}", text.escape_ascii());
        }
        results[0].is_ok()
    }
}

fn tokens(node: Node<'_>) -> Vec<String> {
    let content = if node.shape().is_container() { &[] } else { node.bytes() };
    let own = format!("{:?}", (node.shape(), node.span(), node.child_count(), node.extent(), str::from_utf8(content)));
    let children = node.items().chain(node.members().flat_map(<[_; 2]>::from));
    [own].into_iter().chain(children.flat_map(tokens)).collect()
}

#[test]
#[cfg(target_arch = "x86_64")]
fn each_set_of_instructions_has_a_scanner() {
    let has_avx512 = cfg!(has_avx512) && is_x86_feature_detected!("avx512vbmi2");
    let expected = 1 + usize::from(is_x86_feature_detected!("avx2")) + usize::from(has_avx512);
    assert_eq!(Scanner::each_kind().count(), expected);
}

const WELL_FORMED: &[&str] = &[
    r#""""#,
    r#""\\""#,
    r#""\"""#,
    r#""\\\"\\\\\\""#,
    r#""\\\\\\\"[1, {""#,
    r#""\n\u00e9\ud83d\ude00\/""#,
    "\"é😀\u{7f}\"",
    r#"{"a":1,"":{},"\t":[[]]}"#,
    "[true,false ,null\r\n\t]",
    "-0.5e+10",
    "1234567890123456789012345678901234567890.1234567890123456789012345678901234567890",
];

const MALFORMED: &[&[u8]] = &[
    b"1x",
    b"1 1",
    b"1\"\"",
    b"1.2.3",
    b"1\x0c",
    b"1\0",
    b"1\\\"",
    b"-",
    b"01",
    b"truefalse",
    b"null:",
    b"nul",
    b"\\\"",
    b"\"\"x",
    b"\"\"1",
    b"\"\n\"",
    b"\"\\\n\"",
    b"\"\\x\"",
    b"\"\\u12\"",
    b"\"\\ud800\\\"\"",
    b"\"\xc3\"",
    b"\"\xed\xa0\x80\"",
    b"\xc3\xa9",
    b"{\"a\"\x1a1}",
    b"{\"a\":1,\"a\":2}",
    b"{\"a\":1,}",
];

#[test]
fn a_value_reads_the_same_wherever_blocks_and_the_text_end() {
    let mut scanners = Scanners::new();
    let cases = WELL_FORMED.iter().map(|it| (it.as_bytes(), true)).chain(MALFORMED.iter().map(|&it| (it, false)));
    for (value, is_well_formed) in cases {
        for before in 0..=2 * BLOCK {
            let padded = [&b" ".repeat(before), value].concat();
            assert_eq!(scanners.agree_on(&padded, DuplicateKeys::Refuse), is_well_formed);
            let text = [b"[", &padded[..], b",", &b" ".repeat(before % 3 * 31), b"0]"].concat();
            assert_eq!(scanners.agree_on(&text, DuplicateKeys::Refuse), is_well_formed);
            for end in before + 1..=before + value.len().min(12) {
                scanners.agree_on(&text[..end], DuplicateKeys::Refuse);
            }
        }
    }
}

#[test]
fn a_value_reads_the_same_where_the_skeleton_is_refilled() {
    let mut scanners = Scanners::new();
    // Of the skeleton's 1,024 places, the first filling takes 960 or a few more.
    for places in 945..970 {
        let front = format!("[{}{}", if places % 2 == 0 { "[0]," } else { "[]," }, "0,".repeat(places / 2 - 2));
        for value in WELL_FORMED.iter().map(|it| it.as_bytes()).chain(MALFORMED.iter().copied()) {
            let text = [front.as_bytes(), value, &b",[]".repeat(BLOCK), b"]"].concat();
            assert_eq!(scanners.agree_on(&text, DuplicateKeys::Refuse), !MALFORMED.contains(&value));
        }
    }
}

#[test]
fn long_runs_read_the_same() {
    let mut scanners = Scanners::new();
    for len in [63, 64, 65, 959, 960, 1024, 70_000] {
        for run in ["x", "é", r"\\", r#"\""#, r"\u0041b"].map(|piece| piece.repeat(len)) {
            assert!(scanners.agree_on(format!(r#"{{"{run}":"{run}"}}"#).as_bytes(), DuplicateKeys::Refuse));
            assert!(!scanners.agree_on(&[b"[\"", run.as_bytes(), b"\xff\"]"].concat(), DuplicateKeys::Refuse));
        }
        let (spaces, digits) = (" ".repeat(len), "1".repeat(len));
        assert!(scanners.agree_on(format!("[{spaces}{digits}{spaces}]{spaces}").as_bytes(), DuplicateKeys::Refuse));
        let nested = "[".repeat(len) + &"]".repeat(len);
        assert_eq!(
            scanners.0.iter_mut().all(|it| it.scan(nested.as_bytes(), ScanOptions::default()).is_ok()),
            len <= 1024
        );
    }
}

/// Appends a value with about `size` values in it.
fn write_value(random: &mut fastrand::Rng, size: usize, text: &mut String) {
    let space = |random: &mut fastrand::Rng| ["", "", "", " ", "\n\t", "\r\n        "][random.usize(..6)];
    let string = |random: &mut fastrand::Rng| {
        let pieces = ["a", "b", "é", " ", ",:", r"\\", r#"\""#, r"\u0061", "a rather long piece of text"];
        format!("\"{}\"", (0..random.usize(..5)).map(|_| pieces[random.usize(..pieces.len())]).collect::<String>())
    };
    text.push_str(space(random));
    if size > 1 {
        let (is_object, children) = (random.bool(), random.usize(1..=size.min(12)));
        text.push(if is_object { '{' } else { '[' });
        for child in 0..children {
            text.push_str(if child > 0 { "," } else { "" });
            if is_object {
                text.extend([space(random), &string(random), space(random), ":"]);
            }
            write_value(random, (size - 1) / children, text);
        }
        text.push(if is_object { '}' } else { ']' });
    } else if random.bool() {
        text.push_str(&string(random));
    } else {
        text.push_str(WELL_FORMED[random.usize(..WELL_FORMED.len())]);
    }
    text.push_str(space(random));
}

#[test]
fn random_texts_read_the_same_whole_and_damaged() {
    let (mut scanners, mut random) = (Scanners::new(), fastrand::Rng::with_seed(1));
    for round in 0..if cfg!(debug_assertions) { 300 } else { 10_000 } {
        let mut text = String::new();
        write_value(&mut random, [1, 4, 15, 15, 60, 500][round % 6], &mut text);
        assert!(scanners.agree_on(text.as_bytes(), DuplicateKeys::LastWins));
        scanners.agree_on(text.as_bytes(), DuplicateKeys::Refuse);
        for damage in 0..8 {
            let (mut text, place) = (text.clone().into_bytes(), random.usize(..text.len()));
            match damage {
                0 => text.truncate(place),
                1 => _ = text.remove(place),
                2 | 3 => text[place] = random.u8(..),
                _ => text.insert(place, *random.choice(b"\"\\,:[]{} \n1e").unwrap()),
            }
            scanners.agree_on(&text, DuplicateKeys::LastWins);
        }
    }
}
