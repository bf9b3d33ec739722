//! Small calls that real repositories and users' reports gave rise to. The cases are model-written.
//!
//! Each line of a file in `tests/cases` has `files` to write, `args` to run, the `exit` status, and
//! patterns that the output must match (`says`) and must not (`never`). `expect` gives the reason.

use regex_lite::Regex;
use serde_json::Value;

use crate::project::{Project, Run};

fn strings(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().map(|item| item.as_str().unwrap())
}

/// What is wrong with the command's answer to a case.
fn failure(case: &Value) -> Option<String> {
    let project = Project::new(&[]);
    case["files"].as_object().unwrap().iter().for_each(|(name, text)| project.write(name, text.as_str().unwrap()));
    let Run { exit, stdout, stderr } = Run::of(project.command("").args(strings(&case["args"])));
    let output = stdout + &stderr;
    let is_said = |pattern| Regex::new(pattern).unwrap().is_match(&output);
    let passes = case["exit"] == exit && strings(&case["says"]).all(is_said) && !strings(&case["never"]).any(is_said);
    (!passes).then(|| format!("{}: {}\nexit status {exit}\n{output}", case["name"], case["expect"]))
}

fn run_all(lines: &str, count: usize) {
    let cases: Vec<Value> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let failures: Vec<_> = cases.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{} cases fail:\n\n{}", failures.len(), failures.join("\n"));
    assert_eq!(cases.len(), count);
}

#[test]
fn files() {
    run_all(include_str!("../cases/files.jsonl"), 39);
}

#[test]
fn dialects() {
    run_all(include_str!("../cases/dialects.jsonl"), 10);
}
