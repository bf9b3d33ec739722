//! Turns findings into errors, and adds what helps to mend them.

use std::sync::Arc;

use super::finding::Finding;
use crate::error::Advice;
use crate::evaluate::Via;
use crate::program::{Check, Program, SchemaId};
use crate::trace::{TakenStep, Trail};
use crate::{Error, ErrorKind, JsonType, Reason, spelling};

/// Causes are given for alternatives within alternatives, and no deeper.
const DEEPEST_CAUSES: usize = 2;
const MOST_ALTERNATIVES: usize = 20;
const MOST_CAUSES_EACH: usize = 5;

pub(super) fn errors<'t>(trail: &mut Trail<'t>, findings: &[Finding<'t>]) -> Vec<Error> {
    findings.iter().map(|finding| error(trail, finding, 0)).collect()
}

fn error<'t>(trail: &mut Trail<'t>, finding: &Finding<'t>, nesting: usize) -> Error {
    let depth = trail.depth();
    finding.route().for_each(|application| trail.push(application));
    let mut error = Error::at(trail, finding.failure);
    if let Some(kind) = &finding.joined_kind {
        error.kind = kind.clone();
    }
    refine(trail, finding, &mut error);
    error.advice = Some(Box::new(Advice {
        suggestion: suggestion(trail, finding, &error),
        also_allowed: finding.also_allowed,
        reason: reason(trail),
        authored_message: trail.authored_message().map(str::to_owned),
    }));
    if nesting < DEEPEST_CAUSES {
        for causes in finding.causes.iter().take(MOST_ALTERNATIVES) {
            error.causes.push(
                causes.iter().take(MOST_CAUSES_EACH).map(|cause| self::error(trail, cause, nesting + 1)).collect(),
            );
        }
    }
    trail.truncate(depth);
    error
}

/// Says in terms of members what the schema says in terms of logic.
fn refine(trail: &Trail<'_>, finding: &Finding<'_>, error: &mut Error) {
    let program = &**trail.program;
    let rule = program.rules.of(trail.schema()).iter().find(|rule| rule.key == finding.failure.key);
    let is_object = error.found().json_type() == JsonType::Object;
    let forbidden = match (&error.kind, rule.map(|rule| &rule.check)) {
        (ErrorKind::Not, Some(Check::Not(schema))) if is_object => only_required(program, *schema),
        (ErrorKind::OneOfSeveral { first, second }, Some(Check::One(branches))) if is_object => {
            let both = only_required(program, branches[*first]).zip(only_required(program, branches[*second]));
            both.map(|(first, second)| [first, second].concat())
        }
        (ErrorKind::UnknownProperty { name }, _) => {
            let is_declared = declared_names(trail).contains(&&**name);
            is_declared.then(|| vec![Arc::clone(name)])
        }
        _ => None,
    };
    if let Some(mut names) = forbidden {
        names.dedup();
        error.kind = ErrorKind::ForbiddenProperties { names };
    }
    if let Some(lookalike) = &finding.failure.lookalike {
        error.place = lookalike.place;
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
fn declared_names<'t>(trail: &Trail<'t>) -> Vec<&'t str> {
    let rules = &trail.program.rules;
    match trail.back().find(|(application, _)| !application.is_in_place()) {
        Some((application, parent)) if application.via == Via::UnevaluatedProperty => {
            rules.names_declared_in_place(parent)
        }
        Some((_, parent)) => rules.names_declared_by(parent).collect(),
        None => Vec::new(),
    }
}

fn suggestion(trail: &Trail<'_>, finding: &Finding<'_>, error: &Error) -> Option<String> {
    let suggestion = match error.kind() {
        _ if finding.misspells.is_some() => finding.misspells,
        ErrorKind::Required { .. } => finding.failure.lookalike.as_ref().map(|key| &*key.name),
        ErrorKind::UnknownProperty { name } => spelling::nearest(name, declared_names(trail).into_iter(), |name| name),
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
fn reason(trail: &Trail<'_>) -> Option<Reason> {
    const STEPS_UP: usize = 2;
    let mut steps_up = 0;
    let mut near = trail.back().take_while(|(application, _)| {
        steps_up += usize::from(!matches!(application.step, TakenStep::Stay));
        steps_up <= STEPS_UP
    });
    near.find_map(|(application, _)| match application.via {
        Via::Then(_) | Via::Else(_) => Some(Reason::Condition {
            held: matches!(application.via, Via::Then(_)),
            members: application.facts.to_vec(),
        }),
        Via::Dependency => {
            let location = trail.program.rules.location(application.outcome.schema);
            let trigger = trail.program.library.source(location).key_of(location.node)?.as_str()?;
            Some(Reason::Dependency { trigger: trigger.to_owned() })
        }
        _ => None,
    })
}
