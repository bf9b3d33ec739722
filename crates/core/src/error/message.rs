//! The English wording of errors.

use std::fmt::{self, Display};

use super::{Error, Reason};
use crate::error_kind::ErrorKind;
use crate::program::{Bound, Constant, Size};
use crate::text::{Code, Plain, Quoted, Short, list};
use crate::value::{Found, JsonType, JsonTypes};

const VALUES_SHOWN: usize = 10;
const ALTERNATIVES_SHOWN: usize = 5;

pub(super) fn headline(error: &Error) -> String {
    if let Some(authored) = error.authored_message() {
        return Plain(authored).to_string();
    }
    if let Some(expected) = expectation(error) {
        return match error.is_about_key() {
            true => format!("invalid property name {}: expected {expected}", found(error)),
            false => format!("expected {expected}, found {}", found(error)),
        };
    }
    match error.kind() {
        ErrorKind::UniqueItems { first, second } => {
            format!("items must be unique, but item {second} repeats item {first}")
        }
        ErrorKind::UnexpectedItem { index } => {
            format!("unexpected item at index {index}: the schema allows none there")
        }
        ErrorKind::Required { name } => format!("missing required property {}", Code(name)),
        ErrorKind::DependentRequired { name, trigger } => {
            format!("missing property {}, which is required when {} is present", Code(name), Code(trigger))
        }
        ErrorKind::UnknownProperty { name } => format!("unknown property {}", Code(name)),
        ErrorKind::ForbiddenProperties { names } => match &names[..] {
            [name] => format!("property {} is not allowed here", Code(name)),
            _ => format!(
                "properties {} cannot be used together",
                list(names.iter().map(|name| Code(name)), "and", VALUES_SHOWN)
            ),
        },
        ErrorKind::ContentSchema => match error.causes().iter().flatten().next() {
            Some(cause) => format!("the string's content is invalid{}: {}", within(error, cause), headline(cause)),
            None => "the string's content is invalid".to_owned(),
        },
        ErrorKind::AnyOf | ErrorKind::OneOfNone => alternatives(error),
        ErrorKind::OneOfSeveral { first, second } => {
            let both = match (alternative_name(error, 0), alternative_name(error, 1)) {
                (Some(first), Some(second)) if first != second => format!("{} and {}", Code(first), Code(second)),
                _ => format!("alternative {} and {}", first + 1, second + 1),
            };
            format!("must match exactly one alternative, but matches both {both}")
        }
        ErrorKind::Not => format!("{} is not allowed here: it matches what `not` forbids", subject(error)),
        ErrorKind::Repeated { keyword_location } => format!("fails as it does at {}", Code(keyword_location)),
        ErrorKind::Custom { message } => Plain(message).to_string(),
        _ => format!("{} is not allowed here", subject(error)),
    }
}

/// What would have been right, for the kinds that read "expected …, found …".
fn expectation(error: &Error) -> Option<String> {
    let expected = match error.kind() {
        ErrorKind::Type { expected } => types(*expected),
        ErrorKind::Const { expected } => Spelt(expected).to_string(),
        ErrorKind::Enum { allowed } if allowed.is_empty() => return None,
        ErrorKind::Enum { allowed } if allowed.len() <= 2 => list(allowed.iter().map(Spelt), "or", VALUES_SHOWN),
        ErrorKind::Enum { allowed } => format!("one of {}", list(allowed.iter().map(Spelt), "or", VALUES_SHOWN)),
        ErrorKind::Bound { bound, limit } => {
            let relation = match bound {
                Bound::Minimum => "at least",
                Bound::ExclusiveMinimum => "more than",
                Bound::Maximum => "at most",
                Bound::ExclusiveMaximum => "less than",
            };
            format!("{relation} {}", Short(limit.as_str()))
        }
        ErrorKind::MultipleOf { divisor } => format!("a multiple of {}", Short(divisor.as_str())),
        ErrorKind::Size { size, limit, .. } => {
            format!("{} {}", if size.is_minimum() { "at least" } else { "at most" }, counted(*limit, *size))
        }
        ErrorKind::Pattern { pattern } => format!("a string matching {}", Code(pattern)),
        ErrorKind::Format { format } => format!("a string in the format {}", Code(format)),
        ErrorKind::ContentEncoding { encoding } => format!("a string encoded as {}", Code(encoding)),
        ErrorKind::ContentMediaType { media_type } => format!("content of the type {}", Code(media_type)),
        ErrorKind::MinContains { limit, .. } => {
            format!("at least {} matching `contains`", counted(*limit, Size::MinItems))
        }
        ErrorKind::MaxContains { limit, .. } => {
            format!("at most {} matching `contains`", counted(*limit, Size::MaxItems))
        }
        _ => return None,
    };
    Some(expected)
}

