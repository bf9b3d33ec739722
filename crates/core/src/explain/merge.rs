//! Joins the findings of one subschema that have one cause.

use foldhash::{HashMap, HashSet};

use super::finding::Finding;
use crate::error_kind::ErrorKind;
use crate::evaluate::Via;
use crate::program::Program;
use crate::schema_id::SchemaId;
use crate::spelling;
use crate::trace::{ApplicationRef, TestedMember};

/// Every step keeps a finding for each that it drops, so the list never becomes empty.
pub(super) fn merge<'t>(program: &'t Program, schema: SchemaId, findings: &mut Vec<Finding<'t>>) {
    if findings.len() < 2 {
        return;
    }
    merge_by_value(findings);
    drop_consequences_of_conditions(findings);
    drop_ambiguity_from_misspelling(findings);
    merge_misspellings(findings);
    drop_declared_but_unevaluated(program, schema, findings);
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

/// With a required key misspelt, what tells the alternatives apart may be out of sight.
fn drop_ambiguity_from_misspelling(findings: &mut Vec<Finding<'_>>) {
    if findings
        .iter()
        .any(|finding| finding.missing_member().is_some() && finding.failure.details().lookalike.is_some())
    {
        findings.retain(|finding| finding.depth > 0 || !matches!(finding.kind(), ErrorKind::OneOfSeveral { .. }));
    }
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
