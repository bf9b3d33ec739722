//! URIs, IRIs and references to them.

use fluent_uri::{Iri, IriRef, Uri, UriRef};

/// Whether `text` is a `URI` of [RFC 3986 §3]. It must have a scheme, and may have a fragment.
///
/// [RFC 3986 §3]: https://www.rfc-editor.org/rfc/rfc3986#section-3
pub fn is_uri(text: &str) -> bool {
    Uri::parse(text).is_ok()
}

/// Whether `text` is a `URI-reference` of [RFC 3986 §4.1]: a URI or a relative reference.
///
/// [RFC 3986 §4.1]: https://www.rfc-editor.org/rfc/rfc3986#section-4.1
pub fn is_uri_reference(text: &str) -> bool {
    UriRef::parse(text).is_ok()
}

/// Whether `text` is an `IRI` of [RFC 3987 §2.2], which extends [`is_uri`] beyond ASCII.
///
/// [RFC 3987 §2.2]: https://www.rfc-editor.org/rfc/rfc3987#section-2.2
pub fn is_iri(text: &str) -> bool {
    Iri::parse(text).is_ok()
}

/// Whether `text` is an `IRI-reference` of [RFC 3987 §2.2]: an IRI or a relative reference.
///
/// [RFC 3987 §2.2]: https://www.rfc-editor.org/rfc/rfc3987#section-2.2
pub fn is_iri_reference(text: &str) -> bool {
    IriRef::parse(text).is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::check;

    #[test]
    fn uri() {
        check(
            is_uri,
            &["x:", "https://u:p@[::1]:99999/a?b#c", "tag:x.org,2031:a%20b"],
            &["", "//x.org", "https://x.org:a", "https://x.org/%g0", "x:#a#b", "x:é"],
        );
    }

    #[test]
    fn uri_reference() {
        check(is_uri_reference, &["", "../a?b", "//x.org", "x:y"], &[":a", "a b", "é"]);
    }

    #[test]
    fn iri() {
        check(is_iri, &["https://é.example/ü#ß", "x:?\u{E000}"], &["é", "é:a", "x:\u{E000}", "x:\u{85}"]);
    }

    #[test]
    fn iri_reference() {
        check(is_iri_reference, &["", "../é#ü"], &["é ü", "é%"]);
    }
}
