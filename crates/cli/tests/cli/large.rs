use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::project::{PORT, Project, Run, gzip};

fn lines(count: usize) -> String {
    let line = |index| match index % 5000 {
        17 => "{\"port\": \"x\"}\n",
        18 => "\n",
        19 => "{\"port\":\n",
        _ => "{\"port\": 8080, \"host\": \"example.com\"}\n",
    };
    (0..count).map(line).collect()
}

#[test]
fn lines_come_in_order_whatever_the_jobs() {
    let project = Project::new(&[("s.json", PORT), ("a.jsonl", &lines(20_000)), ("b.json", "{}")]);
    let with_jobs = |jobs| project.validate(&format!("-s s.json -o json -j {jobs} b.json a.jsonl b.json"));
    let (alone, together) = (with_jobs(1), with_jobs(5));
    assert_eq!(alone.stdout, together.stdout);
    let outline = together.assert(1, "").outline();
    assert_eq!(outline.len(), 19_998);
    assert_eq!(outline[15_015..15_017], ["a.jsonl#15014 invalid 15018:10", "a.jsonl#15015 malformed 15020:9"]);
}

#[test]
fn gzip_may_have_several_members_but_not_be_cut_short() {
    let project = Project::new(&[("s.json", PORT)]);
    let members = [gzip("{}\n{\"po"), gzip("rt\": \"x\"}\n")].concat();
    project.write("a.jsonl.gz", &members);
    assert_eq!(project.outline("-s s.json a.jsonl.gz"), ["a.jsonl.gz#0 valid", "a.jsonl.gz#1 invalid 2:10"]);
    project.pipe("-s s.json --input jsonl -", &members).assert(1, "1 valid, 1 invalid");
    project.write("a.jsonl.gz", &members[..members.len() - 12]);
    project.validate("-s s.json a.jsonl.gz").assert(2, "cannot read");
}

#[test]
fn what_must_be_held_whole_has_a_limit() {
    let long = format!("[{}1]\n", "1,".repeat(1000));
    let project = Project::new(&[("s.json", PORT), ("a.jsonl", &format!("1\n{long}2\n")), ("a.json", &long)]);
    project.write("a.yaml.gz", gzip(&long));
    let limited = |words| format!("-s s.json --limit held-bytes=1K {words}");
    project.validate(&limited("a.yaml.gz")).assert(2, "limit of 1024 bytes");
    assert_eq!(project.outline(&limited("a.jsonl")), ["a.jsonl#0 valid", "a.jsonl#1 undecided 2:1", "a.jsonl#2 valid"]);
    project.validate(&limited("a.jsonl")).assert(2, "error[limit]");
    project.validate(&limited("--fill-defaults a.json")).assert(2, "held-bytes");
}

#[test]
fn big_json_is_streamed_and_can_name_its_schema_last() {
    let filler = format!("\"{}\",\n", "x".repeat(1000)).repeat(3000);
    let text = format!("{{\"a\": [\n{filler}0],\n\"port\": \"x\", \"$schema\": \"s.json\"}}");
    let project = Project::new(&[("s.json", PORT), ("a.json", &text)]);
    project.validate("--limit held-bytes=2M a.json").assert(1, "3003 | \"port\": \"x\"");
    assert_eq!(project.pipe("-s s.json -o json -", gzip(&text)).outline(), ["-#0 invalid 3003:9"]);
}

#[test]
fn a_pipe_is_answered_line_by_line_and_a_closed_one_ends_quietly() {
    let project = Project::new(&[("s.json", PORT)]);
    let mut child =
        project.command("validate -s s.json --input jsonl -o json -").stdin(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(b"{\"port\": 1}\n").unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    assert!(first.contains(r#""status":"valid""#));
    while stdin.write_all(b"{}\n").is_ok() {}
    let run = Run::from(child.wait_with_output().unwrap());
    assert_eq!((run.exit, &*run.stderr), (2, ""));
}
