//! Timestamps and durations.

use chrono::{DateTime, Datelike, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Timelike};

use super::{Called, Library};
use crate::cel::meter::{Meter, Stop};
use crate::cel::value::Value;

type Timestamp = DateTime<FixedOffset>;

pub(in crate::cel) const NAMED_TIME_ZONE: &str = "only `UTC` and offsets such as `+02:00` are supported as time zones";

const MILLISECOND: i64 = 1_000_000;
const SECOND: i64 = 1000 * MILLISECOND;
const MINUTE: i64 = 60 * SECOND;
const HOUR: i64 = 60 * MINUTE;

/// The units of `format: duration`: their abbreviations, the start of their full names, and their nanoseconds.
const UNITS: [(&[&str], &str, i64); 8] = [
    (&["ns"], "nano", 1),
    (&["us", "µs"], "micro", 1000),
    (&["ms"], "milli", MILLISECOND),
    (&["s"], "sec", SECOND),
    (&["m"], "min", MINUTE),
    (&["h", "hr"], "hour", HOUR),
    (&["d"], "day", 24 * HOUR),
    (&["w", "wk"], "week", 7 * 24 * HOUR),
];

#[rustfmt::skip]
pub(super) const LIBRARY: Library = Library {
    signatures: &[
        "duration(_)", "timestamp(_)", "_.getFullYear()", "_.getFullYear(_)", "_.getMonth()", "_.getMonth(_)",
        "_.getDate()", "_.getDate(_)", "_.getDayOfMonth()", "_.getDayOfMonth(_)", "_.getDayOfWeek()",
        "_.getDayOfWeek(_)", "_.getDayOfYear()", "_.getDayOfYear(_)", "_.getHours()", "_.getHours(_)", "_.getMinutes()",
        "_.getMinutes(_)", "_.getSeconds()", "_.getSeconds(_)", "_.getMilliseconds()", "_.getMilliseconds(_)",
    ],
    call,
};

fn call<'a>(name: &str, args: &[Value<'a>], _: &mut Meter<'_>) -> Called<'a> {
    use Value::{Duration, Int, String, Timestamp};
    let invalid = || Stop::Failed(format!("invalid {name}"));
    Ok(Some(match (name, args) {
        ("duration", [same @ Duration(_)]) | ("timestamp", [same @ Timestamp(_)]) => same.clone(),
        ("duration", [String(text)]) => Duration(parse_duration(text).ok_or_else(invalid)?),
        ("timestamp", [String(text)]) => Timestamp(parse_timestamp(text).ok_or_else(invalid)?),
        ("timestamp", &[Int(seconds)]) => {
            Timestamp(DateTime::from_timestamp(seconds, 0).and_then(|it| in_range(it.into())).ok_or_else(invalid)?)
        }
        ("getHours", [Duration(nanoseconds)]) => Int(nanoseconds / HOUR),
        ("getMinutes", [Duration(nanoseconds)]) => Int(nanoseconds / MINUTE),
        ("getSeconds", [Duration(nanoseconds)]) => Int(nanoseconds / SECOND),
        ("getMilliseconds", [Duration(nanoseconds)]) => Int(nanoseconds / MILLISECOND),
        (_, [Timestamp(time)]) => return Ok(part(name, time.naive_utc())),
        (_, [Timestamp(time), String(zone)]) => {
            let zone = time_zone(zone).ok_or_else(|| Stop::Unsupported(NAMED_TIME_ZONE.to_owned()))?;
            return Ok(part(name, time.with_timezone(&zone).naive_local()));
        }
        _ => return Ok(None),
    }))
}

fn part<'a>(getter: &str, time: NaiveDateTime) -> Option<Value<'a>> {
    Some(Value::Int(match getter {
        "getFullYear" => time.year().into(),
        "getMonth" => time.month0().into(),
        "getDate" => time.day().into(),
        "getDayOfMonth" => time.day0().into(),
        "getDayOfWeek" => time.weekday().num_days_from_sunday().into(),
        "getDayOfYear" => time.ordinal0().into(),
        "getHours" => time.hour().into(),
        "getMinutes" => time.minute().into(),
        "getSeconds" => time.second().into(),
        "getMilliseconds" => i64::from(time.nanosecond()) / MILLISECOND,
        _ => return None,
    }))
}

