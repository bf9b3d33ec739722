//! Durations of RFC 3339.

use crate::scan::{strip_caseless, strip_digits};

/// Whether `text` is a `duration` of [RFC 3339, appendix A].
///
/// That grammar is narrower than ISO 8601: amounts are whole and unsigned, weeks stand alone, and
/// neither the date nor the time may skip a unit. Like all ABNF, it ignores the case of letters.
///
/// ```
/// # use plumbline_formats::is_duration;
/// assert!(is_duration("P3DT4H0M10S"));
/// assert!(!is_duration("P3DT4H10S"));
/// ```
///
/// [RFC 3339, appendix A]: https://www.rfc-editor.org/rfc/rfc3339#appendix-A
pub fn is_duration(text: &str) -> bool {
    let Some(period) = strip_caseless(text, "P") else { return false };
    if strip_amount(period, "W") == Some("") {
        return true;
    }
    let after_date = strip_adjacent_amounts(period, ["Y", "M", "D"]);
    let after_time = strip_caseless(after_date.unwrap_or(period), "T")
        .and_then(|time| strip_adjacent_amounts(time, ["H", "M", "S"]));
    after_time.or(after_date) == Some("")
}

/// Strips the amounts of one or more units that follow each other in `units`.
fn strip_adjacent_amounts<'a>(text: &'a str, units: [&str; 3]) -> Option<&'a str> {
    let mut units = units.into_iter();
    let mut rest = units.find_map(|unit| strip_amount(text, unit))?;
    while let Some(after) = units.next().and_then(|unit| strip_amount(rest, unit)) {
        rest = after;
    }
    Some(rest)
}

fn strip_amount<'a>(text: &'a str, unit: &str) -> Option<&'a str> {
    strip_caseless(strip_digits(text)?, unit)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::check;

    #[test]
    fn units_are_adjacent_and_in_order() {
        check(
            is_duration,
            &["P7Y", "P7Y0M3D", "P5M3D", "P7YT9S", "PT8H5M", "PT5M9S", "p3dt8h"],
            &["P7Y3D", "PT8H9S", "P3D5M", "P3D3D", "P8H", "PT3D", "P3DT8HT9S"],
        );
    }

    #[test]
    fn weeks_stand_alone() {
        check(is_duration, &["P52W"], &["P6W3D", "P5M6W", "P6WT8H", "PT6W"]);
    }

    #[test]
    fn amounts_are_whole_and_present() {
        check(
            is_duration,
            &["P007D", "PT18446744073709551616S"],
            &["P", "PT", "P3DT", "PD", "P3", "3D", "P+3D", "PT1.5H", "P3é"],
        );
    }
}
