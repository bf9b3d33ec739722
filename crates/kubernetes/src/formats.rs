//! The formats that the API server knows. Most are whatever a function of Go's library accepts, and so looser than
//! JSON Schema's of the same name.

use plumbline_core::Format;
use plumbline_formats as standard;

/// The format that we give to quantities, which OpenAPI files leave as any string.
pub(crate) const QUANTITY: &str = "k8s-quantity";

const FORMATS: &standard::Table = &[
    ("bsonobjectid", |text| is_hex(text, 24)),
    ("byte", |text| standard::decode_base64(&with_zero_padding_bits(text)).is_some()),
    ("cidr", |text| standard::is_ipv4_cidr(text) || standard::is_ipv6_cidr(text)),
    ("creditcard", is_credit_card),
    ("date", standard::is_date),
    ("date-time", standard::is_date_time),
    ("datetime", standard::is_date_time),
    ("duration", is_duration),
    ("email", is_email),
    ("hexcolor", |text| [3, 6].into_iter().any(|length| is_hex(text.strip_prefix('#').unwrap_or(text), length))),
    ("hostname", is_hostname),
    ("ipv4", |text| standard::is_ipv4(text) || standard::is_ipv6(text) && text.contains('.')),
    ("ipv6", standard::is_ipv6),
    ("isbn", |text| is_isbn10(text) || is_isbn13(text)),
    ("isbn10", is_isbn10),
    ("isbn13", is_isbn13),
    ("k8s-long-name", |text| text.len() <= 253 && text.split('.').all(is_lower_case_label)),
    ("k8s-short-name", |text| text.len() <= 63 && is_lower_case_label(text)),
    (QUANTITY, is_quantity),
    ("mac", is_mac),
    ("rgbcolor", is_rgb_color),
    ("ssn", is_ssn),
    ("uri", is_request_uri),
    ("uuid", |text| uuid_digits(text).is_some()),
    ("uuid3", |text| uuid_digits(text).is_some_and(|digits| digits[12] == b'3')),
    ("uuid4", |text| is_uuid_of_version(text, b'4')),
    ("uuid5", |text| is_uuid_of_version(text, b'5')),
];

/// They test nothing, but are no misspellings.
const UNTESTED: [&str; 7] = ["binary", "double", "float", "int-or-string", "int32", "int64", "password"];

pub(crate) fn all() -> impl Iterator<Item = Format> {
    standard::from_table(FORMATS).chain(UNTESTED.map(|name| Format::new(name, |_| true)))
}

