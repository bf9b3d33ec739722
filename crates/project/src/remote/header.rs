//! Headers for requests.

use anyhow::{Context, Result, bail};
use ureq::http::{HeaderName, HeaderValue};

use crate::{Location, ParseError};

/// An HTTP header, and the only origin that it is sent to, wherever redirects or references lead.
///
/// Neither `Debug` nor an error shows its value.
#[derive(Clone, Debug)]
pub struct Header {
    pub(super) origin: String,
    pub(super) name: HeaderName,
    pub(super) value: HeaderValue,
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

fn only_origin(named: &[Location]) -> Result<String> {
    let mut origins = named.iter().filter_map(Location::origin);
    match origins.next() {
        Some(first) if origins.all(|other| other == first) => Ok(first),
        _ => bail!("it is not clear which server it is for; write it as 'https://example.com=NAME: VALUE'"),
    }
}
