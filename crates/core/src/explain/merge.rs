//! Joins the findings of one subschema that have one cause.

use foldhash::{HashMap, HashSet};

use super::finding::{Finding, MissingTag};
use super::reading::{checks_in_place, main_check, members};
use crate::error_kind::ErrorKind;
use crate::evaluate::Via;
use crate::program::{Check, Conditional, Program, ValueSet};
use crate::schema_id::SchemaId;
use crate::spelling;
use crate::trace::{ApplicationRef, TestedMember};

/// Every step keeps a finding for each that it drops, so the list never becomes empty.
pub(super) fn merge<'t>(program: &'t Program, schema: SchemaId, findings: &mut Vec<Finding<'t>>) {
    if findings.len() > 1 {
        merge_by_value(findings);
        drop_consequences_of_conditions(findings);
        drop_alternatives_that_a_wrong_value_fails(findings);
        drop_ambiguity_from_missing_member(program, findings);
        merge_misspellings(findings);
        drop_declared_but_unevaluated(program, schema, findings);
    }
    blame_missing_tag(program, schema, findings);
}

/// When a member's value is wrong, alternatives that all fail for that member are no mistake of their own.
fn drop_alternatives_that_a_wrong_value_fails(findings: &mut Vec<Finding<'_>>) {
    let is_wrong =
        |it: &&Finding<'_>| it.depth > 0 && (it.is_wrong_value() || matches!(it.kind(), ErrorKind::Type { .. }));
    let wrong: HashSet<_> = findings.iter().filter(is_wrong).map(|finding| finding.spot).collect();
    findings.retain(|finding| {
        let has_alternatives = finding.depth == 0 && !finding.causes.is_empty();
        !has_alternatives || !finding.causes.iter().all(|causes| causes.iter().any(|cause| wrong.contains(&cause.spot)))
    });
}

/// `{"if": {"properties": {"kind": {"const": "a"}}}}` holds for an object with no `kind`. Where such
/// conditions contradict each other, the mistake is the missing `kind`, and not what each `then` finds.
fn blame_missing_tag<'t>(program: &'t Program, schema: SchemaId, findings: &mut Vec<Finding<'t>>) {
    /// Of a longer `enum`, the rest are neither compared nor counted.
    const MOST_VALUES: usize = 64;
    let vacuous = |finding: &Finding<'t>| {
        let mut in_place = finding.route().take_while(|application| application.is_in_place());
        in_place.find_map(|then| match (then.via, then.tested_members()) {
            (Via::Then(_), [TestedMember { name, found: None, .. }]) => Some((then, name)),
            _ => None,
        })
    };
    // A mistake deep inside a member shows that its `then` was the one meant.
    let mut near = findings.iter().enumerate().filter(|(_, finding)| finding.depth <= 1);
    let Some((position, (then, name))) = near.find_map(|(at, it)| Some((at, vacuous(it)?))) else {
        return;
    };
    let rules = &program.rules;
    let constants_in = |check: &Check| {
        let Check::Conditional(Conditional { condition, then: Some(_), .. }) = check else { return None };
        let Check::Members(members) = main_check(rules, *condition)? else { return None };
        let named = members.named.get(name.as_bytes()).filter(|_| members.required == 0 && members.named.len() == 1)?;
        rules.constants(named.schema?)
    };
    let sets: Vec<_> = checks_in_place(rules, schema).into_iter().filter_map(constants_in).collect();
    let spell = |set: &ValueSet| set.values.iter().take(MOST_VALUES).map(ToString::to_string).collect::<Vec<_>>();
    let (mut seen, sets) = (HashSet::default(), Vec::from_iter(sets.into_iter().map(spell)));
    let Some(first) = sets.first().map(HashSet::from_iter) else { return };
    if sets.iter().any(|set| !set.is_empty() && set.iter().all(|value| !first.contains(value))) {
        let values = sets.iter().flatten().filter(|&value| seen.insert(value)).cloned().collect();
        findings[position].missing_tag = Some(MissingTag { then, values });
        keep(findings, |index, finding| index == position || vacuous(finding).is_none_or(|(_, other)| other != name));
    }
}

/// Drops what repeats another finding, and all else about a value that must be replaced anyway.
fn merge_by_value(findings: &mut Vec<Finding<'_>>) {
    let precedence = |finding: &Finding<'_>| match finding.kind() {
        ErrorKind::NotAllowed => Some((0, 0)),
        _ if finding.is_wrong_value() => Some((1, finding.constants().len())),
        ErrorKind::Type { expected } => Some((2, expected.iter().count())),
        _ => None,
    };
    let mut by_spot: HashMap<u64, Vec<usize>> = HashMap::default();
    for (index, finding) in findings.iter().enumerate() {
        let kept = by_spot.entry(finding.spot).or_default();
        let ruling = kept.first().and_then(|&first| precedence(&findings[first]));
        match (precedence(finding), ruling) {
            (Some(own), Some(ruling)) if own >= ruling => {}
            (Some(_), _) => *kept = vec![index],
            (None, None) if !kept.iter().any(|&other| findings[other].is_same(finding)) => kept.push(index),
            (None, _) => {}
        }
    }
    keep(findings, |index, finding| by_spot[&finding.spot].contains(&index));
}

