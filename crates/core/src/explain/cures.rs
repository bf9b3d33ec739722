//! Finds how to mend the usual mistakes.

use foldhash::HashSet;
use plumbline_json::Decimal;
use plumbline_pattern::{Meter, Pattern};

use super::finding::Finding;
use super::misplaced;
use super::reading::{self, checks_in_place, main_check, may_accept, members};
use crate::error::{Cure, Error};
use crate::error_kind::ErrorKind;
use crate::evaluate::Via;
use crate::program::{Check, Conditional, Rules};
use crate::schema_id::SchemaId;
use crate::text::{Code, MOST_LISTED, Short, list};
use crate::trace::Site;
use crate::value::JsonType;

/// `check` is the one that failed.
pub(super) fn find(site: Site<'_>, finding: &Finding<'_>, check: Option<&Check>, error: &Error) -> Vec<Cure> {
    let ErrorKind::UnknownProperty { name } = error.kind() else {
        return Vec::from_iter(for_known_value(site, finding, check, error));
    };
    let (found, to) = (error.found().json_type(), |homes| Cure::Move { name: name.to_string(), homes });
    match misplaced::homes(site, name, found) {
        homes if !homes.is_empty() => vec![to(homes)],
        _ if error.suggestion().is_some() => Vec::new(),
        _ => allowed_names(site, name)
            .into_iter()
            .chain(misplaced::home_as_entry(site, name, found).map(|it| to(vec![it])))
            .collect(),
    }
}

fn for_known_value(site: Site<'_>, finding: &Finding<'_>, check: Option<&Check>, error: &Error) -> Option<Cure> {
    let rules = &site.program().rules;
    match (error.kind(), check) {
        (ErrorKind::ForbiddenProperties { names }, _) => {
            let arrival = site.values().next().filter(|arrival| arrival.via == Via::UnevaluatedProperty)?;
            let condition = condition_for(rules, arrival.parent().outcome.schema, names.first()?)?;
            Some(Cure::MeetCondition { name: names[0].to_string(), condition })
        }
        (ErrorKind::Not, Some(Check::Not(forbidden))) => match main_check(rules, *forbidden)? {
            Check::Pattern(pattern) => Some(Cure::Avoid(format!("match {}", Code(pattern.as_str())))),
            Check::Type(check) => {
                Some(Cure::Avoid(format!("be of the type {}", list(check.types.iter(), "or", MOST_LISTED))))
            }
            Check::Enum(values) if values.values.len() > 1 => {
                let values = values.values.iter().map(|value| Short(&value.to_string()).to_string());
                Some(Cure::Avoid(format!("be {}", list(values, "or", MOST_LISTED))))
            }
            _ => None,
        },
        _ if error.is_about_key() => None,
        _ => quoting(site, finding, error).or_else(|| missing_array(site, finding, error)),
    }
}

/// The finding, and those of its alternatives that are about the same value.
fn with_causes<'a, 't>(finding: &'a Finding<'t>) -> impl Iterator<Item = &'a Finding<'t>> + Clone {
    let are_alternatives = matches!(finding.kind(), ErrorKind::AnyOf | ErrorKind::OneOfNone);
    let causes = finding.causes.iter().flatten().filter(move |cause| are_alternatives && cause.depth == 0);
    std::iter::once(finding).chain(causes)
}

fn expects(finding: &Finding<'_>, wanted: JsonType) -> bool {
    with_causes(finding).any(|finding| {
        let is_named = matches!(finding.kind(), ErrorKind::Type { expected } if expected.contains(wanted));
        is_named || finding.also_allowed.contains(wanted)
    })
}

/// How many more characters a scalar takes on its line than its text has: 2 for a string in quotes, 0 for one
/// without, and fewer if it goes on in the next line. It is `None` if the document has no text.
fn extra_width(error: &Error) -> Option<i64> {
    Some(i64::from(error.place()?.width) - error.found().text()?.chars().count() as i64)
}

/// `"8080"` for a number, or `3.10` for a string.
fn quoting(site: Site<'_>, finding: &Finding<'_>, error: &Error) -> Option<Cure> {
    let found = error.found();
    let text = found.text().filter(|_| !found.is_shortened())?;
    let mut constants = with_causes(finding).flat_map(Finding::constants).map(|constant| constant.get());
    match found.json_type() {
        JsonType::String => {
            let (inner, is_integer) = match text {
                "true" | "false" => (JsonType::Boolean, false),
                "null" => (JsonType::Null, false),
                _ => (JsonType::Number, text.parse::<Decimal>().ok()?.as_number().is_integer()),
            };
            let fits_type = expects(finding, inner) || (is_integer && expects(finding, JsonType::Integer));
            let is_wanted = fits_type || constants.any(|it| it.json_type() == inner && it.to_string() == text);
            (is_wanted && extra_width(error).is_none_or(|extra| extra == 2)).then_some(Cure::RemoveQuotes)
        }
        JsonType::Number | JsonType::Boolean => {
            let is_wanted =
                matches!(finding.kind(), ErrorKind::Type { expected } if expected.contains(JsonType::String));
            // Only its text could tell that quotes would not help, and `01234` has become `1234`.
            let is_respelt = extra_width(error).is_some_and(|extra| extra != 0);
            let is_wanted = is_wanted
                && site.program().rules.checks_of(site.applied.outcome.schema).all(|check| match check {
                    _ if is_respelt => true,
                    Check::Pattern(pattern) => matches(pattern, text),
                    Check::Format(format) => (format.accepts)(text),
                    _ => true,
                });
            (is_wanted || constants.any(|it| it.as_str() == Some(text))).then_some(Cure::AddQuotes)
        }
        _ => None,
    }
}

