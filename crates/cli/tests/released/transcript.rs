//! Reads a transcript: a list of steps, each a line with the text that belongs to it below, behind `|`.
//!
//! | Step | Meaning |
//! |---|---|
//! | `file PATH` | Write the text to a file |
//! | `copy NAME PATH` | Copy a file or a folder's files from `stored/` |
//! | `cd PATH` | Run later commands in this folder. Like every `PATH`, it starts from the scratch folder |
//! | `$ [NAME=VALUE]... plumbline WORD... [< PATH]` | Run the command. With `{a\|b}`, it runs once for each choice |
//! | `exit N` | Its exit status |
//! | `stdout HOW`, `stderr HOW` | What it printed, and [how to compare it](Comparison) |
//! | `written PATH HOW` | A file afterwards |
//! | `requests HOW` | What it asked of the [server](crate::server). Without this step, it must ask nothing |

use crate::compare::Comparison;

pub(crate) enum Step<'a> {
    File { path: &'a str, text: String },
    Copy { name: &'a str, path: &'a str },
    Enter { path: &'a str },
    Run { line: &'a str, expectations: Vec<Expectation<'a>> },
}

pub(crate) struct Expectation<'a> {
    pub(crate) subject: Subject<'a>,
    pub(crate) comparison: Comparison,
    pub(crate) recorded: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Subject<'a> {
    Exit,
    Stdout,
    Stderr,
    Written(&'a str),
    Requests,
}

pub(crate) fn parse(transcript: &str) -> Vec<Step<'_>> {
    let mut lines = transcript.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).peekable();
    let mut steps = Vec::new();
    while let Some(line) = lines.next() {
        let mut text = String::new();
        while let Some(quoted) = lines.next_if(|line| line.starts_with('|')) {
            text.extend([quoted.get(2..).unwrap_or_default(), "\n"]);
        }
        match line.split(' ').collect::<Vec<_>>()[..] {
            ["file", path] => steps.push(Step::File { path, text }),
            ["copy", name, path] => steps.push(Step::Copy { name, path }),
            ["cd", path] => steps.push(Step::Enter { path }),
            ["$", ..] => steps.push(Step::Run { line: &line[2..], expectations: Vec::new() }),
            ref words => match steps.last_mut() {
                Some(Step::Run { expectations, .. }) => expectations.push(expectation(words, text)),
                _ => panic!("`{line}` follows no command"),
            },
        }
    }
    steps
}

fn expectation<'a>(words: &[&'a str], text: String) -> Expectation<'a> {
    let (subject, comparison, recorded) = match *words {
        ["exit", status] => (Subject::Exit, "exact", status.to_owned()),
        ["stdout", how] => (Subject::Stdout, how, text),
        ["stderr", how] => (Subject::Stderr, how, text),
        ["written", path, how] => (Subject::Written(path), how, text),
        ["requests", how] => (Subject::Requests, how, text),
        _ => panic!("unknown step {words:?}"),
    };
    Expectation { subject, comparison: Comparison::named(comparison), recorded }
}

/// The command lines that a line with `{a|b}` in it stands for.
pub(crate) fn expand(line: &str) -> Vec<String> {
    let Some((before, rest)) = line.split_once('{') else { return vec![line.to_owned()] };
    let (choices, after) = rest.split_once('}').expect("a closing brace");
    choices.split('|').flat_map(|choice| expand(&format!("{before}{choice}{after}"))).collect()
}

#[test]
fn choices_multiply() {
    assert_eq!(expand("{a|b} -{x|y}"), ["a -x", "a -y", "b -x", "b -y"]);
}
