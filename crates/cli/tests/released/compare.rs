//! Compares what a script relies on. Prose may be reworded, and objects and elements may gain members.

use anyhow::{Context, Result, bail, ensure};
use serde_json::{Deserializer, Value, json};

/// Members and attributes that hold English, in any format. They must only stay strings with something in them.
const PROSE: [&str; 4] = ["error", "message", "reason", "text"];

#[derive(Clone, Copy, Debug)]
pub(crate) enum Comparison {
    /// The same bytes.
    Exact,
    /// The same JSON values, however they are laid out.
    Data,
    /// JSON reports, which keep each member, with its value unless that is prose.
    Json,
    /// The same for XML's elements and attributes. The text in an element is prose.
    Xml,
    /// The same for GitHub's workflow commands and their properties.
    Github,
    /// A report for people, which keeps each diagnostic's severity, rule and place.
    Text,
    /// Each recorded line is somewhere in the output.
    Has,
    /// No recorded line is anywhere in the output.
    Lacks,
}

impl Comparison {
    pub(crate) fn named(name: &str) -> Self {
        let all = [Self::Exact, Self::Data, Self::Json, Self::Xml, Self::Github, Self::Text, Self::Has, Self::Lacks];
        all.into_iter().find(|comparison| format!("{comparison:?}").to_lowercase() == name).expect(name)
    }

    pub(crate) fn compare(self, recorded: &str, actual: &str) -> Result<()> {
        let as_reports = |read: fn(&str) -> Result<Value>| keeps(&read(recorded)?, &read(actual)?);
        match self {
            Self::Exact => ensure!(recorded == actual, "{actual}, where the release had {recorded}"),
            Self::Data => same(&json_values(recorded)?, &json_values(actual)?)?,
            Self::Json => as_reports(json_reports)?,
            Self::Xml => as_reports(|text| Ok(element(roxmltree::Document::parse(text)?.root_element())))?,
            Self::Github => as_reports(|text| text.lines().map(workflow_command).collect())?,
            Self::Text => as_reports(|text| Ok(text.lines().filter_map(diagnostic_part).collect()))?,
            Self::Has => recorded.lines().try_for_each(|line| require(actual.contains(line), "lacks", line, actual))?,
            Self::Lacks => {
                recorded.lines().try_for_each(|line| require(!actual.contains(line), "has", line, actual))?
            }
        }
        Ok(())
    }
}

fn require(holds: bool, verb: &str, line: &str, actual: &str) -> Result<()> {
    ensure!(holds, "this {verb} `{line}`:\n{actual}");
    Ok(())
}

fn same(recorded: &Value, actual: &Value) -> Result<()> {
    ensure!(recorded == actual, "{actual}, where the release had {recorded}");
    Ok(())
}

fn keeps(recorded: &Value, actual: &Value) -> Result<()> {
    match (recorded, actual) {
        (Value::Object(recorded), Value::Object(actual)) => recorded.iter().try_for_each(|(name, recorded)| {
            let Some(actual) = actual.get(name) else { bail!("`{name}` is gone") };
            keeps_member(name, recorded, actual).with_context(|| format!("in `{name}`"))
        }),
        (Value::Array(recorded), Value::Array(actual)) if recorded.len() == actual.len() => {
            (0..recorded.len()).try_for_each(|at| keeps(&recorded[at], &actual[at]).with_context(|| format!("at {at}")))
        }
        _ => same(recorded, actual),
    }
}

fn keeps_member(name: &str, recorded: &Value, actual: &Value) -> Result<()> {
    let is_worded = |value: &Value| value.as_str().is_some_and(|text| !text.trim().is_empty());
    match name {
        // The user's own data, whatever its members are called.
        "annotation" => same(recorded, actual),
        _ if PROSE.contains(&name) && is_worded(recorded) && is_worded(actual) => Ok(()),
        // SARIF names the release that wrote it.
        "driver" if actual["version"].is_string() => {
            let mut recorded = recorded.clone();
            recorded["version"] = actual["version"].clone();
            keeps(&recorded, actual)
        }
        _ => keeps(recorded, actual),
    }
}

fn json_values(text: &str) -> Result<Value> {
    Ok(Deserializer::from_str(text).into_iter::<Value>().collect::<Result<_, _>>()?)
}

/// A SARIF log may be laid out in any way. Every other report is one line.
fn json_reports(text: &str) -> Result<Value> {
    match serde_json::from_str::<Value>(text) {
        Ok(log) if log["runs"].is_array() => Ok(log),
        _ => Ok(text.lines().map(serde_json::from_str::<Value>).collect::<Result<_, _>>()?),
    }
}

