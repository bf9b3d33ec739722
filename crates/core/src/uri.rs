//! URI references, read as leniently as published schemas need.

use std::borrow::Cow;
use std::ops::Range;

use fluent_uri::{Uri, UriRef};
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

/// The base URI of a schema that was given none.
pub(crate) const DEFAULT_BASE: &str = "json-schema:///";

const NOT_IN_FRAGMENT: AsciiSet = {
    let (mut set, mut rest) = (CONTROLS.add(b' '), b"\"#%<>[\\]^`{|}".as_slice());
    while let [first, others @ ..] = rest {
        (set, rest) = (set.add(*first), others);
    }
    set
};

/// What to escape in a reference, least first: brackets, and then percent signs too, may be meant as themselves.
static ESCAPED_IN_TURN: [AsciiSet; 3] =
    [NOT_IN_FRAGMENT.remove(b'%').remove(b'[').remove(b']'), NOT_IN_FRAGMENT.remove(b'%'), NOT_IN_FRAGMENT];

/// A URI without its fragment, absolute and normalised, as documents are known by.
pub fn absolute(uri: &str) -> Option<String> {
    resolve(DEFAULT_BASE, split_fragment(uri).0)
}

/// A reference's address, and its fragment without the `#`.
pub fn split_fragment(reference: &str) -> (&str, &str) {
    reference.split_once('#').unwrap_or((reference, ""))
}

/// Resolves a reference that has no fragment, and normalises the result.
pub fn resolve(base: &str, reference: &str) -> Option<String> {
    let mut spellings = ESCAPED_IN_TURN.iter().map(|escaped| escape(reference, escaped));
    let spelling;
    let reference = match UriRef::parse(reference) {
        Ok(strict) if !strict.has_fragment() => strict,
        _ => {
            spelling = spellings.find(|spelling| UriRef::parse(&**spelling).is_ok())?;
            UriRef::parse(&*spelling).ok()?
        }
    };
    if reference.has_scheme() {
        return Some(reference.normalize().into_string());
    }
    match reference.resolve_against(&Uri::parse(base).ok()?) {
        Ok(resolved) => Some(resolved.normalize().into_string()),
        // The library refuses a base such as a URN, for which RFC 3986 still merges the paths.
        Err(_) => {
            let kept = base.rfind('/').or_else(|| base.find(':'))?;
            Some(Uri::parse(format!("{}{reference}", &base[..=kept])).ok()?.normalize().into_string())
        }
    }
}

/// Percent-encodes a reference. The brackets around an IPv6 address stay, whatever becomes of those in its query.
fn escape<'a>(reference: &'a str, escaped: &'static AsciiSet) -> Cow<'a, str> {
    let encode = |part| utf8_percent_encode(part, escaped);
    let literal = authority(reference).and_then(|Range { start, end }| {
        let host = reference[start..end].rfind('@').map_or(start, |at| start + at + 1);
        Some(host..host + reference[host..end].strip_prefix('[')?.find(']')? + 2)
    });
    match literal {
        Some(Range { start, end }) => {
            format!("{}{}{}", encode(&reference[..start]), &reference[start..end], encode(&reference[end..])).into()
        }
        None => encode(reference).into(),
    }
}

/// Where a reference's authority is: its credentials, host and port.
fn authority(reference: &str) -> Option<Range<usize>> {
    let (scheme, rest) = reference.split_once("//")?;
    let has_authority = scheme.is_empty() || scheme.ends_with(':') && !scheme.contains(['/', '?']);
    let start = scheme.len() + "//".len();
    has_authority.then(|| start..start + rest.find(['/', '?', '#']).unwrap_or(rest.len()))
}