/// A hint is not worth a costly match, which counts as none.
fn matches(pattern: &Pattern, text: &str) -> bool {
    text.len() <= 256 && pattern.is_match(text, &mut Meter(100_000)) == Ok(true)
}

/// One value where an array of such values is wanted.
fn missing_array(site: Site<'_>, finding: &Finding<'_>, error: &Error) -> Option<Cure> {
    let found = error.found();
    let is_wanted = matches!(finding.kind(), ErrorKind::Type { expected } if expected.contains(JsonType::Array));
    if !is_wanted || found.json_type() == JsonType::Null {
        return None;
    }
    let rules = &site.program().rules;
    let checks = checks_in_place(rules, site.values().next()?.outcome.schema);
    let fits: Vec<_> = reading::items(&checks).map(|item| may_accept(rules, item, found.json_type())).collect();
    let json = found.text().filter(|_| !found.is_shortened()).map(|text| match found.json_type() {
        JsonType::String => serde_json::Value::from(text).to_string(),
        _ => text.to_owned(),
    });
    let lists_several = found.text().is_some_and(|text| {
        text.contains([',', '\n']) || text.contains(" -") || extra_width(error).is_some_and(|extra| extra < 0)
    });
    let is_string = found.json_type() == JsonType::String;
    let cure = if is_string && lists_several { Cure::SplitIntoItems } else { Cure::WrapInArray(json) };
    (fits.is_empty() || fits.contains(&true)).then_some(cure)
}

/// What the closed object allows, if that is little enough to list.
fn allowed_names(site: Site<'_>, refused: &str) -> Option<Cure> {
    let (rules, arrival) = (&site.program().rules, site.values().next()?);
    let owner = arrival.parent().outcome.schema;
    let checks = match arrival.via {
        Via::UnevaluatedProperty => checks_in_place(rules, owner),
        _ => rules.checks_of(owner).collect(),
    };
    let is_allowed = |schema| !matches!(main_check(rules, schema), Some(Check::Never));
    let named = members(checks.iter().copied()).flat_map(|members| members.named.iter());
    let names = few(named.filter(|(_, named)| named.schema.is_some_and(is_allowed)).map(|(name, _)| name))?;
    let patterned = members(checks.iter().copied()).flat_map(|members| &members.patterns);
    let mut allowed = patterned.filter(|(_, schema)| is_allowed(*schema)).map(|(pattern, _)| pattern);
    let patterns = few(allowed.clone().map(|pattern| pattern.as_str()))?;
    // A pattern that does match is in a subschema that did not apply, and listing it would puzzle.
    let is_plain = arrival.via != Via::UnevaluatedProperty || !allowed.any(|pattern| matches(pattern, refused));
    (is_plain && names.len() + patterns.len() > 0).then_some(Cure::UseAllowedName { names, patterns })
}

/// The different texts, unless there are too many to list.
fn few<'a>(texts: impl Iterator<Item = &'a str>) -> Option<Vec<String>> {
    let mut seen = HashSet::default();
    let different = Vec::from_iter(texts.filter(|&text| seen.insert(text)).take(MOST_LISTED + 1).map(str::to_owned));
    (different.len() <= MOST_LISTED).then_some(different)
}

/// In words, the conditions under which `owner` applies a subschema that declares a member.
fn condition_for(rules: &Rules, owner: SchemaId, name: &str) -> Option<String> {
    let declares = |schema: &SchemaId| {
        let own = rules.through_references(*schema).flat_map(|schema| rules.checks_of(schema));
        members(own).any(|members| members.named.get(name.as_bytes()).is_some_and(|named| named.declared))
    };
    let mut conditions = Vec::new();
    for check in checks_in_place(rules, owner) {
        match check {
            Check::Dependency(dependency) if dependency.schema.filter(declares).is_some() => {
                conditions.push(format!("only when {} is present", Code(&dependency.trigger)));
            }
            Check::Conditional(Conditional { condition, then, otherwise }) => {
                for (branch, word) in [(then, "only when"), (otherwise, "unless")] {
                    if branch.filter(declares).is_some() {
                        conditions.push(format!("{word} {}", describe(rules, *condition)?));
                    }
                }
            }
            _ => {}
        }
    }
    (!conditions.is_empty()).then(|| list(conditions, "or", 3))
}

/// A condition in words, if it only asks for some members to be present or to have certain values.
fn describe(rules: &Rules, condition: SchemaId) -> Option<String> {
    let Check::Members(members) = main_check(rules, condition)? else { return None };
    let demands = members.named.iter().map(|(name, named)| match named.schema.filter(|&it| !rules.is_trivial(it)) {
        Some(schema) => {
            let values =
                rules.exact_constants(schema)?.values.iter().map(|value| Short(&value.to_string()).to_string());
            Some(format!("{} is {}", Code(name), list(values, "or", MOST_LISTED)))
        }
        None => named.required.then(|| format!("{} is present", Code(name))),
    });
    let demands = demands.take(MOST_LISTED).collect::<Option<Vec<_>>>()?;
    (members.is_open() && !demands.is_empty()).then(|| list(demands, "and", MOST_LISTED))
}
