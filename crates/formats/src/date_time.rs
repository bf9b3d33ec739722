//! Dates and times of RFC 3339.
//!
//! `chrono` knows the calendar, the clock and offsets, but the fields are cut out here. Its parsers
//! allow more than the RFC (`2031-5-9`, a space for `T`, U+2212 for `-`) and are slower.

use chrono::{Datelike, FixedOffset, NaiveDate, NaiveTime, Timelike};

use crate::scan::{decimal, strip_digits};

/// Whether `text` is a `date-time` of [RFC 3339 §5.6]: a [date](is_date), `T` and a
/// [time](is_time).
///
/// A leap second must end a month in UTC. Any month will do, as future ones cannot be known.
///
/// ```
/// # use plumbline_formats::is_date_time;
/// assert!(is_date_time("2031-05-09T17:04:00.25+02:00"));
/// assert!(is_date_time("2017-01-01T08:59:60+09:00"));
/// assert!(!is_date_time("2031-05-09 17:04:00Z"));
/// ```
///
/// [RFC 3339 §5.6]: https://www.rfc-editor.org/rfc/rfc3339#section-5.6
pub fn is_date_time(text: &str) -> bool {
    let Some((date, rest)) = text.split_at_checked("YYYY-MM-DD".len()) else { return false };
    let time = rest.strip_prefix(['T', 't']).and_then(parse_time);
    let (Some(date), Some((time, offset))) = (parse_date(date), time) else { return false };
    let is_leap_second = time.nanosecond() > 0;
    !is_leap_second
        || date
            .and_time(time)
            .checked_sub_offset(offset)
            .is_some_and(|utc| utc.day() == u32::from(utc.num_days_in_month()))
}

/// Whether `text` is a `full-date` of [RFC 3339 §5.6] that the Gregorian calendar has.
///
/// [RFC 3339 §5.6]: https://www.rfc-editor.org/rfc/rfc3339#section-5.6
pub fn is_date(text: &str) -> bool {
    parse_date(text).is_some()
}

/// Whether `text` is a `full-time` of [RFC 3339 §5.6].
///
/// The offset is required, and second 60 is allowed only at 23:59 UTC.
///
/// [RFC 3339 §5.6]: https://www.rfc-editor.org/rfc/rfc3339#section-5.6
pub fn is_time(text: &str) -> bool {
    parse_time(text).is_some()
}

fn parse_date(text: &str) -> Option<NaiveDate> {
    let &[y1, y2, y3, y4, b'-', m1, m2, b'-', d1, d2] = text.as_bytes() else { return None };
    NaiveDate::from_ymd_opt(decimal(&[y1, y2, y3, y4])?, decimal(&[m1, m2])?, decimal(&[d1, d2])?)
}

/// Drops the fraction, so only a leap second has one: `chrono` holds it as second 59 and 1,000 ms.
fn parse_time(text: &str) -> Option<(NaiveTime, FixedOffset)> {
    let (clock, rest) = text.split_at_checked("hh:mm:ss".len())?;
    let &[h1, h2, b':', m1, m2, b':', s1, s2] = clock.as_bytes() else { return None };
    let (hour, minute) = (decimal(&[h1, h2])?, decimal(&[m1, m2])?);
    let offset = parse_offset(rest.strip_prefix('.').map_or(Some(rest), strip_digits)?)?;
    let time = match decimal(&[s1, s2])? {
        // `chrono` allows a leap second in any minute, and the RFC only at 23:59 UTC.
        60 => NaiveTime::from_hms_milli_opt(hour, minute, 59, 1000)
            .filter(|&time| ((time - offset).hour(), (time - offset).minute()) == (23, 59)),
        second => NaiveTime::from_hms_opt(hour, minute, second),
    };
    Some((time?, offset))
}

fn parse_offset(text: &str) -> Option<FixedOffset> {
    match *text.as_bytes() {
        [b'Z' | b'z'] => FixedOffset::east_opt(0),
        [sign @ (b'+' | b'-'), h1, h2, b':', m1 @ b'0'..=b'5', m2] => {
            let seconds = decimal::<i32>(&[h1, h2])? * 3600 + decimal::<i32>(&[m1, m2])? * 60;
            FixedOffset::east_opt(if sign == b'+' { seconds } else { -seconds })
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::check;

    #[test]
    fn dates_follow_the_calendar() {
        check(
            is_date,
            &["0000-02-29", "1996-02-29", "2000-02-29", "2031-09-30", "9999-12-31"],
            &["1900-02-29", "1997-02-29", "2031-09-31", "2031-13-09", "2031-00-09", "2031-05-00"],
        );
    }

    #[test]
    fn dates_have_one_shape() {
        check(
            is_date,
            &["2031-05-09"],
            &[
                "2031-5-9",
                "20310509",
                "2031/05/09",
                "+031-05-09",
                "2031-05-é",
                "2031-05-09T",
                "+2031-05-09",
                " 2031-05-09",
                "",
            ],
        );
    }

    #[test]
    fn times_need_seconds_and_an_offset() {
        check(
            is_time,
            &["00:00:00Z", "17:04:59z", "17:04:00.000000000001-23:59"],
            &[
                "17:04:00",
                "17:04Z",
                "17:04:00.Z",
                "17:04:00+0200",
                "17:04:00+24:00",
                "17:04:00+02:60",
                "24:04:00Z",
                "17:60:00Z",
                "17:04:0éZ",
            ],
        );
    }

    #[test]
    fn fractions_have_any_length_and_one_point() {
        check(
            is_time,
            &["17:04:00.5Z", &format!("17:04:00.{}+02:00", "9".repeat(1000))],
            &["17:04:00.5.5Z", "17:04:005Z", "17:04:00.55", "17:04:00.Z5", "17:04:00.5+02:000"],
        );
    }

    #[test]
    fn the_minus_sign_is_ascii() {
        check(is_time, &["17:04:00-02:00"], &["17:04:00\u{2212}02:00"]);
        check(is_date_time, &["2031-05-09T17:04:00.5-02:00"], &["2031-05-09T17:04:00.5\u{2212}02:00"]);
    }

    #[test]
    fn leap_seconds_end_the_utc_day() {
        check(
            is_time,
            &["23:59:60.5Z", "05:44:60+05:45", "18:59:60-05:00", "23:58:60+23:59"],
            &["12:00:60Z", "23:59:60+05:45", "05:44:60-05:45", "23:59:61Z"],
        );
    }

    #[test]
    fn date_times_join_both_with_a_t() {
        check(
            is_date_time,
            &["2031-05-09T17:04:00Z", "2031-05-09t17:04:00.5+02:00"],
            &["2031-05-09", "2031-05-09 17:04:00Z", "2031-02-29T17:04:00Z", "2031-05-0é17:04:00Z"],
        );
    }

    #[test]
    fn leap_seconds_end_the_utc_month() {
        check(
            is_date_time,
            &["2012-06-30T23:59:60Z", "2012-06-30T19:59:60-04:00", "2012-07-01T01:59:60+02:00"],
            &["2012-06-29T23:59:60Z", "2012-07-01T23:59:60Z", "2012-06-30T01:59:60+02:00"],
        );
        check(is_date_time, &["0000-01-01T00:00:60+00:01", "9999-12-31T23:59:60.9Z"], &["2012-06-30T23:58:60Z"]);
    }
}
