//! Turns findings into errors, and adds what helps to mend them.

use std::sync::Arc;

use super::finding::{Finding, MissingTag};
use super::reading::{main_check, name_of, only_required};
use super::{authored, cures};
use crate::error::{Cure, Error, Reason};
use crate::error_kind::ErrorKind;
use crate::evaluate::Via;
use crate::program::Check;
use crate::schema_id::SchemaId;
use crate::spelling;
use crate::trace::{Lookalike, Site, Trail};
use crate::value::JsonType;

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
    let site = trail.to(finding.failure.parent());
    let rules = site.program().rules.of(site.applied.outcome.schema);
    let check = rules.iter().find(|rule| rule.key == finding.failure.key).map(|rule| &rule.check);
    let mut error = Error::at(&trail, finding.failure);
    if let Some(kind) = &finding.joined_kind {
        error.amend().kind = Some(kind.clone());
    }
    if let Some(mut names) = forbidden_names(site, check, &error) {
        names.dedup();
        error.amend().kind = Some(ErrorKind::ForbiddenProperties { names });
    }
    if let Some(lookalike) = lookalike(site, finding) {
        error.amend().place = lookalike.place;
    }
    error.amend().suggestion = suggestion(site, finding, &error);
    let (cures, authored) = (cures::find(site, finding, check, &error), authored::message(site, &error));
    let amendments = error.amend();
    // The condition that would allow a member says more than the one that led to its refusal.
    amendments.reason = reason(site).filter(|_| !matches!(cures[..], [Cure::MeetCondition { .. }]));
    amendments.cures = cures;
    (amendments.also_allowed, amendments.authored_message) = (finding.also_allowed, authored.map(str::to_owned));
    amendments.alternative_names = alternatives(finding, check).map(|it| name_of(site.program(), it)).collect();
    if nesting < DEEPEST_CAUSES {
        for causes in finding.causes.iter().take(MOST_ALTERNATIVES) {
            let errors = causes.iter().take(MOST_CAUSES_EACH).map(|cause| self::error(&trail, cause, nesting + 1));
            error.causes.push(errors.collect());
        }
    }
    error
}

/// The error at the object that lacks a tag, in place of the finding that follows from that.
fn missing_tag(start: &Trail, finding: &Finding<'_>, tag: &MissingTag<'_>) -> Option<Error> {
    let outer = finding.route().take_while(|applied| !std::ptr::eq(&**applied, &*tag.then));
    let trail = outer.fold(start.clone(), |trail, application| trail.through(application));
    let member = tag.then.tested_members().first()?;
    let mut error = Error::of_subschema(&trail, tag.then, ErrorKind::Required { name: Arc::clone(&member.name) });
    let amendments = error.amend();
    (amendments.place, amendments.cures) = (member.object_place, vec![Cure::ChooseTag(tag.values.to_vec())]);
    Some(error)
}

/// The alternatives that the message mentions.
fn alternatives(finding: &Finding<'_>, check: Option<&Check>) -> impl Iterator<Item = SchemaId> {
    let both = match (finding.kind(), check) {
        (ErrorKind::OneOfSeveral { first, second }, Some(Check::One(branches))) => {
            Some([branches[*first], branches[*second]])
        }
        _ => None,
    };
    let failed = finding.causes.iter().take(MOST_ALTERNATIVES).filter_map(|causes| causes.first()?.route().next());
    both.into_iter().flatten().chain(failed.map(|branch| branch.outcome.schema))
}

/// The members that an error is really about, where the schema speaks in terms of logic.
fn forbidden_names(site: Site<'_>, check: Option<&Check>, error: &Error) -> Option<Vec<Arc<str>>> {
    let (rules, is_object) = (&site.program().rules, error.found().json_type() == JsonType::Object);
    match (error.kind(), check) {
        (ErrorKind::Not, Some(Check::Not(schema))) if is_object => match main_check(rules, *schema)? {
            Check::Any(branches) => {
                let object = site.values().next()?;
                let mut sets = branches.iter().filter_map(|&branch| only_required(rules, branch));
                sets.find(|names| names.iter().all(|name| object.has_key(name) == Some(true)))
            }
            _ => only_required(rules, *schema),
        },
        (ErrorKind::OneOfSeveral { first, second }, Some(Check::One(branches))) if is_object => {
            Some([only_required(rules, branches[*first])?, only_required(rules, branches[*second])?].concat())
        }
        (ErrorKind::UnknownProperty { name }, _) => {
            declared_names(site).contains(&&**name).then(|| vec![Arc::clone(name)])
        }
        _ => None,
    }
}

/// The names that the subschema that refused a member would have taken.
fn declared_names(site: Site<'_>) -> Vec<&str> {
    let Some(arrival) = site.back().find(|application| !application.is_in_place()) else { return Vec::new() };
    let (rules, parent) = (&site.program().rules, arrival.parent().outcome.schema);
    match arrival.via {
        Via::UnevaluatedProperty => rules.names_declared_in_place(parent),
        _ => rules.names_declared_by(parent).collect(),
    }
}

fn lookalike<'t>(site: Site<'_>, finding: &Finding<'t>) -> Option<&'t Lookalike> {
    finding.lookalike(&site.program().rules, site.values().next()?.outcome.schema)
}

fn suggestion(site: Site<'_>, finding: &Finding<'_>, error: &Error) -> Option<String> {
    let suggestion = match error.kind() {
        _ if finding.misspells.is_some() => finding.misspells,
        ErrorKind::Required { .. } => lookalike(site, finding).map(|key| &*key.name),
        ErrorKind::UnknownProperty { name } => spelling::nearest(name, declared_names(site).into_iter(), |name| name),
        ErrorKind::AnyOf | ErrorKind::OneOfNone if error.found().json_type() == JsonType::String => {
            let constants = finding.causes.iter().flatten().flat_map(|cause| cause.constants());
            spelling::nearest(error.found().text()?, constants.filter_map(|constant| constant.get().as_str()), |text| {
                text
            })
        }
        _ if error.found().json_type() == JsonType::String && finding.constants().len() > 1 => {
            let strings = finding.constants().iter().filter_map(|constant| constant.get().as_str());
            spelling::nearest(error.found().text()?, strings, |text| text)
        }
        _ => None,
    };
    suggestion.map(str::to_owned)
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
