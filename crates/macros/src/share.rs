//! Makes identical tests one, so that they get one function.

use std::collections::HashMap;

use plumbline::generated::{Outline, Test, TestId};

/// Each round finds at least the tests that are identical one level further from the leaves. Most need two or three.
const ROUNDS: usize = 8;

/// The tests, of which those that can be reached from the root differ from each other.
pub(crate) fn identical_tests(outline: &Outline) -> (Vec<Test>, TestId) {
    let mut tests = outline.tests.clone();
    let mut replacements = Replacements((0..tests.len()).map(TestId).collect());
    for _ in 0..ROUNDS {
        let mut known = HashMap::from([(Test::Always(true), TestId::PASS), (Test::Always(false), TestId::FAIL)]);
        let mut is_settled = true;
        for (position, test) in tests.iter_mut().enumerate().rev() {
            let id = TestId(position);
            if replacements.of(id) == id {
                for_each_part(test, |part| *part = replacements.of(*part));
                replacements.0[position] = simplify(test).unwrap_or_else(|| *known.entry(test.clone()).or_insert(id));
                is_settled &= replacements.0[position] == id;
            }
        }
        if is_settled {
            break;
        }
    }
    tests.iter_mut().for_each(|test| for_each_part(test, |part| *part = replacements.of(*part)));
    (tests, replacements.of(outline.root))
}

/// For each test, one that means the same.
struct Replacements(Vec<TestId>);

impl Replacements {
    fn of(&self, mut id: TestId) -> TestId {
        while self.0[id.0] != id {
            id = self.0[id.0];
        }
        id
    }
}

/// Drops the parts of a test that cannot matter, and gives the test that it comes down to, if there is one.
fn simplify(test: &mut Test) -> Option<TestId> {
    let only = |parts: &mut Vec<TestId>, neutral| {
        parts.retain(|&part| part != neutral);
        (parts.len() <= 1).then(|| parts.first().copied().unwrap_or(neutral))
    };
    match test {
        Test::All(parts) => only(parts, TestId::PASS),
        Test::Any(parts) | Test::One(parts) => only(parts, TestId::FAIL),
        Test::ByShape(plans) => {
            for (shapes, plan) in std::mem::take(plans) {
                match plans.iter_mut().find(|(_, other)| *other == plan) {
                    Some((others, _)) => *others |= shapes,
                    None => plans.push((shapes, plan)),
                }
            }
            plans.is_empty().then_some(TestId::FAIL)
        }
        Test::Items { prefix, rest } => (prefix.is_empty() && *rest == TestId::PASS).then_some(TestId::PASS),
        Test::Members { named, patterns, additional } if patterns.is_empty() => {
            named.retain(|(_, member)| member.is_required || member.value != *additional);
            (named.is_empty() && *additional == TestId::PASS).then_some(TestId::PASS)
        }
        _ => None,
    }
}

fn for_each_part(test: &mut Test, mut visit: impl FnMut(&mut TestId)) {
    match test {
        Test::Always(_)
        | Test::Delegated(_)
        | Test::Within { .. }
        | Test::Boolean(_)
        | Test::Among(_)
        | Test::Has(_) => {}
        Test::ByShape(plans) => plans.iter_mut().for_each(|(_, plan)| visit(plan)),
        Test::All(parts) | Test::Any(parts) | Test::One(parts) => parts.iter_mut().for_each(visit),
        Test::If { condition, then, otherwise } => [condition, then, otherwise].into_iter().for_each(visit),
        Test::Items { prefix, rest } => prefix.iter_mut().chain([rest]).for_each(visit),
        Test::Contains { item: part, .. } | Test::Keys(part) => visit(part),
        Test::Members { named, patterns, additional } => {
            named.iter_mut().for_each(|(_, member)| visit(&mut member.value));
            patterns.iter_mut().flat_map(|(key, value)| [key, value]).chain([additional]).for_each(visit);
        }
        Test::Select { cases, other, absent, .. } => cases.iter_mut().chain([other, absent]).for_each(visit),
    }
}
