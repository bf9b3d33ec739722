//! Which branch of a failed `anyOf` or `oneOf` the author meant.

use std::cmp::Reverse;

use smallvec::SmallVec;

use super::Summary;
use super::finding::{Expectation, Finding};
use super::reading::only_required;
use crate::error_kind::ErrorKind;
use crate::trace::ApplicationRef;

pub(super) struct Branch<'t> {
    pub(super) applied: ApplicationRef<'t>,
    pub(super) summary: Summary<'t>,
}

pub(super) type Branches<'t> = SmallVec<[Branch<'t>; 4]>;

impl<'t> Branch<'t> {
    /// Its findings, as seen from the subschema that has the alternatives.
    pub(super) fn into_findings(self) -> Vec<Finding<'t>> {
        self.summary.seen_through(self.applied)
    }

    /// What rules the branch out by the value's type alone.
    fn wrong_type(&self) -> Option<&Finding<'t>> {
        self.summary.findings.iter().find(|finding| finding.depth == 0 && finding.is_wrong_type())
    }
}

/// Adds to `summary` what is wrong with a value for which all `branches` failed. `whole` is the
/// finding for the keyword itself.
pub(super) fn explain<'t>(mut whole: Finding<'t>, branches: &mut Branches<'t>, summary: &mut Summary<'t>) {
    let other_types = {
        let mut expectation = Expectation::default();
        let ruled_out = branches.iter().filter_map(Branch::wrong_type).filter(|it| expectation.add(it)).count();
        if ruled_out == branches.len() {
            expectation.impose_on(&mut whole);
            summary.findings.push(whole);
            return;
        }
        expectation.types
    };
    branches.retain(|branch| branch.wrong_type().is_none());
    if branches.len() > 1 {
        keep_closest(whole.failure.parent(), branches);
    }
    summary.fit += branches[0].summary.fit;
    let mut findings = match branches.len() {
        1 => branches.swap_remove(0).into_findings(),
        _ => join(whole, branches),
    };
    // Next to a constant or a pattern, the other types are as likely to have been meant.
    if let [finding] = &mut findings[..]
        && finding.depth == 0
        && (finding.is_wrong_value() || matches!(finding.kind(), ErrorKind::Pattern { .. } | ErrorKind::Format { .. }))
    {
        finding.also_allowed = finding.also_allowed.union(other_types);
    }
    summary.add(findings);
}

/// `owner` applies the subschema that has the alternatives.
fn keep_closest(owner: ApplicationRef<'_>, candidates: &mut Branches<'_>) {
    // A member that every candidate finds wrong, each expecting other constants, is a discriminator
    // with a bad value. The rest of the object then says too little about which was meant.
    let is_wrong_tag = |finding: &&Finding<'_>| finding.member.is_some() && finding.is_wrong_value();
    let most_right_tags = candidates.iter().map(|branch| branch.summary.fit.right_tags).max().unwrap_or(0);
    candidates.retain(|Branch { summary, .. }| {
        summary.fit.right_tags == most_right_tags || !summary.findings.iter().any(|finding| is_wrong_tag(&finding))
    });
    let distances: SmallVec<[_; 4]> = candidates.iter().map(|branch| distance(owner, branch)).collect();
    let (least, mut distances) = (distances.iter().min(), distances.iter());
    candidates.retain(|_| distances.next() == least);
}

/// How far a value is from a branch. Less is closer.
fn distance(owner: ApplicationRef<'_>, Branch { applied, summary }: &Branch<'_>) -> impl Ord + use<> {
    let findings = &summary.findings;
    let is_misspelling = |finding: &&Finding<'_>| {
        let has_lookalike = || match finding.depth {
            0 => finding.lookalike(&owner.trace.program.rules, owner.outcome.schema).is_some(),
            _ => finding.details.lookalike.is_some(),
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
    let required =
        only_required(&owner.trace.program.rules, applied.outcome.schema).map_or(0, |members| members.required);
    let begun = required.saturating_sub(findings.len());
    (Reverse(score), findings.len(), Reverse(deepest), wrong_types, Reverse(begun))
}

/// The findings for branches of which none stands out.
fn join<'t>(whole: Finding<'t>, tied: &mut Branches<'t>) -> Vec<Finding<'t>> {
    fn at_spot<'a, 't>(branch: &'a Branch<'t>, spot: u64) -> impl Iterator<Item = &'a Finding<'t>> {
        branch.summary.findings.iter().filter(move |other| other.spot == spot)
    }
    let mut common = Vec::new();
    for finding in &tied[0].summary.findings {
        let seen_from_owner = || {
            let mut copy = finding.clone();
            copy.see_through(tied[0].applied);
            copy
        };
        let mut expectation = Expectation::default();
        let add_only_finding = |branch| {
            let mut theirs = at_spot(branch, finding.spot);
            matches!((theirs.next(), theirs.next()), (Some(only), None) if expectation.add(only))
        };
        if tied.iter().all(|branch| at_spot(branch, finding.spot).any(|other| other.is_same(finding))) {
            common.push(seen_from_owner());
        } else if tied.iter().all(add_only_finding) {
            let mut joined = if finding.depth == 0 { whole.clone() } else { seen_from_owner() };
            expectation.impose_on(&mut joined);
            common.push(joined);
        }
    }
    if common.is_empty() {
        common.push(whole.caused_by(tied.drain(..)));
    }
    common
}
