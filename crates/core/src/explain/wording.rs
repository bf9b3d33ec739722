//! Turns findings into errors, and adds what helps to mend them.

use std::sync::Arc;

use super::finding::Finding;
use crate::error::{Error, Reason};
use crate::error_kind::ErrorKind;
use crate::evaluate::Via;
use crate::program::{Check, Program};
use crate::schema_id::SchemaId;
use crate::spelling;
use crate::trace::{Site, Trail};
use crate::value::JsonType;

/// Causes are given for alternatives within alternatives, and no deeper.
const DEEPEST_CAUSES: usize = 2;
const MOST_ALTERNATIVES: usize = 20;
const MOST_CAUSES_EACH: usize = 5;

pub(super) fn errors(findings: &[Finding<'_>]) -> Vec<Error> {
    findings.iter().map(|finding| error(&Trail::default(), finding, 0)).collect()
}

fn error(start: &Trail, finding: &Finding<'_>, nesting: usize) -> Error {
    let trail = finding.route().fold(start.clone(), |trail, application| trail.through(application));
    let site = trail.to(finding.failure.parent());
    let mut error = Error::at(&trail, finding.failure);
    if let Some(kind) = &finding.joined_kind {
        error.amend().kind = Some(kind.clone());
    }
    refine(site, finding, &mut error);
    let suggestion = suggestion(site, finding, &error);
    let amendments = error.amend();
    (amendments.suggestion, amendments.also_allowed) = (suggestion, finding.also_allowed);
    (amendments.reason, amendments.authored_message) = (reason(site), site.authored_message().map(str::to_owned));
    if nesting < DEEPEST_CAUSES {
        for causes in finding.causes.iter().take(MOST_ALTERNATIVES) {
            let errors = causes.iter().take(MOST_CAUSES_EACH).map(|cause| self::error(&trail, cause, nesting + 1));
            error.causes.push(errors.collect());
        }
    }
    error
}

/// Says in terms of members what the schema says in terms of logic.
fn refine(site: Site<'_>, finding: &Finding<'_>, error: &mut Error) {
    let program = site.program();
    let rule = program.rules.of(site.applied.outcome.schema).iter().find(|rule| rule.key == finding.failure.key);
    let is_object = error.found().json_type() == JsonType::Object;
    let forbidden = match (error.kind(), rule.map(|rule| &rule.check)) {
        (ErrorKind::Not, Some(Check::Not(schema))) if is_object => only_required(program, *schema),
        (ErrorKind::OneOfSeveral { first, second }, Some(Check::One(branches))) if is_object => {
            let both = only_required(program, branches[*first]).zip(only_required(program, branches[*second]));
            both.map(|(first, second)| [first, second].concat())
        }
        (ErrorKind::UnknownProperty { name }, _) => {
            let is_declared = declared_names(site).contains(&&**name);
            is_declared.then(|| vec![Arc::clone(name)])
        }
        _ => None,
    };
    if let Some(mut names) = forbidden {
        names.dedup();
        error.amend().kind = Some(ErrorKind::ForbiddenProperties { names });
    }
    if let Some(lookalike) = &finding.failure.details().lookalike {
        error.amend().place = lookalike.place;
    }
}

/// The names that a subschema requires, if it asks for nothing else.
fn only_required(program: &Program, schema: SchemaId) -> Option<Vec<Arc<str>>> {
    let mut checks =
        program.rules.checks_of(schema).filter(|check| !matches!(check, Check::Annotation(_) | Check::Type(_)));
    let (Some(Check::Members(members)), None) = (checks.next(), checks.next()) else { return None };
    let tests_nothing = |schema| program.rules.is_trivial(schema);
    let is_plain = members.is_open() && members.named.iter().all(|(_, named)| named.schema.is_none_or(tests_nothing));
    (is_plain && members.required > 0).then(|| members.required_names().map(Arc::from).collect())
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

fn suggestion(site: Site<'_>, finding: &Finding<'_>, error: &Error) -> Option<String> {
    let suggestion = match error.kind() {
        _ if finding.misspells.is_some() => finding.misspells,
        ErrorKind::Required { .. } => finding.failure.details().lookalike.as_ref().map(|key| &*key.name),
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
