//! The English wording of errors.

use super::{Cure, Error, Reason, Rewrite};
use crate::error_kind::ErrorKind;
use crate::program::{Bound, Constant, Size};
use crate::text::{Code, JsonString, Phrase, Plain, Quoted, Short, list, say};
use crate::value::{Found, JsonType, JsonTypes};

const VALUES_SHOWN: usize = 10;
const ALTERNATIVES_SHOWN: usize = 5;

pub(super) fn headline(error: &Error) -> impl Phrase {
    |out: &mut String| write_headline(out, error)
}

fn write_headline(out: &mut String, error: &Error) {
    if let Some(authored) = error.authored_message() {
        return say!(out, Plain(authored));
    }
    let kind = error.kind();
    if let Some(expected) = Expected::of(error) {
        return match error.is_about_key() {
            true => say!(out, "invalid property name ", key(error), ": expected ", expected),
            false => say!(out, "expected ", expected, ", found ", found(kind, error.found())),
        };
    }
    match kind {
        ErrorKind::UniqueItems { first, second } => {
            say!(out, "items must be unique, but item ", *second, " repeats item ", *first);
        }
        ErrorKind::UnexpectedItem { index } => {
            say!(out, "unexpected item at index ", *index, ": the schema allows none there");
        }
        ErrorKind::Required { name } => say!(out, "missing required property ", Code(name)),
        ErrorKind::DependentRequired { name, trigger } => {
            say!(out, "missing property ", Code(name), ", which is required when ", Code(trigger), " is present");
        }
        ErrorKind::UnknownProperty { name } => say!(out, "unknown property ", Code(name)),
        ErrorKind::ForbiddenProperties { names } => match &names[..] {
            [name] => say!(out, "property ", Code(name), " is not allowed here"),
            _ => {
                let names = list(names.iter().map(|name| Code(name)), "and", VALUES_SHOWN);
                say!(out, "properties ", names, " cannot be used together");
            }
        },
        ErrorKind::ContentSchema => {
            say!(out, "the string's content is invalid");
            if let Some(cause) = error.causes().iter().flatten().next() {
                say!(out, within(error, cause), ": ", headline(cause));
            }
        }
        ErrorKind::AnyOf | ErrorKind::OneOfNone => write_alternatives(out, error),
        ErrorKind::OneOfSeveral { first, second } => {
            say!(out, "must match exactly one alternative, but matches both ");
            match (alternative_name(error, 0), alternative_name(error, 1)) {
                (Some(first), Some(second)) if first != second => say!(out, Code(first), " and ", Code(second)),
                _ => say!(out, "alternative ", first + 1, " and ", second + 1),
            }
        }
        ErrorKind::Not => say!(out, subject(error), " is not allowed here: it matches what `not` forbids"),
        ErrorKind::Repeated { keyword_location } => say!(out, "fails as it does at ", Code(keyword_location)),
        ErrorKind::Custom { message } => say!(out, Plain(message)),
        _ => say!(out, subject(error), " is not allowed here"),
    }
}

/// What would have been right, for the kinds that read "expected …, found …".
enum Expected<'a> {
    Types(JsonTypes),
    Constant(&'a Constant),
    /// With the error, whose subschema may remember the words.
    Constants(&'a [Constant], &'a Error),
    /// Our words, and a number from the schema.
    Number(&'static str, &'a str),
    /// Our words, and a name or pattern from the schema.
    Named(&'static str, &'a str),
    Size(Size, u64),
    Contains(Size, u64),
}

impl<'a> Expected<'a> {
    #[inline(always)]
    fn of(error: &'a Error) -> Option<Self> {
        Some(match error.kind() {
            ErrorKind::Type { expected } => Self::Types(*expected),
            ErrorKind::Const { expected } => Self::Constant(expected),
            ErrorKind::Enum { allowed } if !allowed.is_empty() => Self::Constants(allowed, error),
            ErrorKind::Bound { bound, limit } => {
                let relation = match bound {
                    Bound::Minimum => "at least ",
                    Bound::ExclusiveMinimum => "more than ",
                    Bound::Maximum => "at most ",
                    Bound::ExclusiveMaximum => "less than ",
                };
                Self::Number(relation, limit.as_str())
            }
            ErrorKind::MultipleOf { divisor } => Self::Number("a multiple of ", divisor.as_str()),
            ErrorKind::Size { size, limit, .. } => Self::Size(*size, *limit),
            ErrorKind::Pattern { pattern } => Self::Named("a string matching ", pattern),
            ErrorKind::Format { format } => Self::Named("a string in the format ", format),
            ErrorKind::ContentEncoding { encoding } => Self::Named("a string encoded as ", encoding),
            ErrorKind::ContentMediaType { media_type } => Self::Named("content of the type ", media_type),
            ErrorKind::MinContains { limit, .. } => Self::Contains(Size::MinItems, *limit),
            ErrorKind::MaxContains { limit, .. } => Self::Contains(Size::MaxItems, *limit),
            _ => return None,
        })
    }
}

