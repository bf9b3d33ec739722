//! Host names.

use crate::idna2008;
use crate::scan::strip_caseless;

/// The 255 bytes that DNS allows, less the first label's length byte and the root label.
const MAX_NAME_LEN: usize = 253;
const MAX_LABEL_LEN: usize = 63;

/// Whether `text` is a host name of [RFC 1123 §2.1], with no regard for what `xn--` labels encode.
///
/// Labels hold letters, digits and inner hyphens, up to 63 each. The name holds up to 253
/// characters and has no trailing dot.
///
/// [RFC 1123 §2.1]: https://www.rfc-editor.org/rfc/rfc1123#section-2.1
pub fn is_rfc1123_hostname(text: &str) -> bool {
    text.len() <= MAX_NAME_LEN && text.as_bytes().split(|&byte| byte == b'.').all(is_label)
}

/// Whether `text` is a [host name](is_rfc1123_hostname) whose `xn--` labels, if any, are the
/// Punycode of a valid [internationalised name](is_idn_hostname), as in [RFC 5891 §4.4].
///
/// ```
/// # use plumbline_formats::is_hostname;
/// assert!(is_hostname("db-2.example.org"));
/// assert!(is_hostname("xn--bcher-kva.example"));
/// assert!(!is_hostname("xn--ls8h.example")); // IDNA2008 allows no emoji.
/// ```
///
/// [RFC 5891 §4.4]: https://www.rfc-editor.org/rfc/rfc5891#section-4.4
pub fn is_hostname(text: &str) -> bool {
    is_rfc1123_hostname(text) && (!has_punycode_label(text) || idna2008::is_name(text))
}

/// Whether `text` is a [host name](is_hostname), or an internationalised one as in
/// [RFC 5890 §2.3.2.3].
///
/// All of IDNA2008 applies: the code points and contextual rules of RFC 5892, the right-to-left
/// rule of RFC 5893, and the limits on length once encoded. Nothing is mapped first, so a label
/// that is not ASCII must be in lower case and in NFC. The ideographic and full-width full stops
/// also separate labels.
///
/// ```
/// # use plumbline_formats::is_idn_hostname;
/// assert!(is_idn_hostname("bücher.example"));
/// assert!(!is_idn_hostname("bÜcher.example"));
/// ```
///
/// [RFC 5890 §2.3.2.3]: https://www.rfc-editor.org/rfc/rfc5890#section-2.3.2.3
pub fn is_idn_hostname(text: &str) -> bool {
    if text.is_ascii() { is_hostname(text) } else { idna2008::is_name(text) }
}

fn is_label(label: &[u8]) -> bool {
    !matches!(label, [] | [b'-', ..] | [.., b'-'])
        && label.len() <= MAX_LABEL_LEN
        && label.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'-')
}

fn has_punycode_label(name: &str) -> bool {
    // Searching for the hyphens is much quicker than splitting, and rules out most names.
    name.contains("--") && name.split('.').any(|label| strip_caseless(label, "xn--").is_some())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::check;

    #[test]
    fn labels_are_letters_digits_and_inner_hyphens() {
        check(
            is_hostname,
            &["x", "3com.Example", "a-b.c", "r3--cdn.example"],
            &["", "x.", ".x", "x..y", "x-.y", "x.-y", "_x.y", "x y", "é.example"],
        );
    }

    #[test]
    fn lengths_are_limited() {
        check(
            is_hostname,
            &[&"x".repeat(63), &("x.".repeat(126) + "x")],
            &[&"x".repeat(64), &("x.".repeat(126) + "xy")],
        );
    }

    #[test]
    fn punycode_must_encode_a_valid_label() {
        check(
            is_hostname,
            &["www.xn--caf-dma.example", "XN--CAF-DMA", "r3--cdn.xn--caf-dma"],
            &["www.xn--n3h.example", "Xn--n3h", "xn--0", "xn--cafe-yvc"],
        );
    }

    #[test]
    fn rfc1123_does_not_read_punycode() {
        check(is_rfc1123_hostname, &["xn--n3h", "xn--0"], &["xn--"]);
    }

    #[test]
    fn international_names_include_ascii_ones() {
        check(is_idn_hostname, &["Example.org", "café.example", "xn--caf-dma.例え"], &["a_b", "xn--n3h", "a_b.café"]);
    }
}
