//! Finds how to mend the usual mistakes.

use std::sync::Arc;

use foldhash::HashSet;
use plumbline_json::Decimal;
use plumbline_pattern::{Meter, Pattern};
use smallvec::smallvec;

use super::finding::Finding;
use super::misplaced;
use super::reading::{self, Checks, checks_in_place, main_check, may_accept, members};
use crate::error::{Cure, Cures, Error, Rewrite, cure};
use crate::error_kind::ErrorKind;
use crate::evaluate::Via;
use crate::program::{Check, Conditional, Constant, Rule, Rules};
use crate::schema_id::SchemaId;
use crate::text::{Code, MOST_LISTED, Phrase, list, say};
use crate::trace::Site;
use crate::value::{JsonType, JsonTypes};

/// Adds what may mend an error, which already has its suggestion and its reason.
#[inline]
pub(super) fn add(site: Site<'_>, finding: &Finding<'_>, error: &mut Error) {
    match error.kind() {
        ErrorKind::UnknownProperty { name } => error.amend().cures = for_unknown_member(site, name, error),
        ErrorKind::ForbiddenProperties { names } => {
            if let Some(cure) = names.first().and_then(|name| for_forbidden_member(site, name)) {
                let amendments = error.amend();
                // The condition that would allow a member says more than the one that led to its refusal.
                (amendments.cures, amendments.reason) = (smallvec![cure], None);
            }
        }
        ErrorKind::Not => error.amend().cures.extend(for_forbidden_value(&site.program().rules, finding)),
        _ if error.is_about_key() => {}
        _ => error.rewrite = quoting(site, finding, error).or_else(|| missing_array(site, finding, error)),
    }
}

#[inline(never)]
fn for_unknown_member(site: Site<'_>, name: &str, error: &Error) -> Cures {
    let (found, to) = (error.found().json_type(), |homes| Cure::Move { name: name.to_owned(), homes });
    let (mut cures, homes) = (Cures::new(), misplaced::homes(site, name, found));
    if !homes.is_empty() {
        cures.push(to(homes));
    } else if error.suggestion().is_none() {
        if let Some(names) = allowed_names(site, name) {
            cures.push(Cure::UseAllowedName(names));
        }
        if let Some(home) = misplaced::home_as_entry(site, name, found) {
            cures.push(to(vec![home]));
        }
    }
    cures
}

#[inline(never)]
fn for_forbidden_member(site: Site<'_>, name: &str) -> Option<Cure> {
    let arrival = site.values().next().filter(|arrival| arrival.via == Via::UnevaluatedProperty)?;
    let condition = condition_for(&site.program().rules, arrival.parent().outcome.schema, name)?;
    Some(Cure::MeetCondition { name: name.to_owned(), condition })
}

#[inline(never)]
fn for_forbidden_value(rules: &Rules, finding: &Finding<'_>) -> Option<Cure> {
    let Check::Not(forbidden) = finding.check()? else { return None };
    let mut what = String::new();
    match main_check(rules, *forbidden)? {
        Check::Pattern(pattern) => say!(&mut what, "match ", Code(pattern.as_str())),
        Check::Type(check) => {
            say!(&mut what, "be of the type ", list(check.types.iter().map(JsonType::name), "or", MOST_LISTED));
        }
        Check::Enum(set) if set.values.len() > 1 => say!(&mut what, "be ", list(&*set.values, "or", MOST_LISTED)),
        _ => return None,
    }
    Some(Cure::Avoid(what))
}

/// Whether the finding passes a test, or one of its alternatives does that is about the same value.
#[inline]
fn in_any_alternative(finding: &Finding<'_>, test: impl Fn(&Finding<'_>) -> bool) -> bool {
    let are_alternatives = matches!(finding.kind(), ErrorKind::AnyOf | ErrorKind::OneOfNone);
    test(finding) || (are_alternatives && finding.causes().iter().flatten().any(|it| it.depth == 0 && test(it)))
}

fn expects(finding: &Finding<'_>, wanted: JsonType) -> bool {
    in_any_alternative(finding, |finding| lacks_type(finding, wanted) || finding.also_allowed.contains(wanted))
}

fn lacks_type(finding: &Finding<'_>, wanted: JsonType) -> bool {
    matches!(finding.kind(), ErrorKind::Type { expected } if expected.contains(wanted))
}

/// How many more characters a scalar takes on its line than its text has: 2 for a string in quotes, 0 for one
/// without, and fewer if it goes on in the next line. It is `None` if the document has no text.
fn extra_width(error: &Error) -> Option<i64> {
    Some(i64::from(error.place()?.width) - error.found().text()?.chars().count() as i64)
}

/// `"8080"` for a number, or `3.10` for a string.
fn quoting(site: Site<'_>, finding: &Finding<'_>, error: &Error) -> Option<Rewrite> {
    let found = error.found();
    let text = found.bytes().filter(|_| !found.is_shortened())?;
    let allows =
        |is_meant: &dyn Fn(&Constant) -> bool| in_any_alternative(finding, |it| it.constants().iter().any(is_meant));
    match found.json_type() {
        JsonType::String => {
            let (inner, is_integer) = match text {
                b"true" | b"false" => (JsonType::Boolean, false),
                b"null" => (JsonType::Null, false),
                [b'-' | b'0'..=b'9', ..] => {
                    (JsonType::Number, found.text()?.parse::<Decimal>().ok()?.as_number().is_integer())
                }
                _ => return None,
            };
            let fits_type = expects(finding, inner) || (is_integer && expects(finding, JsonType::Integer));
            let is_wanted =
                fits_type || allows(&|it| it.get().json_type() == inner && it.to_string().as_bytes() == text);
            (is_wanted && extra_width(error).is_none_or(|extra| extra == 2)).then_some(Rewrite::RemoveQuotes)
        }
        JsonType::Number | JsonType::Boolean => {
            // Only its text could tell that quotes would not help, and `01234` has become `1234`.
            let is_respelt = || extra_width(error).is_some_and(|extra| extra != 0);
            let would_pass = |rule: &Rule| match &rule.check {
                Check::Pattern(pattern) => is_respelt() || found.text().is_some_and(|text| matches(pattern, text)),
                Check::Format(format) => is_respelt() || found.text().is_some_and(|text| format.accepts(text)),
                _ => true,
            };
            let rules = site.program().rules.assertions_of(site.applied.outcome.schema);
            let is_wanted = lacks_type(finding, JsonType::String) && rules.iter().all(would_pass);
            (is_wanted || allows(&|it| it.node().as_bytes() == Some(text))).then_some(Rewrite::AddQuotes)
        }
        _ => None,
    }
}