impl Phrase for Expected<'_> {
    #[inline(always)]
    fn write(self, out: &mut String) {
        match self {
            Self::Types(types) => say!(out, types),
            Self::Constant(constant) => say!(out, constant),
            Self::Constants(allowed, error) => write_constants(out, allowed, error),
            Self::Number(words, number) => say!(out, words, Short(number)),
            Self::Named(words, name) => say!(out, words, Code(name)),
            Self::Size(size, limit) => {
                let (one, many) = match size {
                    Size::MinLength | Size::MaxLength => (" character", " characters"),
                    Size::MinItems | Size::MaxItems => (" item", " items"),
                    Size::MinProperties | Size::MaxProperties => (" property", " properties"),
                };
                let relation = if size.is_minimum() { "at least " } else { "at most " };
                say!(out, relation, limit, if limit == 1 { one } else { many });
            }
            Self::Contains(size, limit) => say!(out, Self::Size(size, limit), " matching `contains`"),
        }
    }
}

fn write_constants(out: &mut String, allowed: &[Constant], error: &Error) {
    let words =
        |out: &mut String| say!(out, if allowed.len() > 2 { "one of " } else { "" }, list(allowed, "or", VALUES_SHOWN));
    let site = error.site();
    match site.program().rules.memo_of_enum(site.applied.outcome.schema, allowed) {
        Some(memo) => say!(out, memo.allowed_values.get_or_init(|| words.into_string()).as_str()),
        None => say!(out, words),
    }
}

fn key(error: &Error) -> Code<'_> {
    Code(error.found().text().unwrap_or_default())
}

fn found(kind: &ErrorKind, found: &Found) -> impl Phrase {
    move |out: &mut String| match *kind {
        ErrorKind::Size { actual, .. }
        | ErrorKind::MinContains { actual, .. }
        | ErrorKind::MaxContains { actual, .. } => match actual {
            0 => say!(out, "none"),
            _ => say!(out, actual),
        },
        ErrorKind::Type { .. } if found.json_type() == JsonType::String && found.has_text() => {
            say!(out, "the string ", found);
        }
        _ => say!(out, found),
    }
}

fn subject(error: &Error) -> impl Phrase {
    |out: &mut String| match error.found() {
        _ if error.is_about_key() => say!(out, "the property name ", key(error)),
        found if found.has_text() => say!(out, found),
        found => say!(out, "this ", found.json_type().name()),
    }
}

impl Phrase for &Found {
    fn write(self, out: &mut String) {
        match (self.text(), self.json_type(), self.is_shortened()) {
            (Some(text), JsonType::String, false) => say!(out, Quoted(text)),
            (Some(text), JsonType::String, true) => say!(out, Quoted(&format!("{text}…"))),
            (Some(text), _, false) => say!(out, text),
            (Some(text), _, true) => say!(out, text, "…"),
            (None, json_type, _) => say!(out, with_article(json_type)),
        }
    }
}

/// Its JSON, cut if it is long.
impl Phrase for &Constant {
    fn write(self, out: &mut String) {
        match self.node().as_str() {
            Some(text) => say!(out, JsonString(text)),
            None => say!(out, Short(&self.to_string())),
        }
    }
}

impl Phrase for JsonTypes {
    fn write(self, out: &mut String) {
        let is_shown = |&json_type: &JsonType| json_type != JsonType::Integer || !self.contains(JsonType::Number);
        say!(out, list(self.iter().filter(is_shown).map(with_article), "or", VALUES_SHOWN));
    }
}

fn with_article(json_type: JsonType) -> &'static str {
    match json_type {
        JsonType::String => "a string",
        JsonType::Integer => "an integer",
        JsonType::Number => "a number",
        JsonType::Boolean => "a boolean",
        JsonType::Array => "an array",
        JsonType::Object => "an object",
        JsonType::Null => "null",
    }
}

/// One sentence for alternatives that all failed, from each one's first error.
#[inline(never)]
fn write_alternatives(out: &mut String, error: &Error) {
    let here = |cause: &&Error| cause.instance_location() == error.instance_location();
    let each = |describe: &dyn Fn(&mut String, &[Error]) -> Option<()>| {
        let mut described = Vec::new();
        for errors in error.causes() {
            let mut text = String::new();
            describe(&mut text, errors)?;
            if described.len() > VALUES_SHOWN || !described.contains(&text) {
                described.push(text);
            }
        }
        (!described.is_empty()).then_some(described)
    };

    let missing = |out: &mut String, errors: &[Error]| {
        errors.iter().enumerate().try_for_each(|(position, cause)| match cause.kind() {
            ErrorKind::Required { name } if here(&cause) => {
                say!(out, if position > 0 { " + " } else { "" }, Code(name));
                Some(())
            }
            _ => None,
        })
    };
    if let Some(names) = each(&missing) {
        return say!(out, "missing a required property: add ", list(names, "or", VALUES_SHOWN));
    }
    if let Some(expected) = each(&|out, errors| Expected::of(errors.first().filter(here)?).map(|it| it.write(out))) {
        return say!(out, "expected ", list(expected, "or", ALTERNATIVES_SHOWN), ", found ", error.found());
    }
    let summary = |out: &mut String, errors: &[Error]| {
        errors.first().map(|cause| match cause.kind() {
            // Saying no more than this keeps the message of nested alternatives short.
            ErrorKind::AnyOf | ErrorKind::OneOfNone => say!(out, "no alternative matches", within(error, cause)),
            _ => say!(out, headline(cause), within(error, cause)),
        })
    };
    say!(out, "matches none of the alternatives");
    let summaries = each(&summary).unwrap_or_default();
    for (position, summary) in summaries.iter().take(ALTERNATIVES_SHOWN).enumerate() {
        say!(out, if position == 0 { ": " } else { "; " });
        // Alternatives with the same error are shown as one, which then has no one name.
        match alternative_name(error, position).filter(|_| summaries.len() == error.causes().len()) {
            Some(name) => say!(out, "as ", Code(name), ", ", summary.as_str()),
            None => say!(out, "(", position + 1, ") ", summary.as_str()),
        }
    }
    if summaries.len() > ALTERNATIVES_SHOWN {
        say!(out, "; and ", summaries.len() - ALTERNATIVES_SHOWN, " more");
    }
}

