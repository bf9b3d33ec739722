//! IP addresses and networks.

use std::net::{Ipv4Addr, Ipv6Addr};

use ipnet::{Ipv4Net, Ipv6Net};

use crate::scan::{decimal, strip_integer};

/// Whether `text` is a `dotted-quad` of [RFC 2673 §3.2]: four decimal numbers up to 255.
///
/// Unlike [`std::net::Ipv4Addr`], that grammar allows leading zeros, up to three digits in all.
/// Beware that some software reads such numbers as octal.
///
/// [RFC 2673 §3.2]: https://www.rfc-editor.org/rfc/rfc2673#section-3.2
pub fn is_ipv4(text: &str) -> bool {
    parse_ipv4(text).is_some()
}

/// Whether `text` is an IPv6 address as in [RFC 4291 §2.2], with no zone and no brackets.
///
/// [RFC 4291 §2.2]: https://www.rfc-editor.org/rfc/rfc4291#section-2.2
pub fn is_ipv6(text: &str) -> bool {
    text.parse::<Ipv6Addr>().is_ok()
}

/// Whether `text` is an [IPv4 address](is_ipv4), `/` and a prefix length up to 32, as in
/// [RFC 4632 §3.1]. Bits after the prefix may be set.
///
/// ```
/// # use plumbline_formats::is_ipv4_cidr;
/// assert!(is_ipv4_cidr("198.51.100.7/24"));
/// assert!(!is_ipv4_cidr("198.51.100.7"));
/// ```
///
/// [RFC 4632 §3.1]: https://www.rfc-editor.org/rfc/rfc4632#section-3.1
pub fn is_ipv4_cidr(text: &str) -> bool {
    // `Ipv4Net`'s own parser refuses the leading zeros that a `dotted-quad` may have.
    split_cidr(text).and_then(|(address, length)| Ipv4Net::new(parse_ipv4(address)?, length).ok()).is_some()
}

/// Whether `text` is an [IPv6 address](is_ipv6), `/` and a prefix length up to 128, as in
/// [RFC 4291 §2.3]. Bits after the prefix may be set.
///
/// [RFC 4291 §2.3]: https://www.rfc-editor.org/rfc/rfc4291#section-2.3
pub fn is_ipv6_cidr(text: &str) -> bool {
    split_cidr(text).is_some() && text.parse::<Ipv6Net>().is_ok()
}

/// Splits off a prefix length that has no leading zero, which `ipnet` would allow.
fn split_cidr(text: &str) -> Option<(&str, u8)> {
    let (address, length) = text.split_once('/').filter(|(_, length)| strip_integer(length) == Some(""))?;
    Some((address, decimal(length.as_bytes())?))
}

fn parse_ipv4(text: &str) -> Option<Ipv4Addr> {
    let mut parts = text.as_bytes().split(|&byte| byte == b'.');
    let mut octet = || parts.next().filter(|digits| digits.len() <= 3).and_then(decimal);
    let address = Ipv4Addr::new(octet()?, octet()?, octet()?, octet()?);
    parts.next().is_none().then_some(address)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::check;

    #[test]
    fn ipv4() {
        check(
            is_ipv4,
            &["192.0.2.255", "0.0.0.1", "192.000.002.010"],
            &["192.0.2", "192.0.2.1.1", "192.0.2.256", "192.0.2.0001", "192.0.2.+1", "192.0.2."],
        );
    }

    #[test]
    fn ipv6() {
        check(
            is_ipv6,
            &["2001:DB8::a", "1:2:3:4:5:6:7::", "64:ff9b::192.0.2.1"],
            &["2001:db8", "1::2::3", "1:2:3:4::5:6:7:8", "::00001", "fe80::1%1"],
        );
    }

    #[test]
    fn ipv4_cidr() {
        check(
            is_ipv4_cidr,
            &["0.0.0.0/0", "192.0.2.1/32", "192.000.002.010/24"],
            &["192.0.2.0/", "192.0.2.0/33", "192.0.2.0/08", "192.0.2.0/+8", "192.0.2/24", "::/0"],
        );
    }

    #[test]
    fn ipv6_cidr() {
        check(
            is_ipv6_cidr,
            &["::/0", "2001:db8::1/128"],
            &[
                "2001:db8::",
                "::/129",
                "::/08",
                "::/064",
                "::192.0.2.01/8",
                "1:2:3:4::5:6:7:8/8",
                "::/65536",
                "::/8/8",
                "192.0.2.0/24",
            ],
        );
    }
}
