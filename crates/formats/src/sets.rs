//! The functions, as the values that dialects and options take.

use plumbline_core::{Encoding, Format};

/// Format names, each with its test.
#[doc(hidden)]
pub type Table = [(&'static str, fn(&str) -> bool)];

/// The formats of a table.
#[doc(hidden)]
pub fn from_table(table: &Table) -> impl Iterator<Item = Format> {
    table.iter().map(|&(name, accepts)| Format::new(name, accepts))
}

/// `ipv4-cidr` and `ipv6-cidr`, which no draft defines. Pass them to
/// [`Options::formats`](plumbline_core::Options::formats).
pub fn cidr() -> impl Iterator<Item = Format> {
    from_table(&[("ipv4-cidr", crate::is_ipv4_cidr), ("ipv6-cidr", crate::is_ipv6_cidr)])
}

/// `base64`, `base64url`, `base32` and `base16`.
pub fn encodings() -> impl Iterator<Item = Encoding> {
    [
        Encoding::new("base64", crate::decode_base64),
        Encoding::new("base64url", crate::decode_base64url),
        Encoding::new("base32", crate::decode_base32),
        Encoding::new("base16", crate::decode_base16),
    ]
    .into_iter()
}