fn alternative_name(error: &Error, position: usize) -> Option<&str> {
    error.amendments.as_ref()?.alternative_names.get(position)?.as_deref()
}

/// Where a cause is, seen from the error that it causes.
fn within(error: &Error, cause: &Error) -> impl Phrase {
    let rest = cause.instance_location().strip_prefix(error.instance_location()).unwrap_or_default();
    let names_itself =
        matches!(cause.kind(), ErrorKind::UnknownProperty { .. } | ErrorKind::ForbiddenProperties { .. });
    let rest = if names_itself { rest.rsplit_once('/').map_or("", |(parent, _)| parent) } else { rest };
    move |out: &mut String| {
        if let Some(path) = rest.strip_prefix('/') {
            say!(out, " at ", Code(path));
        }
    }
}

pub(super) enum Hint<'a> {
    Suggestion(&'a Error, &'a str),
    Rewrite(Rewrite, &'a Found),
    Cure(&'a Cure),
    AlsoAllowed(JsonTypes),
    Reason(&'a Reason),
}

#[inline(always)]
pub(super) fn for_each_hint<'a>(error: &'a Error, mut visit: impl FnMut(Hint<'a>)) {
    if error.authored_message().is_some() {
        return;
    }
    if let Some(suggestion) = error.suggestion() {
        visit(Hint::Suggestion(error, suggestion));
    }
    if let Some(rewrite) = error.rewrite {
        visit(Hint::Rewrite(rewrite, error.found()));
    }
    let Some(amendments) = &error.amendments else { return };
    amendments.cures.iter().map(Hint::Cure).for_each(&mut visit);
    if amendments.also_allowed != JsonTypes::default() {
        visit(Hint::AlsoAllowed(amendments.also_allowed));
    }
    if let Some(reason) = &amendments.reason {
        visit(Hint::Reason(reason));
    }
}

impl Phrase for Hint<'_> {
    #[inline]
    fn write(self, out: &mut String) {
        match self {
            Self::Suggestion(error, suggestion) => match error.kind() {
                ErrorKind::Required { .. } => say!(out, "is ", Code(suggestion), " a misspelling of it?"),
                ErrorKind::Const { .. } | ErrorKind::Enum { .. } | ErrorKind::AnyOf | ErrorKind::OneOfNone
                    if !error.is_about_key() =>
                {
                    say!(out, "did you mean ", Quoted(suggestion), "?");
                }
                _ => say!(out, "did you mean ", Code(suggestion), "?"),
            },
            Self::Rewrite(rewrite, found) => say!(out, rewrite.of(found)),
            Self::Cure(cure) => say!(out, cure),
            Self::AlsoAllowed(types) => say!(out, types, " would also be allowed"),
            Self::Reason(reason) => say!(out, "this applies because ", cause(reason)),
        }
    }
}

fn cause(reason: &Reason) -> impl Phrase {
    fn member((name, found): &(String, Option<Found>)) -> impl Phrase {
        move |out: &mut String| match found {
            Some(found) if found.has_text() => say!(out, Code(name), " is ", found),
            Some(_) => say!(out, Code(name), " is present"),
            None => say!(out, Code(name), " is absent"),
        }
    }
    let is_masked = |(_, found): &(String, Option<Found>)| {
        let is_scalar = |found: &&Found| !matches!(found.json_type(), JsonType::Array | JsonType::Object);
        found.as_ref().filter(is_scalar).is_some_and(|found| !found.has_text())
    };
    move |out: &mut String| match reason {
        Reason::Condition { members, .. } if members.iter().any(is_masked) => {
            say!(out, "of ", list(members.iter().map(|(name, _)| Code(name)), "and", VALUES_SHOWN));
        }
        Reason::Condition { members, .. } if !members.is_empty() => {
            say!(out, list(members.iter().map(member), "and", VALUES_SHOWN));
        }
        Reason::Condition { held: true, .. } => say!(out, "the schema's `if` holds"),
        Reason::Condition { held: false, .. } => say!(out, "the schema's `if` does not hold"),
        Reason::Dependency { trigger } => say!(out, Code(trigger), " is present"),
    }
}