fn found(error: &Error) -> String {
    match error.kind() {
        _ if error.is_about_key() => Code(error.found().text().unwrap_or_default()).to_string(),
        ErrorKind::Size { actual, .. }
        | ErrorKind::MinContains { actual, .. }
        | ErrorKind::MaxContains { actual, .. } => {
            if *actual == 0 {
                "none".to_owned()
            } else {
                actual.to_string()
            }
        }
        ErrorKind::Type { .. }
            if matches!(error.found().json_type(), JsonType::String) && error.found().text().is_some() =>
        {
            format!("the string {}", value(error.found()))
        }
        _ => value(error.found()),
    }
}

fn subject(error: &Error) -> String {
    match (error.is_about_key(), error.found().text()) {
        (true, _) => format!("the property name {}", found(error)),
        (false, Some(_)) => value(error.found()),
        (false, None) => format!("this {}", error.found().json_type()),
    }
}

fn value(found: &Found) -> String {
    let ellipsis = if found.is_shortened() { "…" } else { "" };
    match found.text() {
        Some(text) if found.json_type() == JsonType::String => Quoted(&format!("{text}{ellipsis}")).to_string(),
        Some(text) => format!("{text}{ellipsis}"),
        None => with_article(found.json_type()),
    }
}

/// It is spelt only if it is shown, as an `enum` may have very many.
struct Spelt<'a>(&'a Constant);

impl Display for Spelt<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Short(&self.0.to_string()).fmt(out)
    }
}

fn types(types: JsonTypes) -> String {
    let is_implied = |json_type| json_type == JsonType::Integer && types.contains(JsonType::Number);
    list(types.iter().filter(|&json_type| !is_implied(json_type)).map(with_article), "or", VALUES_SHOWN)
}

fn with_article(json_type: JsonType) -> String {
    match json_type {
        JsonType::Null => "null".to_owned(),
        JsonType::Integer | JsonType::Array | JsonType::Object => format!("an {json_type}"),
        _ => format!("a {json_type}"),
    }
}

fn counted(count: u64, size: Size) -> String {
    let (one, many) = match size {
        Size::MinLength | Size::MaxLength => ("character", "characters"),
        Size::MinItems | Size::MaxItems => ("item", "items"),
        Size::MinProperties | Size::MaxProperties => ("property", "properties"),
    };
    format!("{count} {}", if count == 1 { one } else { many })
}