/// Where a URL's `user:password@` is. In HTTP a user with no password counts too, since it is often a token.
///
/// The URL need not be valid, as errors quote those that are not.
pub fn credentials(url: &str) -> Option<Range<usize>> {
    let Range { start, end } = authority(url)?;
    let has_bad_port = || {
        let port = url[start..end].split_once(':').filter(|(host, _)| !host.starts_with('['));
        port.is_some_and(|(_, port)| !port.bytes().all(|byte| byte.is_ascii_digit()))
    };
    // A password with a raw `/`, `?` or `#` ends the authority early, and its start looks like a port.
    let at = url[start..end].rfind('@').or_else(|| url[start..].rfind('@').filter(|_| has_bad_port()))?;
    let is_http = ["http://", "https://"].iter().any(|scheme| url[..start].to_ascii_lowercase().ends_with(scheme));
    (is_http || url[start..start + at].contains(':')).then(|| start..start + at + 1)
}

/// A URL as it may be shown, stored or handed on.
pub fn without_credentials(url: &str) -> Cow<'_, str> {
    credentials(url).map_or(url.into(), |secret| [&url[..secret.start], &url[secret.end..]].concat().into())
}

/// A document's URI for a message. One that has no base URI is shown as it was written.
pub(crate) fn shown(uri: &str) -> Cow<'_, str> {
    without_credentials(uri.strip_prefix(DEFAULT_BASE).unwrap_or(uri))
}

/// Whether two meta-schema URIs differ at most in `http` or `https`, and in a final `#`.
pub(crate) fn same_but_for_spelling(left: &str, right: &str) -> bool {
    fn essence(uri: &str) -> &str {
        let uri = uri.strip_suffix('#').unwrap_or(uri);
        uri.strip_prefix("https://").or_else(|| uri.strip_prefix("http://")).unwrap_or(uri)
    }
    essence(left) == essence(right)
}

/// A JSON Pointer as the fragment of a URI.
pub fn encode_fragment(pointer: &str) -> Cow<'_, str> {
    utf8_percent_encode(pointer, &NOT_IN_FRAGMENT).into()
}

/// Decodes percent escapes. A `%` that starts none stands for itself.
pub fn decode_fragment(fragment: &str) -> Cow<'_, str> {
    // Most have no escape, and looking for one is several times as quick as decoding.
    if !fragment.contains('%') {
        return fragment.into();
    }
    percent_decode_str(fragment).decode_utf8().unwrap_or(fragment.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn resolves_what_people_write() {
        for (base, reference, resolved) in [
            ("https://example.com/a/b.json", "../c d.json", "https://example.com/c%20d.json"),
            ("https://example.com/a/b.json", "HTTP://Example.com:80/%7Ex", "http://example.com/~x"),
            ("file:///tmp/a.json", "größe[1].json", "file:///tmp/gr%C3%B6%C3%9Fe%5B1%5D.json"),
            ("urn:example:a", "b.json", "urn:b.json"),
            ("http://[::1]/a", "b", "http://[::1]/b"),
            ("http://[::1]/a", "http://u:[p]@[::1]:8/b?filter[x]=1", "http://u:%5Bp%5D@[::1]:8/b?filter%5Bx%5D=1"),
        ] {
            assert_eq!(resolve(base, reference).as_deref(), Some(resolved));
        }
    }

    #[test]
    fn credentials_are_left_out_even_of_broken_urls() {
        for secret in ["me:pw@", "token@", ":pw@", "me:p@w@", "me:p/w@", "me:p#w@", "me:p w?@"] {
            assert_eq!(without_credentials(&format!("HTTPS://{secret}a.org:8/b")), "HTTPS://a.org:8/b");
        }
        assert_eq!(without_credentials("//me:pw@[::1]/b"), "//[::1]/b");
        for url in ["https://a.org:8/@b/c@1", "http://[::1]/@b", "ssh://git@a.org", "a/b://c:d@e", "mailto:a@b", ""] {
            assert_eq!(without_credentials(url), url);
        }
    }

    #[test]
    fn fragments_survive_stray_percent_signs() {
        assert_eq!(decode_fragment("/List%3CT%3E/100%/%C3%A9"), "/List<T>/100%/é");
        assert_eq!(encode_fragment("/a b/100%/^x"), "/a%20b/100%25/%5Ex");
    }
}