/// A hint is not worth a costly match, which counts as none.
fn matches(pattern: &Pattern, text: &str) -> bool {
    text.len() <= 256 && pattern.is_match(text, &mut Meter(100_000)) == Ok(true)
}

/// One value where an array of such values is wanted.
fn missing_array(site: Site<'_>, finding: &Finding<'_>, error: &Error) -> Option<Rewrite> {
    if !lacks_type(finding, JsonType::Array) {
        return None;
    }
    let (found, rules, array) = (error.found(), &site.program().rules, site.values().next()?.outcome.schema);
    let item_types = rules.memo_of(array).item_types.get_or_init(|| item_types(rules, array));
    if found.json_type() == JsonType::Null || !item_types.contains(found.json_type()) {
        return None;
    }
    let lists_several = |text: &[u8]| {
        text.iter().any(|byte| matches!(byte, b',' | b'\n'))
            || text.windows(2).any(|pair| pair == b" -")
            || extra_width(error).is_some_and(|extra| extra < 0)
    };
    let is_list = found.json_type() == JsonType::String && found.bytes().is_some_and(lists_several);
    Some(if is_list { Rewrite::SplitIntoItems } else { Rewrite::WrapInArray })
}

/// The types that nothing plain rules out for an item.
fn item_types(rules: &Rules, array: SchemaId) -> JsonTypes {
    let items = Vec::from_iter(reading::items(&checks_in_place(rules, array)));
    let fits = |&found: &JsonType| items.is_empty() || items.iter().any(|&item| may_accept(rules, item, found));
    JsonType::ALL.into_iter().filter(fits).collect()
}

/// In words, what the closed object allows, if that is little enough to list.
fn allowed_names(site: Site<'_>, refused: &str) -> Option<Arc<str>> {
    let (rules, arrival) = (&site.program().rules, site.values().next()?);
    let owner = arrival.parent().outcome.schema;
    match arrival.via {
        // A pattern that does match is in a subschema that did not apply, and listing it would puzzle.
        Via::UnevaluatedProperty => list_names(rules, &checks_in_place(rules, owner), |it| matches(it, refused)),
        _ => {
            let own = || list_names(rules, &Checks::from_iter(rules.checks_of(owner)), |_| false);
            rules.memo_of(owner).allowed_names.get_or_init(own).clone()
        }
    }
}

fn list_names(rules: &Rules, checks: &[&Check], would_puzzle: impl Fn(&Pattern) -> bool) -> Option<Arc<str>> {
    let is_allowed = |schema| !matches!(main_check(rules, schema), Some(Check::Never));
    let named = members(checks).flat_map(|members| members.named.iter());
    let names = few(named.filter(|(_, named)| named.schema.is_some_and(is_allowed)).map(|(name, _)| name))?;
    let patterned = members(checks).flat_map(|members| &members.patterns);
    let mut allowed = patterned.filter(|(_, schema)| is_allowed(*schema)).map(|(pattern, _)| &**pattern);
    let patterns = few(allowed.clone().map(Pattern::as_str))?;
    (!allowed.any(would_puzzle) && names.len() + patterns.len() > 0).then(|| cure::allowed_names(&names, &patterns))
}

/// The different texts, unless there are too many to list.
fn few<'a>(texts: impl Iterator<Item = &'a str>) -> Option<Vec<&'a str>> {
    let mut seen = HashSet::default();
    let different = Vec::from_iter(texts.filter(|&text| seen.insert(text)).take(MOST_LISTED + 1));
    (different.len() <= MOST_LISTED).then_some(different)
}

/// In words, the conditions under which `owner` applies a subschema that declares a member.
fn condition_for(rules: &Rules, owner: SchemaId, name: &str) -> Option<String> {
    let declares = |schema: &SchemaId| rules.through_references(*schema).any(|schema| rules.declares(schema, name));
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
    (!conditions.is_empty()).then(|| list(conditions, "or", 3).into_string())
}

/// A condition in words, if it only asks for some members to be present or to have certain values.
fn describe(rules: &Rules, condition: SchemaId) -> Option<String> {
    let Check::Members(members) = main_check(rules, condition)? else { return None };
    let demands = members.named.iter().map(|(name, named)| match named.schema.filter(|&it| !rules.is_trivial(it)) {
        Some(schema) => {
            let values = list(&*rules.exact_constants(schema)?.values, "or", MOST_LISTED);
            Some(format!("{} is {}", Code(name), values.into_string()))
        }
        None => named.required.then(|| format!("{} is present", Code(name))),
    });
    let demands = demands.take(MOST_LISTED).collect::<Option<Vec<_>>>()?;
    (members.is_open() && !demands.is_empty()).then(|| list(demands, "and", MOST_LISTED).into_string())
}
