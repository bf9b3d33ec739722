//! The base encodings of RFC 4648.

use base64::engine::general_purpose::{GeneralPurpose, PAD, URL_SAFE, URL_SAFE_NO_PAD};
use base64::{Engine, alphabet};
use data_encoding::{BASE32, HEXUPPER_PERMISSIVE};

/// Decodes base64 as in [RFC 4648 §4], or returns `None` if `text` is not base64.
///
/// Padding is required. Since `contentEncoding` also cites MIME (RFC 2045), line breaks are
/// skipped and the unused bits of the last symbol need not be zero. Any other character outside
/// the alphabet is an error.
///
/// ```
/// # use plumbline_formats::decode_base64;
/// assert_eq!(decode_base64("cGx1\r\nbWI=").unwrap(), b"plumb");
/// assert_eq!(decode_base64("cGx1bWI"), None);
/// ```
///
/// [RFC 4648 §4]: https://www.rfc-editor.org/rfc/rfc4648#section-4
pub fn decode_base64(text: &str) -> Option<Vec<u8>> {
    const MIME: GeneralPurpose = GeneralPurpose::new(&alphabet::STANDARD, PAD.with_decode_allow_trailing_bits(true));
    // `base64` skips no line breaks. Most texts have none, and are decoded without a copy.
    MIME.decode(text)
        .or_else(|_| MIME.decode(text.split('\n').flat_map(|line| line.split('\r')).collect::<String>()))
        .ok()
}

/// Decodes the URL-safe base64 of [RFC 4648 §5], or returns `None` if `text` is not that.
///
/// Padding may be left off, as it is in JSON Web Tokens. Line breaks are errors, and the unused
/// bits of the last symbol must be zero.
///
/// [RFC 4648 §5]: https://www.rfc-editor.org/rfc/rfc4648#section-5
pub fn decode_base64url(text: &str) -> Option<Vec<u8>> {
    // `base64`'s mode for optional padding would also allow half of it, as in `YQ=`.
    let engine = if text.ends_with('=') { &URL_SAFE } else { &URL_SAFE_NO_PAD };
    engine.decode(text).ok()
}

/// Decodes base32 as in [RFC 4648 §6], in either case, or returns `None` if `text` is not base32.
///
/// Padding is required, line breaks are errors, and the unused bits of the last symbol must be
/// zero.
///
/// [RFC 4648 §6]: https://www.rfc-editor.org/rfc/rfc4648#section-6
pub fn decode_base32(text: &str) -> Option<Vec<u8>> {
    // `data_encoding` would read on past the padding, taking the rest for a second message.
    if text.trim_end_matches('=').contains('=') {
        return None;
    }
    BASE32.decode(text.to_ascii_uppercase().as_bytes()).ok()
}

/// Decodes base16 as in [RFC 4648 §8], in either case, or returns `None` if `text` is anything but
/// pairs of hexadecimal digits.
///
/// [RFC 4648 §8]: https://www.rfc-editor.org/rfc/rfc4648#section-8
pub fn decode_base16(text: &str) -> Option<Vec<u8>> {
    HEXUPPER_PERMISSIVE.decode(text.as_bytes()).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    type Decoder = fn(&str) -> Option<Vec<u8>>;

    #[track_caller]
    fn check(decode: Decoder, valid: &[(&str, &[u8])], invalid: &[&str]) {
        for &(text, bytes) in valid {
            assert_eq!(decode(text).as_deref(), Some(bytes), "{text:?}");
        }
        for text in invalid {
            assert_eq!(decode(text), None, "{text:?}");
        }
    }

    #[test]
    fn base64() {
        check(
            decode_base64,
            &[("", b""), ("+/8=", b"\xFB\xFF"), ("Y\nQ=\r\n=\n", b"a"), ("YR==", b"a")],
            &["YQ", "YQ=", "YQ===", "====", "YQ==YQ==", "-_8=", "Y Q==", "YQé"],
        );
    }

    #[test]
    fn base64url() {
        check(
            decode_base64url,
            &[("", b""), ("-_8=", b"\xFB\xFF"), ("-_8", b"\xFB\xFF")],
            &["+/8=", "Y", "YQ=", "YR", "YQ==YQ==", "YWJj\n"],
        );
    }

    #[test]
    fn base32() {
        check(
            decode_base32,
            &[("", b""), ("MFRGG===", b"abc"), ("mfrgg===", b"abc")],
            &["MFRGG", "MFRG1===", "MFRGH===", "ME======ME======"],
        );
    }

    #[test]
    fn base16() {
        check(decode_base16, &[("", b""), ("c0fFEE", b"\xC0\xFF\xEE")], &["c0f", "0xc0", "c0 ff", "c0=="]);
    }
}
