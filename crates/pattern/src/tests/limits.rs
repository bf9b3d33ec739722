//! Large and hostile patterns, and long texts.

use super::{LIMITS, Pattern, PatternLimits, check, pattern};
use crate::{Exhausted, Meter, derivative, is_ecma_regex};

/// `a` and `b` in no order.
fn noise(length: usize) -> String {
    let states =
        std::iter::successors(Some(1_u64), |state| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1)));
    states.take(length).map(|state| if state >> 63 == 0 { 'a' } else { 'b' }).collect()
}

#[test]
fn oversized_patterns_hit_a_limit_but_are_still_regexes() {
    let deep = format!("{}{}", "(".repeat(30_000), ")".repeat(30_000));
    for source in ["é".repeat(40_000), deep, r"\p{L}".repeat(2_000)] {
        assert!(Pattern::new(&source, LIMITS).unwrap_err().is_limit());
        assert!(is_ecma_regex(&source));
    }
}

#[test]
fn the_deepest_nesting_is_matched() {
    for (open, close) in [("(b|c?", ")+"), ("(?=b|c?", ")"), ("(b|c", "){0,2}a")] {
        check(&format!("^{}a{}", open.repeat(64), close.repeat(64)), &["a"], &["d"]);
    }
}

#[test]
fn large_counts_are_exact_at_their_bounds() {
    for (source, unit) in [("^.{70000,90000}$", "é"), ("^(?:ab|c){70000,90000}$", "ab")] {
        let pattern = pattern(source);
        for (count, expected) in [(1, false), (69_999, false), (70_000, true), (90_000, true), (90_001, false)] {
            assert_eq!(pattern.verdict(&unit.repeat(count)), Ok(expected), "/{source}/ × {count}");
        }
    }
}

#[test]
fn large_counts_cost_nothing_on_short_texts() {
    let hard = "a".repeat(100) + "!";
    check("^(?:a+ ?){1,500000}$", &["aa a"], &["", &hard]);
    check("^(?:a?b?){4000000000}$", &["", "abba"], &["c"]);
    check("(((a|aa){1000}){1000}){1000}", &[], &[&hard]);
    check("^((a{1,1000}){1,1000}){1,1000}$", &["aaa"], &[&hard]);
}

#[test]
fn regular_patterns_need_no_steps() {
    let limits = PatternLimits { backtracking_steps: 0, ..LIMITS };
    let pattern = Pattern::new("^(a+ ?)+$|!$", limits).unwrap();
    assert_eq!(pattern.verdict(&("a".repeat(10_000) + "?")), Ok(false));
    assert_eq!(pattern.verdict(&("a".repeat(10_000) + "!")), Ok(true));
}

#[test]
fn length_alone_exhausts_nothing() {
    let limits = PatternLimits { backtracking_steps: 100, ..LIMITS };
    let pattern = Pattern::new("^(?!.*--).+(?<!b)$", limits).unwrap();
    assert_eq!(pattern.verdict(&"a-".repeat(10_000)), Ok(true));
}

#[test]
fn runaway_backtracking_is_undecided() {
    let text = "a".repeat(5_000) + "!";
    for source in ["(?<=^)(?=(a+)+$)", r"(?=(a*)b\1)"] {
        assert_eq!(pattern(source).verdict(&text), Err(Exhausted::Backtracking), "/{source}/");
    }
}

#[test]
fn lookahead_needs_no_steps() {
    let limits = PatternLimits { backtracking_steps: 0, ..LIMITS };
    let many = "a".repeat(5_000);
    for (source, matching, other) in [
        ("^(?=(a+)+$)", "", "!"),
        ("^a(?!(a+)+$)", "!", ""),
        ("^(?:b|(?=.*!)(?!(a|aa)+!!).{1,9000})$", "!", "!!"),
        ("(?=a*b)", "b", "!"),
        ("^((?!a*b).)*$", "—", "b"),
    ] {
        let pattern = Pattern::new(source, limits).unwrap();
        for (end, expected) in [(matching, true), (other, false)] {
            let text = many.clone() + end;
            assert_eq!(pattern.verdict(&text), Ok(expected), "/{source}/ on …{end}");
            assert_eq!(derivative::decide(&pattern.tree.root, &text, &mut Meter(i64::MAX)), Some(expected));
        }
    }
}

#[test]
fn lookahead_with_too_many_states_is_decided_if_the_meter_allows() {
    let (pattern, text) = (pattern("^(?!(?:[ab]+)+a[ab]{40}c)"), noise(10_000));
    assert_eq!(pattern.verdict(&format!("{text}a{}c", "b".repeat(40))), Ok(false));
    assert_eq!(pattern.verdict(&text), Ok(true));
    let mut meter = Meter(2_000_000);
    assert!(pattern.is_match(&text, &mut meter).is_err() && meter.is_spent());
    assert!(meter.0 > -10_000, "it went on for {} steps", -meter.0);
}

#[test]
fn runaway_backtracking_is_decided_if_the_regular_part_fails() {
    check("(?<!b)^(a+)+$", &["aa"], &[&("a".repeat(100) + "!")]);
}

#[test]
fn ambiguous_counts_too_large_to_unroll_are_undecided() {
    let text = "aa ".repeat(20_001);
    assert_eq!(pattern("^(?:a+ ?){1,20000}$").verdict(&text), Err(Exhausted::Size));
}

#[test]
fn threads_agree_while_the_engine_changes_under_them() {
    let pattern = pattern("^(?:[a-z]+,)*$");
    std::thread::scope(|scope| {
        for (text, expected) in [("ab,cd,", true), ("ab,cd", false)] {
            let pattern = &pattern;
            scope.spawn(move || assert!((0..2_000).all(|_| pattern.verdict(text) == Ok(expected))));
        }
    });
}

#[test]
fn a_pattern_with_too_many_states_is_simulated_if_the_meter_allows() {
    let text = noise(100_000);
    let pattern = pattern("[ab]*a[ab]{40}c");
    assert_eq!(pattern.verdict(&format!("{text}a{}c", "b".repeat(40))), Ok(true));
    assert_eq!(pattern.verdict(&text), Ok(false));
    let mut meter = Meter(1000);
    assert!(pattern.is_match(&text, &mut meter).is_err() && meter.is_spent());
}
