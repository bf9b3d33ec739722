//! When a pattern gets its table, and which texts the table decides.

use super::{Engines, Meter, check, pattern};

#[test]
fn a_busy_pattern_gets_a_table() {
    for source in ["^x-", "^(?:[a-z]+-)+y$", "^(?!y$).*$"] {
        let pattern = pattern(source);
        assert_eq!(pattern.verdict("x-y"), Ok(true));
        assert!(!pattern.table.is_built(), "/{source}/");
        assert!((0..2_000).all(|_| pattern.verdict("x-y") == Ok(true)));
        assert_eq!(pattern.table.decide("x-y"), Some(true), "/{source}/");
    }
}

#[test]
fn a_table_waits_for_a_meter_that_can_pay() {
    let pattern = pattern("^x-");
    assert!((0..2_000).all(|_| pattern.is_match("x-y", &mut Meter(100)) == Ok(true)));
    assert!(!pattern.table.is_built());
    assert_eq!(pattern.verdict("x-y"), Ok(true));
    assert!(pattern.table.is_built());
}

#[test]
fn a_character_is_decided_if_its_first_byte_tells() {
    let table = Engines::new("^.[^é]$").table;
    for (text, verdict) in [("語🦀", Some(true)), ("λ", Some(false)), ("aü", None), ("—a", None)] {
        assert_eq!(table.decide(text), verdict, "{text}");
    }
}

#[test]
fn characters_are_told_apart_where_their_first_byte_changes() {
    for last in [0x7F, 0xBF, 0x7FF, 0xFFF, 0xCFFF, 0xEFFF, 0xFFFF, 0x3_FFFF, 0xF_FFFF, 0x10_FFFE] {
        for end in [last - 1, last, last + 1] {
            let engines = Engines::new(&format!(r"^[\0-\u{{{end:x}}}]$"));
            for code_point in [last - 1, last, last + 1] {
                engines.assert_verdict(&char::from_u32(code_point).unwrap().to_string(), code_point <= end);
            }
        }
    }
}

#[test]
fn a_wide_range_of_counts_is_exact_at_its_bounds() {
    let [under, least, most, over] = [1, 2, 30, 31].map(|count| "a".repeat(count));
    check("^a{2,30}$", &[&least, &most], &[&under, &over]);
    check("^(?!a{2,30}$).{0,900}$", &[&under, &over], &[&least, &most]);
    assert_eq!(Engines::new("^a{2,30}$").table.decide(&most), Some(true));
}

#[test]
fn states_beyond_the_last_row_are_left_to_the_other_engines() {
    let engines = Engines::new("^(?:ab){200}$");
    assert_eq!(engines.table.decide(&"ab".repeat(100)), Some(false));
    assert_eq!(engines.table.decide(&"ab".repeat(200)), None);
    engines.assert_verdict(&"ab".repeat(200), true);
}
