//! Turns findings into errors, and adds what helps to mend them.

use std::sync::Arc;

use smallvec::smallvec;

use super::finding::{Finding, MissingTag};
use super::reading::{main_check, name_of, only_required};
use super::{authored, cures};
use crate::error::{Cure, Error, Reason};
use crate::error_kind::ErrorKind;
use crate::evaluate::Via;
use crate::program::{Check, Constant, Rules};
use crate::schema_id::SchemaId;
use crate::spelling::{self, Dictionary};
use crate::trace::{ApplicationRef, FailureRef, Lookalike, Site, Trail};
use crate::value::{JsonType, JsonTypes};

/// Causes are given for alternatives within alternatives, and no deeper.
const DEEPEST_CAUSES: usize = 2;
const MOST_ALTERNATIVES: usize = 20;
const MOST_CAUSES_EACH: usize = 5;

pub(super) fn errors(findings: &[Finding<'_>]) -> Vec<Error> {
    findings.iter().map(|finding| error(&Trail::default(), finding, 0)).collect()
}

fn error(start: &Trail, finding: &Finding<'_>, nesting: usize) -> Error {
    if let Some(error) = finding.missing_tag.as_ref().and_then(|tag| missing_tag(start, finding, tag)) {
        return error;
    }
    let trail = finding.route().fold(start.clone(), |trail, application| trail.through(application));
    let mut error = Error::at(&trail, finding.failure);
    amend(&mut error, &trail, finding, nesting);
    error
}

/// The error for a failure that is in the document's own trace, and is all that is wrong.
#[inline]
pub(super) fn lone_error(failure: FailureRef<'_>) -> Vec<Error> {
    let (mut errors, trail) = (Vec::with_capacity(1), Trail::default());
    errors.push(Error::at(&trail, failure));
    amend(&mut errors[0], &trail, &Finding::new(failure), 0);
    errors
}

/// An error gets amendments only if there is something to put in them, as for most there is not.
fn amend(error: &mut Error, trail: &Trail, finding: &Finding<'_>, nesting: usize) {
    let site = trail.to(finding.failure.parent());
    if let Some(kind) = &finding.joined_kind {
        error.amend().kind = Some(ErrorKind::clone(kind));
    }
    if let Some(mut names) = forbidden_names(site, finding, error) {
        names.dedup();
        error.amend().kind = Some(ErrorKind::ForbiddenProperties { names });
    }
    let lookalike = lookalike(site, finding);
    if let Some(lookalike) = lookalike {
        error.amend().place = lookalike.place;
    }
    if let Some(suggestion) = suggestion(site, finding, lookalike, error) {
        error.amend().suggestion = Some(suggestion.to_owned());
    }
    if let Some(reason) = reason(site) {
        error.amend().reason = Some(reason);
    }
    cures::add(site, finding, error);
    if let Some(message) = authored::message(site, error) {
        error.amend().authored_message = Some(message);
    }
    if finding.also_allowed != JsonTypes::default() {
        error.amend().also_allowed = finding.also_allowed;
    }
    if !finding.causes().is_empty() || matches!(finding.kind(), ErrorKind::OneOfSeveral { .. }) {
        add_alternatives(trail, finding, nesting, error);
    }
}

/// Names the alternatives that the message mentions, and gives the errors of those that failed.
#[inline(never)]
fn add_alternatives(trail: &Trail, finding: &Finding<'_>, nesting: usize, error: &mut Error) {
    let both = match (finding.kind(), finding.check()) {
        (ErrorKind::OneOfSeveral { first, second }, Some(Check::One(branches))) => {
            Some([branches[*first], branches[*second]])
        }
        _ => None,
    };
    let failed = finding.causes().iter().take(MOST_ALTERNATIVES);
    let branches = failed.clone().filter_map(|causes| Some(causes.first()?.entrance?.1));
    let mentioned = both.into_iter().flatten().chain(branches);
    error.amend().alternative_names = mentioned.map(|it| name_of(&finding.failure.trace.program, it)).collect();
    if nesting < DEEPEST_CAUSES {
        for causes in failed {
            let errors = causes.iter().take(MOST_CAUSES_EACH).map(|cause| self::error(trail, cause, nesting + 1));
            error.causes.push(errors.collect());
        }
    }
}

/// The error at the object that lacks a tag, in place of the finding that follows from that.
#[inline(never)]
fn missing_tag(start: &Trail, finding: &Finding<'_>, tag: &MissingTag<'_>) -> Option<Error> {
    let outer = finding.route().take_while(|applied| !std::ptr::eq(&**applied, &*tag.then));
    let trail = outer.fold(start.clone(), |trail, application| trail.through(application));
    let member = tag.then.tested_members().first()?;
    let mut error = Error::of_subschema(&trail, tag.then, ErrorKind::Required { name: Arc::clone(&member.name) });
    let amendments = error.amend();
    (amendments.place, amendments.cures) = (member.object_place, smallvec![Cure::ChooseTag(Arc::clone(&tag.values))]);
    Some(error)
}

/// The members that an error is really about, where the schema speaks in terms of logic.
#[inline]
fn forbidden_names(site: Site<'_>, finding: &Finding<'_>, error: &Error) -> Option<Vec<Arc<str>>> {
    match error.kind() {
        ErrorKind::Not | ErrorKind::OneOfSeveral { .. } if error.found().json_type() == JsonType::Object => {
            names_in_conflict(site, finding)
        }
        ErrorKind::UnknownProperty { name } => is_declared(site, name).then(|| vec![Arc::clone(name)]),
        _ => None,
    }
}

/// The names whose presence satisfies a `not`, or two alternatives of a `oneOf`.
#[inline(never)]
fn names_in_conflict(site: Site<'_>, finding: &Finding<'_>) -> Option<Vec<Arc<str>>> {
    let rules = &site.program().rules;
    let required =
        |schema| Some(only_required(rules, schema)?.required_names().map(Arc::from).collect::<Vec<Arc<str>>>());
    match (finding.kind(), finding.check()?) {
        (ErrorKind::Not, Check::Not(schema)) => match main_check(rules, *schema)? {
            Check::Any(branches) => {
                let object = site.values().next()?;
                let mut sets = branches.iter().filter_map(|&branch| required(branch));
                sets.find(|names| names.iter().all(|name| object.has_key(name) == Some(true)))
            }
            _ => required(*schema),
        },
        (ErrorKind::OneOfSeveral { first, second }, Check::One(branches)) => {
            Some([required(branches[*first])?, required(branches[*second])?].concat())
        }
        _ => None,
    }
}

/// The application that refused a member.
fn arrival(site: Site<'_>) -> Option<ApplicationRef<'_>> {
    site.back().find(|application| !application.is_in_place())
}

/// Whether the subschema that refused a member would have taken its name.
fn is_declared(site: Site<'_>, name: &str) -> bool {
    let Some(arrival) = arrival(site) else { return false };
    let (rules, owner) = (&site.program().rules, arrival.parent().outcome.schema);
    match arrival.via {
        Via::UnevaluatedProperty => rules.names_declared_in_place(owner).contains(&name),
        _ => rules.declares(owner, name),
    }
}

/// The nearest of the names that the subschema that refused a member would have taken.
fn nearest_name<'a>(site: Site<'a>, name: &str) -> Option<&'a str> {
    let arrival = arrival(site)?;
    let (rules, owner) = (&site.program().rules, arrival.parent().outcome.schema);
    if arrival.via == Via::UnevaluatedProperty {
        return spelling::nearest(name, rules.names_declared_in_place(owner).into_iter(), |name| name);
    }
    rules.memo_of(owner).declared_names.get_or_init(|| Dictionary::new(rules.names_declared_by(owner))).nearest(name)
}

