//! The library of URLs, which reads them as Go does.
//!
//! `kube-cel`'s follows WHATWG, so it drops the port of `https://a:443` and gives `https://a` a path.

use std::collections::BTreeMap;
use std::rc::Rc;

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

use super::{Called, Library};
use crate::cel::meter::{Meter, Outcome, Stop};
use crate::cel::value::{Map, Value};

const ESCAPED_IN_PATH: &AsciiSet =
    &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'\\').add(b'^').add(b'`').add(b'{').add(b'|').add(b'}');

#[rustfmt::skip]
pub(super) const LIBRARY: Library = Library {
    signatures: &[
        "url(_)", "isURL(_)", "_.getScheme()", "_.getHost()", "_.getHostname()", "_.getPort()", "_.getEscapedPath()",
        "_.getQuery()",
    ],
    call,
};

#[derive(PartialEq, Eq)]
pub(in crate::cel) struct Url {
    text: String,
    scheme: String,
    /// With any port.
    host: String,
    path: String,
    query: String,
}

fn call<'a>(name: &str, args: &[Value<'a>], meter: &mut Meter<'_>) -> Called<'a> {
    Ok(Some(match (name, args) {
        ("isURL", [Value::String(text)]) => Value::Bool(Url::parse_request(text).is_some()),
        ("url", [Value::String(text)]) => {
            meter.values(8)?;
            Value::Url(Rc::new(Url::parse(text).ok_or_else(|| Stop::failed("invalid URL"))?))
        }
        ("getScheme", [Value::Url(url)]) => Value::string(&*url.scheme),
        ("getHost", [Value::Url(url)]) => Value::string(&*url.host),
        ("getHostname", [Value::Url(url)]) => Value::string(split_port(&url.host).0.trim_matches(['[', ']'])),
        ("getPort", [Value::Url(url)]) => Value::string(split_port(&url.host).1),
        ("getEscapedPath", [Value::Url(url)]) => {
            Value::string(utf8_percent_encode(&url.path, ESCAPED_IN_PATH).to_string())
        }
        ("getQuery", [Value::Url(url)]) => parameters(&url.query, meter)?,
        _ => return Ok(None),
    }))
}

impl Url {
    /// The API server first checks the text as a request's URL, which has no fragment, and then parses it again.
    fn parse(text: &str) -> Option<Self> {
        Self::parse_request(text)?;
        let (request, fragment) = text.split_once('#').unwrap_or((text, ""));
        let url = Self::parse_request(request).filter(|_| has_whole_escapes(fragment))?;
        Some(Self { text: text.to_owned(), ..url })
    }

    /// An absolute URL or an absolute path.
    fn parse_request(text: &str) -> Option<Self> {
        let is_scheme = |scheme: &str| {
            scheme.starts_with(|it: char| it.is_ascii_alphabetic())
                && scheme.chars().all(|it| it.is_ascii_alphanumeric() || "+-.".contains(it))
        };
        let (rest, query) = text.split_once('?').unwrap_or((text, ""));
        let (scheme, rest) = rest.split_once(':').filter(|(scheme, _)| is_scheme(scheme)).unwrap_or(("", rest));
        let (authority, path) = match rest.strip_prefix("//") {
            Some(rest) if !scheme.is_empty() => rest.split_at(rest.find('/').unwrap_or(rest.len())),
            _ if rest.starts_with('/') || text == "*" => ("", rest),
            // As in `mailto:a@example.com`, which has no path.
            _ if !scheme.is_empty() => ("", ""),
            _ => return None,
        };
        let (user, host) = authority.rsplit_once('@').unwrap_or(("", authority));
        let is_valid = !text.contains(|it: char| it.is_ascii_control())
            && user.chars().all(|it| it.is_ascii_alphanumeric() || "-._:~!$&'()*+,;=%@".contains(it))
            && is_host(host)
            && [user, host, path].into_iter().all(has_whole_escapes);
        is_valid.then(|| Self {
            text: text.to_owned(),
            scheme: scheme.to_ascii_lowercase(),
            host: percent_decode_str(host).decode_utf8_lossy().into_owned(),
            path: path.to_owned(),
            query: query.to_owned(),
        })
    }

    pub(in crate::cel) fn len(&self) -> usize {
        self.text.len()
    }
}

fn split_port(host: &str) -> (&str, &str) {
    host.rsplit_once(':').filter(|(_, port)| port.bytes().all(|it| it.is_ascii_digit())).unwrap_or((host, ""))
}

fn is_host(host: &str) -> bool {
    let (name, _) = split_port(host);
    let ends_in_port = if host.starts_with('[') { name.ends_with(']') } else { name != host || !host.contains(':') };
    // Only a percent sign and what is not ASCII may be escaped.
    let is_needed = |escape: &str| escape.starts_with("25") || !escape.starts_with(|it| ('0'..='7').contains(&it));
    ends_in_port
        && host.chars().all(|it| !it.is_ascii() || it.is_ascii_alphanumeric() || "-._~!$&'()*+,;=:[]<>\"%".contains(it))
        && host.split('%').skip(1).all(is_needed)
}

fn has_whole_escapes(text: &str) -> bool {
    text.split('%').skip(1).all(|rest| rest.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2)
}

/// A map from each name to its values. Malformed parameters are left out.
fn parameters<'a>(query: &str, meter: &mut Meter<'_>) -> Outcome<Value<'a>> {
    let decode = |text: &str| percent_decode_str(&text.replace('+', " ")).decode_utf8_lossy().into_owned();
    let mut parameters = BTreeMap::<_, Vec<_>>::new();
    for pair in query.split('&').filter(|pair| !pair.is_empty() && !pair.contains(';') && has_whole_escapes(pair)) {
        meter.values(8)?;
        let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
        parameters.entry(decode(name)).or_default().push(Value::string(decode(value)));
    }
    let entries = parameters.into_iter().map(|(name, values)| (Value::string(name), Value::list(values)));
    Map::new(entries.collect(), meter).map(Value::Map)
}