fn element(node: roxmltree::Node<'_, '_>) -> Value {
    json!({
        "name": node.tag_name().name(),
        "attributes": Value::from_iter(node.attributes().map(|attribute| (attribute.name(), attribute.value()))),
        "text": node.text().unwrap_or_default().trim(),
        "children": Value::from_iter(node.children().filter(roxmltree::Node::is_element).map(element)),
    })
}

/// Reads `::error file=a.json,line=2::message`.
fn workflow_command(line: &str) -> Result<Value> {
    let parts = line.strip_prefix("::").and_then(|rest| rest.split_once("::"));
    let (head, message) = parts.with_context(|| format!("`{line}` is no workflow command"))?;
    let (command, properties) = head.split_once(' ').unwrap_or((head, ""));
    let properties = Value::from_iter(properties.split(',').filter_map(|property| property.split_once('=')));
    Ok(json!({"command": command, "properties": properties, "message": message}))
}

/// Picks `error[type]` from a diagnostic's first line, and `a.json:2:11` from its second.
fn diagnostic_part(line: &str) -> Option<&str> {
    let heading = line.split_once(':').map(|(heading, _)| heading);
    let heading = heading.filter(|heading| matches!(heading.split('[').next(), Some("error" | "warning")));
    heading.or_else(|| line.trim_start().strip_prefix("--> "))
}

#[cfg(test)]
mod tests {
    use super::Comparison::{self, *};

    /// Each edit replaces some of the recorded text. The first list has those that a later release may make.
    #[track_caller]
    fn check(comparison: Comparison, recorded: &str, allowed: &[(&str, &str)], breaking: &[(&str, &str)]) {
        comparison.compare(recorded, recorded).unwrap();
        for (edits, passes) in [(allowed, true), (breaking, false)] {
            for (old, new) in edits {
                assert!(recorded.contains(old), "{old}");
                assert_eq!(comparison.compare(recorded, &recorded.replace(old, new)).is_ok(), passes, "{old} to {new}");
            }
        }
    }

    #[test]
    fn json() {
        check(
            Json,
            r#"{"valid":false,"errors":[{"line":2,"message":"bad"},7],"annotation":{"text":"mine"}}"#,
            &[("bad", "wrong"), (r#""line""#, r#""help":1,"line""#)],
            &[
                ("false", "true"),
                ("line", "row"),
                ("2", r#""2""#),
                ("2", "2.0"),
                ("bad", ""),
                (r#""bad""#, "null"),
                (",7", ""),
                (",7", ",7,7"),
                ("mine", "yours"),
                (r#""text""#, r#""more":1,"text""#),
                ("}}", "}}\n{}"),
                ("[", "[\n"),
            ],
        );
    }

    #[test]
    fn sarif() {
        let recorded = r#"{"version":"2.1.0","runs":[{"driver":{"name":"plumbline","version":"0.1.0"}}]}"#;
        let breaking = [("2.1.0", "2.2.0"), ("plumbline", "other"), (r#""0.1.0""#, "1")];
        check(Json, recorded, &[("0.1.0", "0.2.0"), ("[", "[\n")], &breaking);
    }

    #[test]
    fn xml() {
        check(
            Xml,
            r#"<suite tests="1"><failure message="bad">why</failure></suite>"#,
            &[("bad", "wrong"), ("why", "because"), ("tests", r#"time="0" tests"#)],
            &[
                ("1", "2"),
                ("tests", "cases"),
                ("failure", "error"),
                ("why", ""),
                ("</suite>", "<a/></suite>"),
                ("</suite>", ""),
            ],
        );
    }

    #[test]
    fn github() {
        let breaking = [("error", "warning"), ("2", "3"), ("file", "path"), ("bad", ""), ("bad", "bad\nmore")];
        check(Github, "::error file=a,line=2::bad", &[("bad", "wrong"), ("line", "col=1,line")], &breaking);
    }

    #[test]
    fn text() {
        let breaking = [("error", "warning"), ("type", "enum"), ("2:3", "2:4"), ("bad", "bad\nerror: more")];
        check(Text, "error[type]: bad\n --> a:2:3", &[("bad", "wrong"), (":3", ":3\n = help: more")], &breaking);
    }

    #[test]
    fn data_and_plain_text() {
        check(Data, r#"{"text":"a"}"#, &[(":", ":\n")], &[("a", "b"), ("{", r#"{"more":1,"#)]);
        check(Exact, "a b", &[], &[(" ", "  ")]);
        check(Has, "a\nb", &[("\n", " and ")], &[("b", "c")]);
        assert!(Lacks.compare("a\nb", "c").is_ok() && Lacks.compare("a\nb", "cb").is_err());
    }
}
