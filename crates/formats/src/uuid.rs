//! UUIDs.

const SHAPE: &[u8; 36] = b"xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx";

/// Whether `text` is a `UUID` of [RFC 4122 §3], in either case and of any version or variant.
///
/// The hyphens are required. Braces and the `urn:uuid:` prefix are not allowed.
///
/// [RFC 4122 §3]: https://www.rfc-editor.org/rfc/rfc4122#section-3
pub fn is_uuid(text: &str) -> bool {
    text.len() == SHAPE.len()
        && text.bytes().zip(SHAPE).all(|(byte, &expected)| match expected {
            b'x' => byte.is_ascii_hexdigit(),
            _ => byte == expected,
        })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::check;

    #[test]
    fn only_the_hyphenated_form() {
        check(
            is_uuid,
            &["0b7e5c1a-64f2-4d39-A8C0-5E91D2F7B346", "ffffffff-ffff-ffff-ffff-ffffffffffff"],
            &[
                "0b7e5c1a64f24d39a8c05e91d2f7b346",
                "{0b7e5c1a-64f2-4d39-a8c0-5e91d2f7b346}",
                "0b7e5c1a-64f2-4d39-a8c05-e91d2f7b346",
                "0b7e5c1a-64f2-4d39-a8c0-5e91d2f7b34x",
                "0b7e5c1a-64f2-4d39-a8c0-5e91d2f7b34",
            ],
        );
    }
}
