//! Joins the findings of one subschema that have one cause.

use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashSet;
use smallvec::{SmallVec, smallvec};

use super::finding::{Finding, MissingTag, spelling_of};
use super::reading::{checks_in_place, main_check, members};
use crate::error_kind::ErrorKind;
use crate::evaluate::Via;
use crate::program::{Check, Conditional, Constant, Program, Rules, Tag, ValueSet};
use crate::schema_id::SchemaId;
use crate::spelling;
use crate::text::{MOST_LISTED, Phrase, list};
use crate::trace::{ApplicationRef, TestedMember, Trace};

/// Every step keeps a finding for each that it drops, so the list never becomes empty.
#[inline]
pub(super) fn merge<'t>(program: &'t Program, schema: SchemaId, findings: &mut Vec<Finding<'t>>) {
    if findings.len() > 1 {
        merge_several(program, schema, findings);
    }
    if findings.iter().any(|finding| finding.route_in_place().next().is_some()) {
        blame_missing_tag(program, schema, findings);
    }
}

#[inline(never)]
fn merge_several<'t>(program: &'t Program, schema: SchemaId, findings: &mut Vec<Finding<'t>>) {
    merge_by_value(findings);
    drop_consequences_of_conditions(findings);
    drop_alternatives_that_a_wrong_value_fails(findings);
    drop_ambiguity_from_missing_member(program, findings);
    merge_misspellings(findings);
    drop_declared_but_unevaluated(program, schema, findings);
}

/// Whether [`blame_missing_tag`], the only step that changes a lone finding, has anything to look at.
#[inline]
pub(super) fn may_lack_tag(trace: &Trace) -> bool {
    trace.tested_members().iter().any(|member| member.found.is_none())
}

/// When a member's value is wrong, alternatives that all fail for that member are no mistake of their own.
fn drop_alternatives_that_a_wrong_value_fails(findings: &mut Vec<Finding<'_>>) {
    if findings.iter().all(|finding| finding.causes().is_empty()) {
        return;
    }
    let is_wrong =
        |it: &&Finding<'_>| it.depth > 0 && (it.is_wrong_value() || matches!(it.kind(), ErrorKind::Type { .. }));
    let wrong: HashSet<_> = findings.iter().filter(is_wrong).map(|finding| finding.spot).collect();
    findings.retain(|finding| {
        let has_alternatives = finding.depth == 0 && !finding.causes().is_empty();
        !has_alternatives
            || !finding.causes().iter().all(|causes| causes.iter().any(|cause| wrong.contains(&cause.spot)))
    });
}

/// `{"if": {"properties": {"kind": {"const": "a"}}}}` holds for an object with no `kind`. Where such
/// conditions contradict each other, the mistake is the missing `kind`, and not what each `then` finds.
#[inline(never)]
fn blame_missing_tag<'t>(program: &'t Program, schema: SchemaId, findings: &mut Vec<Finding<'t>>) {
    let vacuous = |finding: &Finding<'t>| {
        finding.route_in_place().find_map(|then| match (then.via, then.tested_members()) {
            (Via::Then(_), [TestedMember { name, found: None, .. }]) => Some((then, name)),
            _ => None,
        })
    };
    // A mistake deep inside a member shows that its `then` was the one meant.
    let mut near = findings.iter().enumerate().filter(|(_, finding)| finding.depth <= 1);
    let Some((position, (then, name))) = near.find_map(|(at, it)| Some((at, vacuous(it)?))) else {
        return;
    };
    let find_values = || tag_values(&program.rules, schema, name);
    let learn = || Tag { name: Arc::clone(name), values: find_values() };
    let mut known = program.rules.memo_of(schema).tags.iter().map(|slot| slot.get_or_init(learn));
    if let Some(values) = known.find(|tag| tag.name == *name).map_or_else(find_values, |tag| tag.values.clone()) {
        findings[position].missing_tag = Some(Rc::new(MissingTag { then, values }));
        keep(findings, |index, finding| index == position || vacuous(finding).is_none_or(|(_, other)| other != name));
    }
}

/// In words, the constants that a subschema's conditions compare a member with, if two conditions contradict each other.
fn tag_values(rules: &Rules, schema: SchemaId, name: &str) -> Option<Arc<str>> {
    /// Of a longer `enum`, the rest are neither compared nor counted.
    const MOST_VALUES: usize = 64;
    fn compared(set: &ValueSet) -> &[Constant] {
        &set.values[..set.values.len().min(MOST_VALUES)]
    }
    let constants_in = |check: &Check| {
        let Check::Conditional(Conditional { condition, then: Some(_), .. }) = check else { return None };
        let Check::Members(members) = main_check(rules, *condition)? else { return None };
        let named = members.named.get(name.as_bytes()).filter(|_| members.required == 0 && members.named.len() == 1)?;
        rules.constants(named.schema?)
    };
    let sets: Vec<_> = checks_in_place(rules, schema).into_iter().filter_map(constants_in).map(compared).collect();
    let first: HashSet<_> = sets.first()?.iter().map(spelling_of).collect();
    let contradicts =
        |set: &&[Constant]| !set.is_empty() && set.iter().all(|value| !first.contains(&spelling_of(value)));
    let mut seen = HashSet::default();
    let values = sets.iter().copied().flatten().filter(|value| seen.insert(spelling_of(value)));
    sets.iter().any(contradicts).then(|| list(values, "or", MOST_LISTED).into_string().into())
}

