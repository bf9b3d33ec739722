//! Which branch of a failed `anyOf` or `oneOf` the author meant.

use std::cmp::Reverse;
use std::rc::Rc;

use super::Summary;
use super::finding::{Expectation, Finding};
use super::reading::only_required;
use crate::error_kind::ErrorKind;
use crate::trace::ApplicationRef;
use crate::value::JsonTypes;

pub(super) type Branch<'t> = (ApplicationRef<'t>, Rc<Summary<'t>>);

/// Adds to `summary` what is wrong with a value for which all `branches` failed. `whole` is the
/// finding for the keyword itself.
pub(super) fn explain<'t>(mut whole: Finding<'t>, branches: &[Branch<'t>], summary: &mut Summary<'t>) {
    let mut other_types = Expectation::default();
    let mut candidates: Vec<&Branch<'t>> = Vec::new();
    for branch in branches {
        match branch.1.findings.iter().find(|finding| finding.depth == 0 && finding.is_wrong_type()) {
            Some(finding) => _ = other_types.add(finding),
            None => candidates.push(branch),
        }
    }
    if candidates.is_empty() {
        other_types.impose_on(&mut whole);
        summary.findings.push(whole);
        return;
    }

    keep_closest(whole.failure.parent(), &mut candidates);
    summary.fit += candidates[0].1.fit;
    let mut findings = match candidates[..] {
        [(application, only)] => only.findings.iter().map(|finding| finding.seen_through(*application)).collect(),
        _ => join(whole, &candidates),
    };
    // Next to a constant or a pattern, the other types are as likely to have been meant.
    if let [finding] = &mut findings[..]
        && finding.depth == 0
        && (finding.is_wrong_value() || matches!(finding.kind(), ErrorKind::Pattern { .. } | ErrorKind::Format { .. }))
    {
        finding.also_allowed = finding.also_allowed.iter().chain(other_types.types).collect::<JsonTypes>();
    }
    summary.findings.extend(findings);
}

/// `owner` applies the subschema that has the alternatives.
fn keep_closest(owner: ApplicationRef<'_>, candidates: &mut Vec<&Branch<'_>>) {
    // A member that every candidate finds wrong, each expecting other constants, is a discriminator
    // with a bad value. The rest of the object then says too little about which was meant.
    let is_wrong_tag = |finding: &&Finding<'_>| finding.member().is_some() && finding.is_wrong_value();
    let most_right_tags = candidates.iter().map(|branch| branch.1.fit.right_tags).max().unwrap_or(0);
    candidates.retain(|(_, summary)| {
        summary.fit.right_tags == most_right_tags || !summary.findings.iter().any(|finding| is_wrong_tag(&finding))
    });
    if let Some(best) = candidates.iter().map(|branch| distance(owner, branch)).min() {
        candidates.retain(|branch| distance(owner, branch) == best);
    }
}

/// How far a value is from a branch. Less is closer.
fn distance(owner: ApplicationRef<'_>, (applied, summary): &Branch<'_>) -> impl Ord + use<> {
    let findings = &summary.findings;
    let is_misspelling = |finding: &&Finding<'_>| {
        let has_lookalike = || match finding.depth {
            0 => finding.lookalike(&owner.trace.program.rules, owner.outcome.schema).is_some(),
            _ => finding.failure.details().lookalike.is_some(),
        };
        finding.depth <= 1 && (finding.misspells.is_some() || has_lookalike())
    };
    let misspelt = findings.iter().filter(is_misspelling).count() as i64;
    // Mistakes deep inside a member do not speak against the branch: it is right about the member.
    let near = findings.iter().filter(|finding| finding.depth <= 1).count() as i64;
    let score = 2 * (i64::from(summary.fit.declared) + misspelt) + 2 * i64::from(summary.fit.right_tags) - near;
    let wrong_types = findings.iter().filter(|finding| finding.depth == 1 && finding.is_wrong_type()).count();
    let deepest = findings.iter().map(|finding| finding.depth).max();
    // Of branches that only require names, and lack as many, the one that requires more has been begun.
    let required = only_required(&owner.trace.program.rules, applied.outcome.schema).map_or(0, |names| names.len());
    let begun = required.saturating_sub(findings.len());
    (Reverse(score), findings.len(), Reverse(deepest), wrong_types, Reverse(begun))
}

/// The findings for branches of which none stands out.
fn join<'t>(mut whole: Finding<'t>, tied: &[&Branch<'t>]) -> Vec<Finding<'t>> {
    let (first_application, first) = tied[0];
    let mut common = Vec::new();
    for finding in &first.findings {
        let at_same_spot = |(_, summary): &&Branch<'t>| -> Vec<Finding<'t>> {
            summary.findings.iter().filter(|other| other.spot == finding.spot).cloned().collect()
        };
        let theirs: Vec<_> = tied.iter().map(at_same_spot).collect();
        let mut expectation = Expectation::default();
        if theirs.iter().all(|findings| findings.iter().any(|other| other.is_same(finding))) {
            common.push(finding.seen_through(*first_application));
        } else if theirs.iter().all(|findings| matches!(&findings[..], [only] if expectation.add(only))) {
            let mut joined = if finding.depth == 0 { whole.clone() } else { finding.seen_through(*first_application) };
            expectation.impose_on(&mut joined);
            common.push(joined);
        }
    }
    if common.is_empty() {
        whole = whole.caused_by(tied.iter().copied());
        common.push(whole);
    }
    common
}