/// The nearest string among the constants that a finding expects.
fn nearest_constant<'a>(rules: &'a Rules, schema: SchemaId, expected: &'a [Constant], text: &str) -> Option<&'a str> {
    match rules.memo_of_enum(schema, expected) {
        Some(memo) => memo.allowed_strings.get_or_init(|| Dictionary::new(strings(expected))).nearest(text),
        None => spelling::nearest(text, strings(expected), |text| text),
    }
}

fn strings(constants: &[Constant]) -> impl Iterator<Item = &str> {
    constants.iter().filter_map(|constant| constant.node().as_str())
}

#[inline]
fn lookalike<'t>(site: Site<'_>, finding: &Finding<'t>) -> Option<&'t Lookalike> {
    finding.details.lookalike.as_ref()?;
    finding.lookalike(&site.program().rules, site.values().next()?.outcome.schema)
}

fn suggestion<'a>(
    site: Site<'a>,
    finding: &'a Finding<'_>,
    lookalike: Option<&'a Lookalike>,
    error: &Error,
) -> Option<&'a str> {
    match error.kind() {
        _ if finding.misspells.is_some() => finding.misspells,
        ErrorKind::Required { .. } => lookalike.map(|key| &*key.name),
        ErrorKind::UnknownProperty { name } => nearest_name(site, name),
        ErrorKind::AnyOf | ErrorKind::OneOfNone if error.found().json_type() == JsonType::String => {
            let allowed = finding.causes().iter().flatten().flat_map(|cause| strings(cause.constants()));
            spelling::nearest(error.found().text()?, allowed, |text| text)
        }
        _ if finding.constants().len() > 1 && error.found().json_type() == JsonType::String => {
            let (rules, schema) = (&site.program().rules, site.applied.outcome.schema);
            nearest_constant(rules, schema, finding.constants(), error.found().text()?)
        }
        _ => None,
    }
}

/// The innermost condition or dependency on the way, if it is near enough to the value to matter.
fn reason(site: Site<'_>) -> Option<Reason> {
    const STEPS_UP: usize = 2;
    let mut steps_up = 0;
    let mut near = site.back().take_while(|application| {
        steps_up += usize::from(!application.is_in_place());
        steps_up <= STEPS_UP
    });
    near.find_map(|application| match application.via {
        Via::Then(_) | Via::Else(_) => Some(Reason::Condition {
            held: matches!(application.via, Via::Then(_)),
            members: application
                .tested_members()
                .iter()
                .map(|member| (member.name.to_string(), member.found.clone()))
                .collect(),
        }),
        Via::Dependency => {
            let location = application.location();
            let trigger = site.program().library.source(location).key_of(location.node)?.as_str()?;
            Some(Reason::Dependency { trigger: trigger.to_owned() })
        }
        _ => None,
    })
}
