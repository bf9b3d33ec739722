//! Email addresses.

use email_address::EmailAddress;

use crate::hostname::is_rfc1123_hostname;
use crate::idna2008;
use crate::ip::is_ipv4;
use crate::scan::strip_caseless;

/// In bytes, from RFC 5321 §4.5.3.1.1.
const MAX_LOCAL_PART_LEN: usize = 64;

/// Whether `text` is a `Mailbox` of [RFC 5321 §4.1.2].
///
/// The local part may be quoted and holds at most 64 bytes. The domain is a
/// [host name](is_rfc1123_hostname), or an IPv4 or IPv6 address in brackets.
///
/// Every draft uses this. Those before 2020-12 cite RFC 5322, whose grammar also admits addresses
/// such as `a@x=y`, to which no mail can be sent.
///
/// ```
/// # use plumbline_formats::is_email;
/// assert!(is_email("ada+bills@example.org"));
/// assert!(is_email(r#""Ada L."@[IPv6:2001:db8::25]"#));
/// assert!(!is_email("Ada <ada@example.org>"));
/// ```
///
/// [RFC 5321 §4.1.2]: https://www.rfc-editor.org/rfc/rfc5321#section-4.1.2
pub fn is_email(text: &str) -> bool {
    text.is_ascii() && is_idn_email(text)
}

/// Whether `text` is a `Mailbox` of [RFC 6531 §3.3], which extends [`is_email`] beyond ASCII.
///
/// A domain that is not ASCII is mapped by UTS #46, as it would be for delivery, before IDNA2008
/// is applied. So it may have capitals and need not be normalised.
///
/// [RFC 6531 §3.3]: https://www.rfc-editor.org/rfc/rfc6531#section-3.3
pub fn is_idn_email(text: &str) -> bool {
    // `EmailAddress::is_valid` allocates and allows `Ada <ada@example.org>`, so the halves are checked
    // apart. Only the local part can hold another `@`.
    text.rsplit_once('@').is_some_and(|(local_part, domain)| is_local_part(local_part) && is_mail_domain(domain))
}

/// Between quotes, `email_address` allows a tab, and refuses an empty string and an escaped space.
fn is_local_part(text: &str) -> bool {
    if !text.starts_with('"') {
        return EmailAddress::is_valid_local_part(text);
    }
    // In this copy each space is a `_`, which passes with or without a backslash.
    let mut buffer = [0; MAX_LOCAL_PART_LEN];
    let Some(copy) = buffer.get_mut(..text.len()) else { return false };
    copy.iter_mut().zip(text.bytes()).for_each(|(slot, byte)| *slot = if byte == b' ' { b'_' } else { byte });
    text == r#""""# || (!text.contains('\t') && str::from_utf8(copy).is_ok_and(EmailAddress::is_valid_local_part))
}

/// `EmailAddress::is_valid_domain` cannot serve. It allows `x_y` and any text in brackets, and it
/// measures an international label in UTF-8, where DNS measures its Punycode.
fn is_mail_domain(domain: &str) -> bool {
    match unbracket(domain) {
        // The grammar has room for other tags, but IANA has registered none.
        Some(literal) => is_ipv4(literal) || strip_caseless(literal, "IPv6:").is_some_and(is_ipv6_literal),
        None if domain.is_ascii() => is_rfc1123_hostname(domain),
        None => idna2008::is_name_once_mapped(domain),
    }
}

/// RFC 5321 §4.1.3 departs from RFC 4291: `::` stands for at least two of the eight groups, and
/// the numbers of a trailing IPv4 address may have leading zeros.
fn is_ipv6_literal(address: &str) -> bool {
    match address.split_once("::") {
        None => count_groups(address) == Some(8),
        Some((before, after)) => {
            let counts = count_groups(before).zip(count_groups(after));
            !before.contains('.') && counts.is_some_and(|(before, after)| before + after <= 6)
        }
    }
}

/// Counts 16-bit groups joined by colons. A trailing IPv4 address fills two.
fn count_groups(text: &str) -> Option<usize> {
    if text.is_empty() {
        return Some(0);
    }
    let is_group = |group: &str| (1..=4).contains(&group.len()) && group.bytes().all(|byte| byte.is_ascii_hexdigit());
    text.rsplit(':').try_fold(0, |count, part| match count {
        0 if is_ipv4(part) => Some(2),
        _ => is_group(part).then_some(count + 1),
    })
}

fn unbracket(text: &str) -> Option<&str> {
    text.strip_prefix('[')?.strip_suffix(']')
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::check;

    #[test]
    fn local_parts_are_atoms_or_quoted() {
        check(
            is_email,
            &["a@b", "a.b.c@x.org", "!#$%&'*+-/=?^_`{|}~@x.org", r#"""@x.org"#, r#""a @\"\\"@x.org"#],
            &[
                "a",
                "@x.org",
                "a.@x.org",
                "a..b@x.org",
                "a@b@x.org",
                "a(b)@x.org",
                "é@x.org",
                r#""a"b@x.org"#,
                r#""a\"@x.org"#,
                "\"a\tb\"@x.org",
            ],
        );
    }

    #[test]
    fn quotes_hold_spaces_but_no_tabs() {
        check(
            is_local_part,
            &[r#""""#, r#"" ""#, r#""a\ b""#, r#""\\ \ ""#],
            &["\"", "\"\t\"", "\"\\\t\"", r#""a" "#, r#""a\ "#, r"a\ b", "a b"],
        );
    }

    #[test]
    fn addresses_have_no_display_name() {
        check(is_email, &[r#""Ada <a"@x.org"#], &["Ada <a@x.org>", "<a@x.org>"]);
    }

    #[test]
    fn local_parts_hold_64_bytes() {
        let address = |letter: &str, count| letter.repeat(count) + "@x.org";
        check(is_idn_email, &[&address("a", 64), &address("é", 32)], &[&address("a", 65), &address("é", 33)]);
        let quoted = |count| format!(r#""{}"@x.org"#, " ".repeat(count));
        check(is_email, &[&quoted(62)], &[&quoted(63)]);
    }

    #[test]
    fn domains_are_host_names_or_addresses() {
        check(
            is_email,
            &["a@x-1.org", "a@[192.0.2.1]", "a@[192.0.2.001]", "a@[ipv6:2001:db8::1]"],
            &["a@", "a@x.org.", "a@-x.org", "a@x_y.org", "a@[192.0.2]", "a@[2001:db8::1]", "a@[tag:text]"],
        );
    }

    #[test]
    fn ipv6_literals_have_their_own_grammar() {
        check(
            is_ipv6_literal,
            &["::", "1:2:3:4:5:6:7:8", "1:2:3::6:7:8", "1:2:3:4:5:6:192.0.2.1", "1:2:3:4::192.0.2.01"],
            &[
                "",
                "1:2:3:4::6:7:8",
                "1:2:3:4:5::192.0.2.1",
                "192.0.2.1::",
                "::192.0.2.1:1",
                "1::2::3",
                ":::",
                "::12345",
            ],
        );
    }

    #[test]
    fn international_addresses() {
        check(
            is_idn_email,
            &["zoë@bücher.example", r#""zoë k"@x.org"#, "a@BÜCHER.example", "a@bu\u{308}cher.example"],
            &["zoë", "zoë.@x.org", r#""\ë"@x.org"#, "a@☃.example", "a@bücher..example"],
        );
        let address = |count| format!("a@{}.example", "ü".repeat(count));
        check(is_idn_email, &[&address(57)], &[&address(58)]);
    }
}