fn is_hex(text: &str, length: usize) -> bool {
    text.len() == length && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Go's decoder passes over line ends, and over the spare bits of the last digit.
fn with_zero_padding_bits(text: &str) -> String {
    let mut text = text.replace(['\r', '\n'], "");
    if let Some(last) = text.find('=').and_then(|padding| padding.checked_sub(1))
        && matches!(text.as_bytes()[last], b'A'..=b'Z' | b'a'..=b'z' | b'0'..=b'9' | b'+' | b'/')
    {
        text.replace_range(last..=last, "A");
    }
    text
}

/// `500m`, `1.5Gi` or `1e3`.
fn is_quantity(text: &str) -> bool {
    const SUFFIXES: [&str; 16] = ["", "n", "u", "m", "k", "M", "G", "T", "P", "E", "Ki", "Mi", "Gi", "Ti", "Pi", "Ei"];
    let text = without_sign(text.trim());
    let (number, suffix) = text.split_at(text.bytes().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.')).count());
    let is_exponent = suffix.strip_prefix(['e', 'E']).map(without_sign).is_some_and(is_digits);
    is_digits(&number.replacen('.', "", 1)) && (is_exponent || SUFFIXES.contains(&suffix))
}

fn without_sign(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

/// Go's `1h30m`, or Scala's `22 ns`. The server asks only for one number with a unit, anywhere in the text.
fn is_duration(text: &str) -> bool {
    const UNITS: [&str; 11] = ["ns", "us", "µs", "μs", "ms", "s", "m", "h", "hr", "d", "w"];
    const UNIT_STEMS: [&str; 9] = ["nano", "micro", "milli", "sec", "min", "hour", "day", "wk", "week"];
    let starts_with_unit = |after_digit: &str| {
        let word = after_digit.trim_start_matches(['.', ' ']).split(|it: char| !it.is_alphabetic()).next();
        let word = word.unwrap_or_default().to_lowercase();
        UNITS.contains(&&*word) || UNIT_STEMS.iter().any(|stem| word.starts_with(stem))
    };
    without_sign(text) == "0" || text.split(|it: char| it.is_ascii_digit()).skip(1).any(starts_with_unit)
}

/// An address, which may be in angle brackets after a name.
fn is_email(text: &str) -> bool {
    let bracketed = text.trim().strip_suffix('>').and_then(|rest| rest.rsplit_once('<'));
    let address = bracketed.map_or(text.trim(), |(_, address)| address);
    // Any atoms will do for the domain, so it is tested as a local part is.
    let is_part = |part| standard::is_idn_email(&format!("{part}@example.com"));
    standard::is_idn_email(address)
        || address.rsplit_once('@').is_some_and(|(local, domain)| is_part(local) && is_part(domain))
}

fn is_hostname(text: &str) -> bool {
    let is_letter = |it: char| it.is_ascii_alphanumeric() || !it.is_ascii() && !it.is_whitespace();
    text.len() <= 255 && text.split('.').all(|label| label.len() <= 63 && is_label(label, is_letter))
}

fn is_lower_case_label(label: &str) -> bool {
    is_label(label, |it| matches!(it, 'a'..='z' | '0'..='9'))
}

fn is_label(label: &str, is_letter: impl Fn(char) -> bool + Copy) -> bool {
    label.starts_with(is_letter) && label.ends_with(is_letter) && label.chars().all(|it| it == '-' || is_letter(it))
}

/// An absolute URI or an absolute path. Go lets most characters go unescaped.
fn is_request_uri(text: &str) -> bool {
    let is_scheme = |scheme: &str| {
        scheme.starts_with(|it: char| it.is_ascii_alphabetic())
            && scheme.chars().all(|it| it.is_ascii_alphanumeric() || "+-.".contains(it))
    };
    let before_query = text.split('?').next().unwrap_or_default();
    let path = match before_query.split_once(':').filter(|(scheme, _)| is_scheme(scheme)) {
        Some((_, path)) => path,
        None if text.starts_with('/') || text == "*" => before_query,
        None => return false,
    };
    let authority = path.strip_prefix("//").and_then(|rest| rest.split('/').next()).unwrap_or_default();
    let mut escapes = path.split('%').skip(1).filter(|_| path.starts_with('/'));
    !text.contains(|it: char| it.is_ascii_control())
        && !authority.contains(' ')
        && escapes.all(|rest| rest.get(..2).is_some_and(|digits| is_hex(digits, 2)))
}

/// 6, 8 or 20 bytes, in pairs of digits between `:` or `-`, or in fours between `.`.
fn is_mac(text: &str) -> bool {
    [(':', 2), ('-', 2), ('.', 4)].into_iter().any(|(separator, digits)| {
        let mut groups = text.split(separator);
        matches!(groups.clone().count() * digits / 2, 6 | 8 | 20) && groups.all(|group| is_hex(group, digits))
    })
}

/// Each of the dashes may be left out.
fn uuid_digits(text: &str) -> Option<Vec<u8>> {
    let (mut digits, mut rest) = (Vec::new(), text);
    for length in [8, 4, 4, 4, 12] {
        let undashed = rest.strip_prefix('-').filter(|_| !digits.is_empty()).unwrap_or(rest);
        let (group, after) = undashed.split_at_checked(length).filter(|(group, _)| is_hex(group, length))?;
        digits.extend(group.bytes());
        rest = after;
    }
    rest.is_empty().then_some(digits)
}

fn is_uuid_of_version(text: &str, version: u8) -> bool {
    uuid_digits(text).is_some_and(|digits| digits[12] == version && b"89abAB".contains(&digits[16]))
}

fn is_isbn10(text: &str) -> bool {
    let digits = text.replace([' ', '-'], "");
    let value = |(digit, weight): (char, u32)| {
        Some(weight * if (digit, weight) == ('X', 10) { 10 } else { digit.to_digit(10)? })
    };
    digits.len() == 10 && digits.chars().zip(1..).map(value).sum::<Option<u32>>().is_some_and(|sum| sum % 11 == 0)
}

fn is_isbn13(text: &str) -> bool {
    let digits = text.replace([' ', '-'], "");
    let values = digits.chars().zip([1, 3].iter().cycle()).map(|(digit, weight)| Some(weight * digit.to_digit(10)?));
    digits.len() == 13 && values.sum::<Option<u32>>().is_some_and(|sum| sum % 10 == 0)
}

/// Digits that pass Luhn's check, with anything between them.
fn is_credit_card(text: &str) -> bool {
    let digits = Vec::from_iter(text.chars().rev().filter_map(|digit| digit.to_digit(10)));
    let values = digits.iter().zip([1, 2].iter().cycle()).map(|(digit, weight)| digit * weight);
    (13..=19).contains(&digits.len()) && values.map(|value| value / 10 + value % 10).sum::<u32>() % 10 == 0
}

fn is_ssn(text: &str) -> bool {
    text.split(['-', ' ']).map(|group| is_digits(group).then_some(group.len())).eq([3, 2, 4].map(Some))
}

fn is_rgb_color(text: &str) -> bool {
    let is_channel = |channel: &str| is_digits(channel) && channel.parse::<u8>().is_ok();
    let channels = text.strip_prefix("rgb(").and_then(|rest| rest.strip_suffix(')'));
    channels.is_some_and(|channels| channels.split(',').map(str::trim).map(is_channel).eq([true; 3]))
}