/// When the member that a condition tests is itself missing, misspelt or wrong, what follows from
/// the condition is no mistake of its own.
fn drop_consequences_of_conditions(findings: &mut Vec<Finding<'_>>) {
    /// An object with more unknown members than this has more wrong with it than a misspelling.
    const UNKNOWN_COMPARED: usize = 8;
    fn tested<'a>(finding: &'a Finding<'_>) -> impl Iterator<Item = &'a TestedMember> {
        finding.route().take_while(|application| application.is_in_place()).flat_map(ApplicationRef::tested_members)
    }
    let unconditional = findings.iter().filter(|finding| tested(finding).next().is_none());
    let unknown: Vec<&str> = unconditional.clone().filter_map(Finding::refused_member).take(UNKNOWN_COMPARED).collect();
    let faulty = unconditional.filter_map(|finding| {
        let is_wrong = finding.is_wrong_value() || matches!(finding.kind(), ErrorKind::Type { .. });
        finding.missing_member().or(finding.member().filter(|_| is_wrong))
    });
    let faulty: HashSet<&str> = faulty.collect();
    let is_faulty = |member: &TestedMember| {
        faulty.contains(&*member.name)
            || (member.found.is_none()
                && unknown.iter().any(|name| spelling::edit_distance(name, &member.name).is_some()))
    };
    if !faulty.is_empty() || !unknown.is_empty() {
        findings.retain(|finding| !tested(finding).any(is_faulty));
    }
}

/// With a required key missing or misspelt, what tells the alternatives apart may be out of sight.
fn drop_ambiguity_from_missing_member(program: &Program, findings: &mut Vec<Finding<'_>>) {
    let missing =
        findings.iter().filter_map(|it| Some((it.missing_member()?, it.failure.details().lookalike.is_some())));
    let missing: Vec<_> = missing.collect();
    findings.retain(|finding| {
        let (ErrorKind::OneOfSeveral { first, .. }, 0) = (finding.kind(), finding.depth) else { return true };
        let rules = program.rules.of(finding.failure.parent().outcome.schema);
        let Some(Check::One(branches)) = rules.iter().find(|it| it.key == finding.failure.key).map(|it| &it.check)
        else {
            return true;
        };
        let checks = checks_in_place(&program.rules, branches[*first]);
        let is_tested = |name: &str| members(checks.iter().copied()).any(|it| it.named.get(name.as_bytes()).is_some());
        !missing.iter().any(|&(name, is_misspelt)| is_misspelt || is_tested(name))
    });
}

/// An unknown member and the missing one that it misspells are one mistake.
fn merge_misspellings(findings: &mut Vec<Finding<'_>>) {
    let mut explained = HashSet::default();
    for index in 0..findings.len() {
        let Some(missing) = findings[index].missing_member() else { continue };
        let unknown = findings.iter_mut().filter(|other| other.misspells.is_none_or(|name| name == missing));
        let unknown = unknown.filter_map(|other| Some((other.refused_member()?, other)));
        if let Some((_, unknown)) = spelling::nearest(missing, unknown, |(name, _)| name) {
            unknown.misspells = Some(missing);
            explained.insert(index);
        }
    }
    keep(findings, |index, _| !explained.contains(&index));
}

/// A member is left unevaluated when the subschema that declares it fails, or is not applied
/// because of another mistake. Then that other mistake is the one to report.
fn drop_declared_but_unevaluated(program: &Program, schema: SchemaId, findings: &mut Vec<Finding<'_>>) {
    let unevaluated = |finding: &Finding<'_>| {
        let is_own = finding.route().next().is_some_and(|application| application.via == Via::UnevaluatedProperty);
        finding.refused_member().filter(|_| is_own).map(str::to_owned)
    };
    if findings.iter().all(|finding| unevaluated(finding).is_none()) {
        return;
    }
    let declared: HashSet<_> = program.rules.names_declared_in_place(schema).into_iter().collect();
    let is_consequence = |finding: &Finding<'_>| unevaluated(finding).is_some_and(|name| declared.contains(&*name));
    if !findings.iter().all(is_consequence) {
        findings.retain(|finding| !is_consequence(finding));
    }
}

fn keep<'t>(findings: &mut Vec<Finding<'t>>, mut is_kept: impl FnMut(usize, &Finding<'t>) -> bool) {
    let mut indexes = 0..;
    findings.retain(|finding| indexes.next().is_some_and(|index| is_kept(index, finding)));
}
