//! Dates and times of RFC 3339.

use crate::scan::{decimal, strip_digits};

const MINUTES_PER_DAY: i32 = 24 * 60;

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
    let time = rest.strip_prefix(['T', 't']).and_then(Time::parse);
    let (Some(date), Some(time)) = (Date::parse(date), time) else { return false };
    match time {
        Time::Ordinary => true,
        Time::LeapSecond => date.day == date.days_in_month,
        Time::LeapSecondOfPreviousDay => date.day == 1,
    }
}

/// Whether `text` is a `full-date` of [RFC 3339 §5.6] that the Gregorian calendar has.
///
/// [RFC 3339 §5.6]: https://www.rfc-editor.org/rfc/rfc3339#section-5.6
pub fn is_date(text: &str) -> bool {
    Date::parse(text).is_some()
}

/// Whether `text` is a `full-time` of [RFC 3339 §5.6].
///
/// The offset is required, and second 60 is allowed only at 23:59 UTC.
///
/// [RFC 3339 §5.6]: https://www.rfc-editor.org/rfc/rfc3339#section-5.6
pub fn is_time(text: &str) -> bool {
    Time::parse(text).is_some()
}

/// As much of a valid date as it takes to place a leap second.
struct Date {
    day: u16,
    days_in_month: u16,
}

impl Date {
    fn parse(text: &str) -> Option<Self> {
        let &[y1, y2, y3, y4, b'-', m1, m2, b'-', d1, d2] = text.as_bytes() else { return None };
        let year = decimal(&[y1, y2, y3, y4])?;
        let days_in_month = match decimal(&[m1, m2])? {
            1 | 3 | 5 | 7 | 8 | 10 | 12 => 31,
            4 | 6 | 9 | 11 => 30,
            2 if is_leap_year(year) => 29,
            2 => 28,
            _ => return None,
        };
        let day = decimal(&[d1, d2])?;
        (1..=days_in_month).contains(&day).then_some(Self { day, days_in_month })
    }
}

fn is_leap_year(year: u16) -> bool {
    year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400))
}

/// A valid time, by what it asks of its date.
enum Time {
    Ordinary,
    LeapSecond,
    /// East of Greenwich, the last second of a UTC day falls on the next local one.
    LeapSecondOfPreviousDay,
}

impl Time {
    fn parse(text: &str) -> Option<Self> {
        let (clock, mut rest) = text.split_at_checked("hh:mm:ss".len())?;
        let &[ref hour_and_minute @ .., b':', s1, s2] = clock.as_bytes() else { return None };
        if let Some(fraction) = rest.strip_prefix('.') {
            rest = strip_digits(fraction)?;
        }
        let utc_minute = minutes(hour_and_minute)? - offset_minutes(rest)?;
        match decimal(&[s1, s2])? {
            0..60 => Some(Self::Ordinary),
            60 if utc_minute == MINUTES_PER_DAY - 1 => Some(Self::LeapSecond),
            60 if utc_minute == -1 => Some(Self::LeapSecondOfPreviousDay),
            _ => None,
        }
    }
}

fn offset_minutes(offset: &str) -> Option<i32> {
    match offset.as_bytes() {
        b"Z" | b"z" => Some(0),
        [b'+', ahead @ ..] => minutes(ahead),
        [b'-', behind @ ..] => Some(-minutes(behind)?),
        _ => None,
    }
}

/// Reads `hh:mm` as a number of minutes.
fn minutes(hour_and_minute: &[u8]) -> Option<i32> {
    let &[h1, h2, b':', m1, m2] = hour_and_minute else { return None };
    let (hour, minute) = (decimal(&[h1, h2])?, decimal(&[m1, m2])?);
    (hour < 24 && minute < 60).then(|| i32::from(hour * 60 + minute))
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
            &["2031-5-9", "20310509", "2031/05/09", "+031-05-09", "2031-05-é", "2031-05-09T"],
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
                "24:04:00Z",
                "17:60:00Z",
                "17:04:0éZ",
            ],
        );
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
    }
}
