//! Headers for requests.

use anyhow::{Context, Result, bail};
use base64::prelude::{BASE64_STANDARD, Engine};
use percent_encoding::percent_decode_str;
use ureq::http::{HeaderMap, HeaderName, HeaderValue, header};

use crate::{Location, ParseError, Settings};

/// What every request has, unless the settings give a header of the same name.
const DEFAULTS: [(HeaderName, &str); 3] = [
    (header::ACCEPT, "*/*"),
    (header::ACCEPT_ENCODING, "gzip"),
    (header::USER_AGENT, concat!("plumbline/", env!("CARGO_PKG_VERSION"))),
];

/// An HTTP header, and the only origin that it is sent to, wherever redirects or references lead.
///
/// Neither `Debug` nor an error shows its value.
#[derive(Clone, Debug)]
pub struct Header {
    origin: String,
    name: HeaderName,
    value: HeaderValue,
}

impl Header {
    /// Reads `[ORIGIN=]NAME: VALUE`, as in `https://example.com=Authorization: Bearer 123`. With no `ORIGIN=`, the
    /// header is for the origin that the URLs in `named` share.
    ///
    /// # Errors
    ///
    /// The text is no such header, or it names no origin and the URLs do not have exactly one.
    pub fn parse(text: &str, named: &[Location]) -> Result<Self, ParseError> {
        Self::read(text, named).map_err(ParseError::new)
    }

    fn read(text: &str, named: &[Location]) -> Result<Self> {
        let has_origin = text.starts_with("http://") || text.starts_with("https://");
        let (origin, field) = match text.split_once('=').filter(|_| has_origin) {
            Some((url, field)) => {
                (Location::of_uri("file:///").join(url)?.origin().context("the origin has no host")?, field)
            }
            None => (only_origin(named)?, text),
        };
        let (name, value) = field
            .split_once(':')
            .filter(|(_, value)| !value.starts_with("//"))
            .context("expected [ORIGIN=]NAME: VALUE")?;
        let mut value = HeaderValue::try_from(value.trim())?;
        value.set_sensitive(true);
        Ok(Self { origin, name: name.trim().try_into()?, value })
    }
}

/// The headers of a request for a URL, but for the conditions that revalidate a copy.
pub(super) fn for_url(url: &Location, settings: &Settings) -> HeaderMap {
    let origin = url.origin().unwrap_or_default();
    let given = settings.headers.iter().filter(|header| header.origin == origin);
    let mut headers = HeaderMap::from_iter(given.map(|header| (header.name.clone(), header.value.clone())));
    let authorization = url.credentials().and_then(|credentials| {
        let (user, password) = credentials.split_once(':').unwrap_or((credentials, ""));
        Some((header::AUTHORIZATION, basic(&Vec::from_iter(percent_decode_str(&format!("{user}:{password}"))))?))
    });
    let defaults = DEFAULTS.map(|(name, value)| (name, HeaderValue::from_static(value)));
    for (name, value) in defaults.into_iter().chain(authorization) {
        headers.entry(name).or_insert(value);
    }
    headers
}

/// The header value for `user:password` in the Basic scheme.
pub(super) fn basic(credentials: &[u8]) -> Option<HeaderValue> {
    let mut value = HeaderValue::try_from(format!("Basic {}", BASE64_STANDARD.encode(credentials))).ok()?;
    value.set_sensitive(true);
    Some(value)
}

fn only_origin(named: &[Location]) -> Result<String> {
    let mut origins = named.iter().filter_map(Location::origin);
    match origins.next() {
        Some(first) if origins.all(|other| other == first) => Ok(first),
        _ => bail!("it is not clear which server it is for; write it as 'https://example.com=NAME: VALUE'"),
    }
}
