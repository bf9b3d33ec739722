//! Tests the verification, by leaving out each rewrite in turn.
//!
//! The suite's instances are the judge: no broken migration that changes one of their verdicts may
//! get through. The verification does not see them.

use std::collections::BTreeMap;

use plumbline::Draft;
use plumbline_authoring::{Migrator, Refusal};

use super::Log;
use super::suite::Case;
use crate::parallel::parallel;

enum Outcome {
    CaughtByInstance,
    CaughtOtherwise,
    Escaped,
}

pub(super) fn run(cases: &[Case], log: &mut Log) {
    let oldest_and_newest = [Draft::Draft4, Draft::Draft2020];
    let jobs =
        cases.iter().filter(|case| case.is_self_contained).flat_map(|case| oldest_and_newest.map(|to| (case, to)));
    let jobs: Vec<_> = jobs.filter(|(case, to)| case.draft != *to).collect();
    let (mut by_instance, mut otherwise, mut escaped) = (BTreeMap::<_, usize>::new(), 0, 0);
    for ((case, to), outcomes) in jobs.iter().zip(parallel(&jobs, |&(case, to)| break_each_rewrite(case, to))) {
        for (rewrite, outcome) in outcomes {
            match outcome {
                Outcome::CaughtByInstance => *by_instance.entry(rewrite).or_default() += 1,
                Outcome::CaughtOtherwise => otherwise += 1,
                Outcome::Escaped => {
                    escaped += 1;
                    log.misses.push(format!("{} to {to}: not caught without the rewrite for {rewrite}", case.name));
                }
            }
        }
    }
    let caught: usize = by_instance.values().sum();
    println!(
        "Broken migrations: {caught} caught by an instance (over {} rewrites), {otherwise} by compiling, {escaped} not caught",
        by_instance.len()
    );
    log.misses.extend((caught == 0).then(|| "no broken migration was caught by an instance".to_owned()));
}

fn break_each_rewrite(case: &Case, to: Draft) -> Vec<(&'static str, Outcome)> {
    let (migrator, sources) = (Migrator::new(to, &case.options()), [case.source.clone()]);
    let is_sound = |migration| case.changes(&migration, to).1.is_empty();
    if !migrator.run(&sources).is_ok_and(is_sound) {
        return Vec::new();
    }
    let judge = |(rewrite, result): (_, Result<_, Refusal>)| match result {
        Ok(migration) => (!is_sound(migration)).then_some((rewrite, Outcome::Escaped)),
        Err(refusal) if refusal.to_string().contains("verification failed") => {
            Some((rewrite, Outcome::CaughtByInstance))
        }
        Err(_) => Some((rewrite, Outcome::CaughtOtherwise)),
    };
    migrator.run_broken(&sources).into_iter().filter_map(judge).collect()
}
