use crate::project::{PORT, Project, gzip};

/// Each has a wrong port on its third line.
const SAMPLES: [(&str, &str, &str); 6] = [
    ("json", "{\n\"é\": \"😀\",\n\"port\": \"x\"}\n", "#0 invalid 3:9"),
    ("jsonl", "\n  \n{\"é😀\": 1, \"port\": \"x\"}\n\n", "#0 invalid 3:19"),
    ("jsonc", "// é😀\n{\n\"port\": \"x\",}\n", "#0 invalid 3:9"),
    ("json5", "{\né: '😀',\nport: 'x'}\n", "#0 invalid 3:7"),
    ("yaml", "é: |\n  😀\nport: x\n", "#0 invalid 3:7"),
    ("toml", "# é\na = '😀'\nport = 'x'\n", "#0 invalid 3:8"),
];

fn ways_to_save(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let encodings = |text: &str| {
        [
            text.as_bytes().to_vec(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
        ]
    };
    [text, &marked].into_iter().flat_map(encodings).flat_map(|bytes| [gzip(&bytes), bytes]).collect()
}

#[test]
fn a_file_reads_the_same_however_it_is_saved() {
    let project = Project::new(&[("s.json", PORT)]);
    let mut expected = Vec::new();
    for (extension, text, outcome) in SAMPLES {
        for (index, bytes) in ways_to_save(text).into_iter().enumerate() {
            let suffix = if index % 2 == 0 { ".GZ" } else { "" };
            let name = format!("data/größe {index:02}.{}{suffix}", extension.to_uppercase());
            project.write(&name, bytes);
            expected.push(name + outcome);
        }
    }
    let mut found = project.outline("-s s.json data");
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
}

#[test]
fn a_schema_reads_the_same_however_it_is_saved() {
    let project = Project::new(&[("a.json", r#"{"port": "x"}"#)]);
    for bytes in ways_to_save("properties:\n  port: {type: integer}\n").into_iter().skip(1).step_by(2) {
        project.write("größe.YML", bytes);
        assert_eq!(project.outline("-s größe.YML a.json"), ["a.json#0 invalid 1:10"]);
    }
}

#[test]
fn legacy_code_pages_and_empty_files_are_named() {
    let project = Project::new(&[("s.json", PORT)]);
    for (extension, ..) in SAMPLES {
        let name = format!("a.{extension}");
        project.write(&name, b"\"caf\xE9\"");
        project.validate(&format!("-s s.json {name}")).assert(1, "legacy code page").assert(1, ":1:5");
        project.write(&name, "");
        let (exit, text) = if matches!(extension, "yaml" | "toml") { (0, "1 valid") } else { (1, "empty") };
        project.validate(&format!("-s s.json {name}")).assert(exit, text);
    }
}

#[test]
fn comments_are_allowed_by_convention_or_by_option() {
    let commented = "{\"port\": 1, // why\n}";
    let project = Project::new(&[
        ("s.json", PORT),
        ("tsconfig.json", commented),
        (".vscode/a.json", commented),
        ("a.json", commented),
    ]);
    project.validate("-s s.json tsconfig.json .vscode").assert(0, "2 valid");
    project.validate("-s s.json a.json").assert(1, "comments").assert(1, "--input jsonc");
    project.pipe("-s s.json -", "[1,]").assert(1, "trailing comma").assert(1, "--input jsonc");
    assert!(!project.pipe("-s s.json --input jsonl -", "[1,]").assert(1, "trailing comma").stdout.contains("jsonc"));
    project.pipe("-s s.json -", "{}\n{}\n").assert(1, "--input jsonl");
    project.validate("-s s.json --input jsonc a.json").assert(0, "");
}

#[test]
fn each_document_of_a_stream_is_checked() {
    let project = Project::new(&[("s.json", PORT), ("a.yaml", "port: 1\n---\nport: *b\n---\n\nport: x\n---\n")]);
    assert_eq!(
        project.outline("-s s.json a.yaml"),
        ["a.yaml#0 valid", "a.yaml#1 malformed 3:7", "a.yaml#2 invalid 6:7"]
    );
    project.validate("-s s.json a.yaml").assert(1, "6 | port: x");
}