/// Drops what repeats another finding, and all else about a value that must be replaced anyway.
fn merge_by_value(findings: &mut Vec<Finding<'_>>) {
    let precedence = |finding: &Finding<'_>| match finding.kind() {
        ErrorKind::NotAllowed => Some((0, 0)),
        _ if finding.is_wrong_value() => Some((1, finding.constants().len())),
        ErrorKind::Type { expected } => Some((2, expected.iter().count())),
        _ => None,
    };
    let mut by_spot: SmallVec<[_; 8]> = findings.iter().enumerate().map(|(index, it)| (it.spot, index)).collect();
    by_spot.sort_unstable();
    let mut is_kept: SmallVec<[_; 8]> = smallvec![false; findings.len()];
    for of_value in by_spot.chunk_by(|left, right| left.0 == right.0) {
        let indexes = of_value.iter().map(|&(_, index)| index);
        if let Some((_, ruling)) =
            indexes.clone().filter_map(|index| Some((precedence(&findings[index])?, index))).min()
        {
            is_kept[ruling] = true;
            continue;
        }
        let mut kept = SmallVec::<[&Finding<'_>; 8]>::new();
        for index in indexes {
            is_kept[index] = !kept.iter().any(|other| other.is_same(&findings[index]));
            kept.extend(is_kept[index].then_some(&findings[index]));
        }
    }
    keep(findings, |index, _| is_kept[index]);
}

/// When the member that a condition tests is itself missing, misspelt or wrong, what follows from
/// the condition is no mistake of its own.
fn drop_consequences_of_conditions(findings: &mut Vec<Finding<'_>>) {
    /// An object with more unknown members than this has more wrong with it than a misspelling.
    const UNKNOWN_COMPARED: usize = 8;
    fn tested<'a>(finding: &'a Finding<'_>) -> impl Iterator<Item = &'a TestedMember> {
        finding.route_in_place().flat_map(ApplicationRef::tested_members)
    }
    if findings.iter().all(|finding| tested(finding).next().is_none()) {
        return;
    }
    let unconditional = findings.iter().filter(|finding| tested(finding).next().is_none());
    let unknown: Vec<&str> = unconditional.clone().filter_map(Finding::refused_member).take(UNKNOWN_COMPARED).collect();
    let faulty = unconditional.filter_map(|finding| {
        let is_wrong = finding.is_wrong_value() || matches!(finding.kind(), ErrorKind::Type { .. });
        finding.missing_member().or(finding.member.filter(|_| is_wrong))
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
    if !findings.iter().any(|finding| matches!(finding.kind(), ErrorKind::OneOfSeveral { .. })) {
        return;
    }
    let missing = findings.iter().filter_map(|it| Some((it.missing_member()?, it.details.lookalike.is_some())));
    let missing: Vec<_> = missing.collect();
    findings.retain(|finding| {
        let (ErrorKind::OneOfSeveral { first, .. }, 0) = (finding.kind(), finding.depth) else { return true };
        let Some(Check::One(branches)) = finding.check() else { return true };
        let checks = checks_in_place(&program.rules, branches[*first]);
        let is_tested = |name: &str| members(&checks).any(|it| it.named.get(name.as_bytes()).is_some());
        !missing.iter().any(|&(name, is_misspelt)| is_misspelt || is_tested(name))
    });
}

/// An unknown member and the missing one that it misspells are one mistake.
fn merge_misspellings(findings: &mut Vec<Finding<'_>>) {
    if findings.iter().all(|finding| finding.refused_member().is_none()) {
        return;
    }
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
fn drop_declared_but_unevaluated<'t>(program: &Program, schema: SchemaId, findings: &mut Vec<Finding<'t>>) {
    let unevaluated = |finding: &Finding<'t>| {
        let is_own = finding.entrance.is_some_and(|(via, _)| via == Via::UnevaluatedProperty);
        is_own.then(|| finding.refused_member())?
    };
    if findings.iter().all(|finding| unevaluated(finding).is_none()) {
        return;
    }
    let declared: HashSet<_> = program.rules.names_declared_in_place(schema).into_iter().collect();
    let is_consequence = |finding: &Finding<'t>| unevaluated(finding).is_some_and(|name| declared.contains(name));
    if !findings.iter().all(is_consequence) {
        findings.retain(|finding| !is_consequence(finding));
    }
}

fn keep<'t>(findings: &mut Vec<Finding<'t>>, mut is_kept: impl FnMut(usize, &Finding<'t>) -> bool) {
    let mut indexes = 0..;
    findings.retain(|finding| indexes.next().is_some_and(|index| is_kept(index, finding)));
}
