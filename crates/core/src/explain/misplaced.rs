//! A key at the wrong indentation.
//!
//! ```yaml
//! permissions:
//!   files: true
//! network: true    # unknown property `network`; `network` belongs under `permissions`
//! ```

use foldhash::{HashMap, HashSet};
use plumbline_json::pointer;
use smallvec::smallvec;

use super::reading::{checks_in_place, has_place_for, is_named_anywhere, items, members};
use crate::error::{Cure, Error, Home};
use crate::error_kind::ErrorKind;
use crate::evaluate::Via;
use crate::program::Rules;
use crate::trace::{ApplicationRef, Site};
use crate::value::{JsonType, Step};

/// Of an object's declared properties, only so many are looked into.
const MOST_SIBLINGS: usize = 512;

/// Where the schema has a place for an unknown member, one level up or down. `site` is the refusal of its value.
pub(super) fn homes(site: Site<'_>, name: &str, found: JsonType) -> Vec<Home> {
    let rules = &site.program().rules;
    if !is_named_anywhere(rules, name) {
        return Vec::new();
    }
    let mut values = site.values().skip(1);
    let Some(object) = values.next() else { return Vec::new() };
    let above = match object.step() {
        Step::Member(key) => values.next().zip(Some(Home::Parent(key.to_owned()))),
        Step::Item(_) => match (values.next().map(ApplicationRef::step), values.next()) {
            (Some(Step::Member(key)), Some(outer)) => Some((outer, Home::Ancestor(key.to_owned()))),
            _ => None,
        },
        Step::Stay => None,
    };
    let is_wanted_in = |outer: ApplicationRef<'_>| {
        outer.has_key(name) == Some(false)
            && has_place_for(rules, &checks_in_place(rules, outer.outcome.schema), name, found)
    };
    let mut homes = Vec::from_iter(above.filter(|(outer, _)| is_wanted_in(*outer)).map(|(_, home)| home));
    let (present, absent): (Vec<_>, Vec<_>) =
        below(rules, object, name, found).into_iter().partition(|(key, _)| object.has_key(key) == Some(true));
    // A member that is not there is a guess, and worth making only if it is the only one.
    let below = if present.is_empty() && homes.is_empty() && absent.len() == 1 { absent } else { present };
    homes.extend(below.into_iter().map(|(_, home)| home));
    homes
}

/// An unknown member whose value is an object may be the next entry of the map that its object is in.
pub(super) fn home_as_entry(site: Site<'_>, name: &str, found: JsonType) -> Option<Home> {
    let object = site.values().nth(1)?;
    let is_entry = matches!(object.via, Via::AdditionalProperty | Via::PatternProperty);
    match object.step() {
        Step::Member(key) if is_entry && found == JsonType::Object && key != name => {
            Some(Home::NextEntry(key.to_owned()))
        }
        _ => None,
    }
}

/// The object's declared properties that have a place for the member, in themselves or in their items.
fn below<'a>(rules: &'a Rules, object: ApplicationRef<'_>, name: &str, found: JsonType) -> Vec<(&'a str, Home)> {
    let checks = checks_in_place(rules, object.outcome.schema);
    let declared = members(&checks).flat_map(|members| members.named.iter());
    let siblings = declared.filter_map(|(key, named)| Some((key, named.schema?))).take(MOST_SIBLINGS);
    let mut seen = HashSet::default();
    let home_in = |(key, schema): (&'a str, _)| {
        let checks = checks_in_place(rules, schema);
        if has_place_for(rules, &checks, name, found) {
            return Some((key, Home::Under(key.to_owned())));
        }
        let is_in_item = items(&checks).any(|item| has_place_for(rules, &checks_in_place(rules, item), name, found));
        is_in_item.then(|| (key, Home::ItemOf(key.to_owned())))
    };
    siblings.filter_map(home_in).filter(|(key, _)| seen.insert(*key)).collect()
}