/// One sentence for alternatives that all failed, from each one's first error.
fn alternatives(error: &Error) -> String {
    let here = |cause: &&Error| cause.instance_location() == error.instance_location();
    let each = |describe: &dyn Fn(&[Error]) -> Option<String>| {
        let mut described = Vec::new();
        for errors in error.causes() {
            let text = describe(errors)?;
            if described.len() > VALUES_SHOWN || !described.contains(&text) {
                described.push(text);
            }
        }
        (!described.is_empty()).then_some(described)
    };

    let missing = |errors: &[Error]| {
        let names = errors.iter().map(|cause| match cause.kind() {
            ErrorKind::Required { name } if here(&cause) => Some(Code(name).to_string()),
            _ => None,
        });
        Some(names.collect::<Option<Vec<_>>>()?.join(" + "))
    };
    if let Some(names) = each(&missing) {
        return format!("missing a required property: add {}", list(names, "or", VALUES_SHOWN));
    }
    if let Some(expected) = each(&|errors| expectation(errors.first().filter(here)?)) {
        return format!("expected {}, found {}", list(expected, "or", ALTERNATIVES_SHOWN), value(error.found()));
    }
    let summary = |errors: &[Error]| {
        let cause = errors.first()?;
        let text = match cause.kind() {
            // Saying no more than this keeps the message of nested alternatives short.
            ErrorKind::AnyOf | ErrorKind::OneOfNone => "no alternative matches".to_owned(),
            _ => headline(cause),
        };
        Some(format!("{text}{}", within(error, cause)))
    };
    match each(&summary) {
        Some(summaries) => {
            let more = summaries.len().saturating_sub(ALTERNATIVES_SHOWN);
            // Alternatives with the same error are shown as one, which then has no one name.
            let name = |position| alternative_name(error, position).filter(|_| summaries.len() == error.causes().len());
            let shown =
                summaries.iter().take(ALTERNATIVES_SHOWN).enumerate().map(|(position, text)| match name(position) {
                    Some(name) => format!("as {}, {text}", Code(name)),
                    None => format!("({}) {text}", position + 1),
                });
            let parts: Vec<_> = shown.chain((more > 0).then(|| format!("and {more} more"))).collect();
            format!("matches none of the alternatives: {}", parts.join("; "))
        }
        None => "matches none of the alternatives".to_owned(),
    }
}

fn alternative_name(error: &Error, position: usize) -> Option<&str> {
    error.amendments.as_ref()?.alternative_names.get(position)?.as_deref()
}

/// Where a cause is, seen from the error that it causes.
fn within(error: &Error, cause: &Error) -> String {
    let rest = cause.instance_location().strip_prefix(error.instance_location()).unwrap_or_default();
    let names_itself =
        matches!(cause.kind(), ErrorKind::UnknownProperty { .. } | ErrorKind::ForbiddenProperties { .. });
    let rest = if names_itself { rest.rsplit_once('/').map_or("", |(parent, _)| parent) } else { rest };
    rest.strip_prefix('/').map(|path| format!(" at {}", Code(path))).unwrap_or_default()
}

pub(super) fn hints(error: &Error) -> Vec<String> {
    if error.authored_message().is_some() {
        return Vec::new();
    }
    let suggestion = error.suggestion().map(|suggestion| match error.kind() {
        ErrorKind::Required { .. } => format!("is {} a misspelling of it?", Code(suggestion)),
        ErrorKind::Const { .. } | ErrorKind::Enum { .. } | ErrorKind::AnyOf | ErrorKind::OneOfNone
            if !error.is_about_key() =>
        {
            format!("did you mean {}?", Quoted(suggestion))
        }
        _ => format!("did you mean {}?", Code(suggestion)),
    });
    let also =
        error.also_allowed().iter().next().map(|_| format!("{} would also be allowed", types(error.also_allowed())));
    let cures = error.amendments.iter().flat_map(|amendments| &amendments.cures).map(ToString::to_string);
    suggestion.into_iter().chain(cures).chain(also).chain(error.reason().map(reason)).collect()
}

fn reason(reason: &Reason) -> String {
    let member = |(name, found): &(String, Option<Found>)| match found {
        Some(found) if found.text().is_some() => format!("{} is {}", Code(name), value(found)),
        Some(_) => format!("{} is present", Code(name)),
        None => format!("{} is absent", Code(name)),
    };
    let is_masked = |(_, found): &(String, Option<Found>)| {
        let is_scalar = |found: &&Found| !matches!(found.json_type(), JsonType::Array | JsonType::Object);
        found.as_ref().filter(is_scalar).is_some_and(|found| found.text().is_none())
    };
    let cause = match reason {
        Reason::Condition { members, .. } if members.iter().any(is_masked) => {
            format!("of {}", list(members.iter().map(|(name, _)| Code(name)), "and", VALUES_SHOWN))
        }
        Reason::Condition { members, .. } if !members.is_empty() => {
            list(members.iter().map(member), "and", VALUES_SHOWN)
        }
        Reason::Condition { held: true, .. } => "the schema's `if` holds".to_owned(),
        Reason::Condition { held: false, .. } => "the schema's `if` does not hold".to_owned(),
        Reason::Dependency { trigger } => format!("{} is present", Code(trigger)),
    };
    format!("this applies because {cause}")
}
