//! Where a schema is. Files are URIs too, so that references resolve in one way.

use std::borrow::Cow;
use std::fmt;
use std::path::{Path, PathBuf};

use fluent_uri::Uri;
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, percent_encode};
use plumbline::{Draft, uri};

use crate::{ParseError, paths};

const SCHEMASTORE: &str = "https://www.schemastore.org/api/json/catalog.json";

/// Characters that a file's path may have, and that must be percent-encoded in its URI.
const NOT_IN_PATH: &AsciiSet = &{
    let (mut set, mut rest) = (CONTROLS.add(b' '), b"\"#%<>?[\\]^`{|}".as_slice());
    while let [first, others @ ..] = rest {
        (set, rest) = (set.add(*first), others);
    }
    set
};

/// Where a document is, as a file or a URL, and which part of it is meant.
///
/// It prints without the fragment, and without a URL's user and password. A file prints as its path, which is relative
/// if it is in the working folder.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Location {
    /// Absolute and normalised, with no fragment.
    uri: String,
    /// A JSON Pointer or an anchor, as a URI spells it. It is empty for the whole document.
    fragment: String,
}

impl Location {
    /// A URL, or a path from `folder`. Either may end in `#` and a fragment.
    ///
    /// # Errors
    ///
    /// The text is empty before its `#`, or starts like a URL and is not one.
    pub fn parse(text: &str, folder: &Path) -> Result<Self, ParseError> {
        // One letter is a drive, not a scheme.
        let is_scheme = |start: &str| {
            start.len() > 1 && start.chars().all(|letter| letter.is_ascii_alphanumeric() || "+-".contains(letter))
        };
        let as_written = folder.join(text);
        if as_written.exists() {
            return Ok(Self::of_path(&as_written));
        }
        if text.split_once(':').is_some_and(|(start, _)| is_scheme(start)) {
            return Self::of_path(folder).join(text);
        }
        let (path, fragment) = text.split_once('#').unwrap_or((text, ""));
        if path.is_empty() {
            return Err(ParseError::new(format!("`{text}` names no file or URL")));
        }
        let spellings = [folder.join(path), folder.join(decoded(path))];
        let path = spellings.iter().find(|path| path.exists()).unwrap_or(&spellings[0]);
        Ok(Self { fragment: fragment.to_owned(), ..Self::of_path(path) })
    }

    /// As [`parse`](Self::parse), but the name `schemastore` means SchemaStore's catalogue.
    ///
    /// # Errors
    ///
    /// As [`parse`](Self::parse).
    pub fn of_catalog(text: &str, folder: &Path) -> Result<Self, ParseError> {
        Self::parse(if text == "schemastore" { SCHEMASTORE } else { text }, folder)
    }

    /// The whole of a file. A relative path starts from the working folder.
    pub fn of_path(path: &Path) -> Self {
        let path = paths::absolute(path);
        #[cfg(unix)]
        let bytes = path.as_os_str().as_encoded_bytes();
        #[cfg(not(unix))]
        let bytes = &format!("/{}", paths::with_slashes(&path)).into_bytes();
        Self::of_uri(&format!("file://{}", percent_encode(bytes, NOT_IN_PATH)))
    }

    /// The whole of a document whose URI is already absolute and normalised, as those in errors are.
    pub fn of_uri(uri: &str) -> Self {
        Self { uri: uri.to_owned(), fragment: String::new() }
    }

    /// Where a URI reference leads from here.
    pub(crate) fn join(&self, reference: &str) -> Result<Self, ParseError> {
        let (address, fragment) = uri::split_fragment(reference);
        let not_one = || {
            let shown = uri::without_credentials(reference);
            let escapes = " with its password, in which `@`, `/` and `#` are written `%40`, `%2F` and `%23`";
            ParseError::new(format!("`{shown}` is not a URL{}", if shown == reference { "" } else { escapes }))
        };
        Ok(Self { uri: uri::resolve(&self.uri, address).ok_or_else(not_one)?, fragment: fragment.to_owned() })
    }

    /// The document's URI, with no fragment. It has the URL's password, if there is one, so print the location instead.
    pub fn uri(&self) -> &str {
        &self.uri
    }

    /// The URI as it may be shown or stored.
    pub(crate) fn uri_without_credentials(&self) -> Cow<'_, str> {
        uri::without_credentials(&self.uri)
    }

    /// The URL's `user:password`, still percent-encoded.
    pub(crate) fn credentials(&self) -> Option<&str> {
        self.uri[uri::credentials(&self.uri)?].strip_suffix('@')
    }

    /// This URL with the credentials of another, if it has the same origin and none of its own.
    pub(crate) fn with_credentials_of(self, other: &Self) -> Self {
        let is_entitled = || self.credentials().is_none() && self.origin().is_some() && self.origin() == other.origin();
        match other.credentials().filter(|_| is_entitled()) {
            Some(credentials) => Self { uri: self.uri.replacen("//", &format!("//{credentials}@"), 1), ..self },
            None => self,
        }
    }

    /// The JSON Pointer or anchor after the `#`. It is empty for the whole document.
    pub fn fragment(&self) -> &str {
        &self.fragment
    }

    /// The file, if this is one.
    pub fn path(&self) -> Option<PathBuf> {
        let path = self.uri.strip_prefix("file:")?;
        let path = path.strip_prefix("//localhost").or_else(|| path.strip_prefix("//")).unwrap_or(path);
        let path = if cfg!(windows) { path.strip_prefix('/')? } else { path };
        (cfg!(windows) || path.starts_with('/')).then(|| decoded(path))
    }

    /// The draft whose meta-schema is at this URL, by either of HTTP and HTTPS.
    pub fn draft(&self) -> Option<Draft> {
        fn address(url: &str) -> Option<&str> {
            Some(url.strip_prefix("http")?.trim_start_matches('s').trim_end_matches('#'))
        }
        Draft::ALL.iter().copied().find(|draft| address(draft.uri()) == address(&self.uri))
    }

    /// The scheme, host and port of an HTTP or HTTPS URL.
    pub(crate) fn origin(&self) -> Option<String> {
        let uri = Uri::parse(&*self.uri).ok().filter(|uri| matches!(uri.scheme().as_str(), "http" | "https"))?;
        Some(format!("{}://{}", uri.scheme(), uri.authority()?.as_str().rsplit('@').next()?))
    }

    /// The URI without its query, which ends in something like a file's name.
    pub(crate) fn name(&self) -> &str {
        self.uri.split('?').next().unwrap_or_default()
    }
}

impl fmt::Display for Location {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.path().map_or_else(|| self.uri_without_credentials().into(), |path| paths::shown(&path)))
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let uri = self.uri_without_credentials();
        out.debug_struct("Location").field("uri", &uri).field("fragment", &self.fragment).finish()
    }
}

pub(crate) fn decoded(path: &str) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(percent_decode_str(path).collect())
        .into();
    #[cfg(not(unix))]
    return percent_decode_str(path).decode_utf8_lossy().into_owned().into();
}