/// A member that no schema names where it is, and that is missing nearby, is one mistake.
/// The error that stays is the one where the member is.
pub(super) fn pair_with_missing(errors: &mut Vec<Error>) {
    let mut missing: HashMap<_, Vec<_>> = HashMap::default();
    for (index, error) in errors.iter().enumerate() {
        if let ErrorKind::Required { name } = error.kind() {
            missing.entry(name.to_string()).or_default().push((index, error.instance_location().to_owned()));
        }
    }
    let mut explained = HashSet::default();
    for error in errors.iter_mut().filter(|_| !missing.is_empty()) {
        let Some(name) = undeclared_name(error) else { continue };
        let object = error.instance_location().rsplit_once('/').map_or("", |(object, _)| object);
        let wanting = missing.get(&name).into_iter().flatten().filter(|(index, _)| !explained.contains(index));
        let homes = wanting.filter_map(|(index, location)| Some((way(object, location)?, *index)));
        if let Some(((_, home), index)) = homes.min_by_key(|((distance, _), _)| *distance) {
            explained.insert(index);
            let amendments = error.amend();
            (amendments.cures, amendments.suggestion) = (smallvec![Cure::Move { name, homes: vec![home] }], None);
        }
    }
    let mut indexes = 0..;
    errors.retain(|_| indexes.next().is_some_and(|index| !explained.contains(&index)));
}

/// A member that is not indented under its key leaves that key empty, and one without its key leaves it missing.
/// Neither is a second mistake. `errors` are in the order of the text.
pub(super) fn pair_with_homes(errors: &mut Vec<Error>) {
    let object_of = |error: &Error| error.instance_location().rsplit_once('/').map(|(object, _)| object.to_owned());
    // By object: its latest key that has `null` in place of an object.
    let (mut empty, mut homes) = (HashMap::default(), HashSet::default());
    for error in errors.iter_mut() {
        let Some(object) = object_of(error) else { continue };
        if let Some(key) = empty_key(error) {
            empty.insert(object, key);
        } else if let ErrorKind::UnknownProperty { name } = error.kind() {
            let (name, amendments) = (name.to_string(), error.amend());
            let is_moved = matches!(amendments.cures[..], [Cure::Move { .. }]);
            if let Some(key) = empty.get(&object).filter(|_| !is_moved && amendments.suggestion.is_none()) {
                amendments.cures = smallvec![Cure::Move { name, homes: vec![Home::Under(key.clone())] }];
            }
            if let [Cure::Move { homes: own, .. }] = &amendments.cures[..]
                && let [Home::Under(key)] = &own[..]
            {
                homes.insert((object, key.clone()));
            }
        }
    }
    let is_home = |error: &Error| match error.kind() {
        ErrorKind::Required { name } => homes.contains(&(error.instance_location().to_owned(), name.to_string())),
        _ => object_of(error).zip(empty_key(error)).is_some_and(|place| homes.contains(&place)),
    };
    errors.retain(|error| homes.is_empty() || !is_home(error));
}

/// The key of a member that is `null`, and should be an object.
fn empty_key(error: &Error) -> Option<String> {
    let wants_object = matches!(error.kind(), ErrorKind::Type { expected } if expected.contains(JsonType::Object));
    let is_empty = wants_object && error.found().json_type() == JsonType::Null;
    is_empty.then(|| pointer::segments(error.instance_location()).last().map(String::from))?
}

/// The key of the member that an error is about, if the subschema that failed is not for that name.
fn undeclared_name(error: &Error) -> Option<String> {
    use Via::{AdditionalProperty, PatternProperty, PropertyName, UnevaluatedProperty};
    let arrival = error.site().values().next()?;
    match (arrival.via, arrival.step(), error.kind()) {
        (.., ErrorKind::Required { .. }) => None,
        (AdditionalProperty | PatternProperty | PropertyName | UnevaluatedProperty, Step::Member(name), _) => {
            Some(name.to_owned())
        }
        _ => None,
    }
}

/// How far it is from one object to another, by their JSON Pointers, if one holds the other at most two levels down.
fn way(from: &str, to: &str) -> Option<(usize, Home)> {
    let steps = |outer: &str, inner: &str| {
        let rest = inner.strip_prefix(outer).filter(|rest| rest.starts_with('/'))?;
        Some(Vec::from_iter(pointer::segments(rest).map(String::from)))
    };
    match (steps(to, from).as_deref(), steps(from, to).as_deref()) {
        (Some([key]), _) => Some((1, Home::Parent(key.clone()))),
        (Some([key, _]), _) => Some((2, Home::Ancestor(key.clone()))),
        (_, Some(path @ ([_] | [_, _]))) => Some((path.len(), Home::Under(path.join("/")))),
        _ => None,
    }
}