pub(in crate::cel) fn time_zone(name: &str) -> Option<FixedOffset> {
    match name {
        "" | "UTC" => FixedOffset::east_opt(0),
        _ => name.parse().or_else(|_| format!("+{name}").parse()).ok(),
    }
}

fn in_range(time: Timestamp) -> Option<Timestamp> {
    (1..=9999).contains(&time.naive_utc().year()).then_some(time)
}

pub(in crate::cel) fn shift(time: Timestamp, nanoseconds: i64) -> Option<Timestamp> {
    in_range(time.checked_add_signed(TimeDelta::nanoseconds(nanoseconds))?)
}

fn parse_timestamp(text: &str) -> Option<Timestamp> {
    in_range(DateTime::parse_from_rfc3339(text).ok().filter(|_| !text.contains([' ', 't', 'z']))?)
}

/// `format: date-time`, in which a time with no zone is in UTC.
pub(in crate::cel) fn parse_date_time(text: &str) -> Option<Timestamp> {
    DateTime::parse_from_rfc3339(text).ok().or_else(|| in_range(text.parse::<NaiveDateTime>().ok()?.and_utc().into()))
}

/// `format: date`.
pub(in crate::cel) fn parse_date(text: &str) -> Option<Timestamp> {
    let date = text.parse::<NaiveDate>().ok().filter(|date| (0..=9999).contains(&date.year()))?;
    Some(date.and_time(NaiveTime::MIN).and_utc().into())
}

/// Splits a text where its characters stop passing `test`.
fn split_while(text: &str, test: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|it| !test(it)).unwrap_or(text.len()))
}

/// A duration as Go writes it, such as `-1h30.5m`, in nanoseconds.
fn parse_duration(text: &str) -> Option<i64> {
    let mut rest = text.strip_prefix(['-', '+']).unwrap_or(text);
    if matches!(rest, "" | "0") {
        return rest.parse().ok();
    }
    let mut total = 0_i128;
    while !rest.is_empty() {
        let (number, unit);
        (number, rest) = split_while(rest, |it| it.is_ascii_digit() || it == '.');
        (unit, rest) = split_while(rest, |it| !it.is_ascii_digit() && it != '.');
        let unit = match unit {
            "ns" => 1,
            "us" | "µs" | "μs" => 1000,
            "ms" => MILLISECOND,
            "s" => SECOND,
            "m" => MINUTE,
            "h" => HOUR,
            _ => return None,
        };
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        if matches!(number, "" | ".") || fraction.contains('.') {
            return None;
        }
        let fraction = fraction.bytes().rfold(0, |below, digit| (below + i64::from(digit - b'0') * unit) / 10);
        let whole: u64 = if whole.is_empty() { 0 } else { whole.parse().ok()? };
        total = total.checked_add(i128::from(whole) * i128::from(unit) + i128::from(fraction))?;
    }
    (if text.starts_with('-') { -total } else { total }).try_into().ok()
}

/// `format: duration`, which also takes days, weeks and words, as in `2d` and `1 hour 30 minutes`.
pub(in crate::cel) fn parse_duration_format(text: &str) -> Option<i64> {
    parse_duration(text).or_else(|| {
        let (mut total, mut rest) = (None, text);
        while let Some(start) = rest.find(|it: char| it.is_ascii_digit()) {
            let (number, word);
            (number, rest) = split_while(&rest[start..], |it| it.is_ascii_digit());
            (word, rest) = split_while(rest.trim_start(), char::is_alphabetic);
            let word = word.to_lowercase();
            if let Some((.., unit)) =
                UNITS.iter().find(|(short, long, _)| short.contains(&&*word) || word.starts_with(long))
            {
                total = Some(number.parse::<i64>().ok()?.checked_mul(*unit)?.checked_add(total.unwrap_or(0))?);
            }
        }
        total
    })
}

pub(super) fn format_duration(nanoseconds: i64) -> String {
    format!("{}s", nanoseconds as f64 / SECOND as f64)
}

pub(super) fn format_timestamp(time: Timestamp) -> String {
    let fraction = format!(".{:09}", time.nanosecond());
    let zone = if time.offset().local_minus_utc() == 0 { "Z".to_owned() } else { time.offset().to_string() };
    format!("{}{}{zone}", time.format("%Y-%m-%dT%H:%M:%S"), fraction.trim_end_matches('0').trim_end_matches('.'))
}
