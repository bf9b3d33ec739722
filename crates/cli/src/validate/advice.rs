//! The help that only the command can give, as it knows the options, the file and where the schema came from.

use std::collections::HashSet;

use plumbline::json::{Document, SyntaxError, SyntaxErrorKind};
use plumbline::{Error, ErrorKind, Limit};
use plumbline_input::Syntax;
use plumbline_project::{Choice, File, Reason};

use super::spelling::Spelling;

pub(super) const ON_ONE_VALUE: &str = "this is one JSON value over several lines, not JSON Lines; use `--input json`";

/// The rules for errors of keywords. Each may add one line of help.
const RULES: &[fn(&Context<'_, '_>, &Error) -> Option<String>] =
    &[on_schema_key, on_filled_value, on_filled_members, on_removed_member, on_spelling];

/// What the command knows of the document that an error is in.
#[derive(Clone, Copy)]
pub(super) struct Context<'a, 'p> {
    pub(super) file: &'a File,
    /// The document as the file has it. One that is streamed is not at hand.
    pub(super) written: Option<&'a Document<'a>>,
    /// The same, or what came of merging it over its base.
    pub(super) given: Option<&'a Document<'a>>,
    /// The document that was validated in its place, if defaults were filled.
    pub(super) filled: Option<&'a Document<'a>>,
    /// It is `None` where values are masked.
    pub(super) spelling: Option<&'a Spelling<'p>>,
}

impl Context<'_, '_> {
    pub(super) fn on_error(&self, error: &Error) -> Vec<String> {
        RULES.iter().filter_map(|rule| rule(self, error)).collect()
    }
}

/// The key that names a document's schema is a member like any other, so a closed schema refuses it.
fn on_schema_key(context: &Context<'_, '_>, error: &Error) -> Option<String> {
    let is_declared = || error.keyword_location().contains("$schema");
    let is_forbidden = matches!(error.kind(), ErrorKind::ForbiddenProperties { .. });
    if error.instance_location() != "/$schema" || is_declared() && !is_forbidden {
        return None;
    }
    let comment = match context.file.syntax {
        Some(Syntax::Yaml) => " or in a `# yaml-language-server: $schema=…` comment",
        Some(Syntax::Toml) => " or in a `#:schema …` comment",
        _ => "",
    };
    Some(format!("allow `$schema` in the schema, or remove it here and name the schema in plumbline.toml{comment}"))
}

fn on_filled_value(context: &Context<'_, '_>, error: &Error) -> Option<String> {
    let has_value = |document: &Document<'_>| document.root().pointer(error.instance_location()).is_some();
    let is_filled = has_value(context.filled?) && !has_value(context.given?);
    is_filled.then(|| "this value is not in the file: it came from the schema's `default`".to_owned())
}

/// An object may fail as a whole for a member that was added, as under `maxProperties` or `oneOf`.
fn on_filled_members(context: &Context<'_, '_>, error: &Error) -> Option<String> {
    const MOST_NAMES: usize = 5;
    let filled = context.filled?.root().pointer(error.instance_location())?;
    let given: HashSet<_> =
        context.given?.root().pointer(error.instance_location())?.entries().map(|it| it.0).collect();
    let mut added = filled.entries().map(|(name, _)| name).filter(|name| !given.contains(name));
    let names: Vec<_> = match error.kind() {
        ErrorKind::Required { .. } | ErrorKind::Type { .. } | ErrorKind::UnknownProperty { .. } => return None,
        ErrorKind::DependentRequired { trigger, .. } => added.find(|name| *name == &**trigger).into_iter().collect(),
        _ => added.take(MOST_NAMES).collect(),
    };
    (!names.is_empty()).then(|| format!("not in the file, but from the schema's `default`: `{}`", names.join("`, `")))
}

fn on_removed_member(context: &Context<'_, '_>, error: &Error) -> Option<String> {
    let ErrorKind::Required { name, .. } = error.kind() else { return None };
    let is_written = context.written?.root().pointer(error.instance_location())?.get(name).is_some();
    (is_written && context.file.base.is_some()).then(|| "it is null or empty here, which removes it".to_owned())
}

fn on_spelling(context: &Context<'_, '_>, error: &Error) -> Option<String> {
    context.spelling?.help(error)
}

/// Names a schema that the user did not choose, and what chose it.
pub(super) fn on_choice(Choice { schema, reason, .. }: &Choice) -> Option<String> {
    let Reason::Catalog(catalog) = reason else { return None };
    Some(format!(
        "the catalogue {catalog} chose the schema {schema} by this file's name; plumbline.toml can name another"
    ))
}

/// The option that would allow a malformed text.
pub(super) fn on_syntax(error: &SyntaxError, syntax: Option<Syntax>) -> Option<&'static str> {
    use SyntaxErrorKind::{Comment, DuplicateKey, TrailingComma, TrailingContent, Unexpected};
    match (error.kind(), syntax) {
        (Comment | TrailingComma, None | Some(Syntax::Json)) => Some("to allow it, use `--input jsonc`"),
        (TrailingContent, None | Some(Syntax::Json)) => Some("for one value on each line, use `--input jsonl`"),
        (Unexpected { .. }, None) if !error.names_cause() => {
            Some("it was read as JSON; for another syntax, use `--input`")
        }
        (DuplicateKey { .. }, _) => Some("to let the last one count, use `--duplicate-keys last-wins`"),
        _ => None,
    }
}

macro_rules! raise {
    ($name:literal) => {
        Some(concat!("to raise the limit, use `--limit ", $name, "=N`"))
    };
}

/// How to raise a limit that a document has reached, if it can be raised.
pub(super) fn on_limit(limit: &Limit) -> Option<&'static str> {
    match limit {
        Limit::Text(error) | Limit::Content(error) => on_text(error),
        Limit::BacktrackingSteps(_) => raise!("backtracking-steps"),
        Limit::EvaluationSteps(_) => raise!("evaluation-steps"),
        Limit::Stack(_) => raise!("stack-bytes"),
        Limit::HeldBytes(_) => raise!("held-bytes"),
        Limit::OutputUnits(_) => raise!("output-units"),
        Limit::ExpressionSteps(_) => raise!("expression-steps"),
        _ => None,
    }
}

pub(super) fn on_text(error: &SyntaxError) -> Option<&'static str> {
    match error.kind() {
        SyntaxErrorKind::TooDeep { .. } => raise!("nesting"),
        SyntaxErrorKind::TooManyAliasValues { .. } => raise!("alias-values"),
        SyntaxErrorKind::TooManyValues { .. } | SyntaxErrorKind::TooLargeToHold { .. } => raise!("held-bytes"),
        _ => None,
    }
}
