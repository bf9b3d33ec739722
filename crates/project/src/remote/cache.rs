//! One file for each URL: a line of JSON about the document, then its bytes.
//!
//! A file is replaced whole by a rename, so runs in parallel need no lock. One that cannot be
//! understood counts as absent.

use std::borrow::Cow;
use std::io::Write;
use std::iter::once;
use std::path::PathBuf;
use std::{env, fs};

use anyhow::{Context, Result};
use serde_json::{Value, json};
use siphasher::sip128::SipHasher24;
use tempfile::NamedTempFile;
use ureq::http::{HeaderMap, HeaderName, header};

use super::freshness::{self, Freshness};
use super::vary::Vary;
use crate::{Location, Settings};

/// Fields may be added to a format. Any other change takes a new folder.
const FORMAT: &str = "v1";

/// The response's header fields that are stored, each under its name in the format.
const STORED_HEADERS: [(&str, HeaderName); 5] = [
    ("etag", header::ETAG),
    ("lastModified", header::LAST_MODIFIED),
    ("cacheControl", header::CACHE_CONTROL),
    ("expires", header::EXPIRES),
    ("vary", header::VARY),
];

pub(super) struct Cache {
    folder: PathBuf,
}

pub(super) struct Entry {
    /// The URL after redirects.
    pub(super) found_at: Location,
    /// The header fields of the response that had the document.
    pub(super) headers: HeaderMap,
    /// What that response and the redirects before it allow.
    pub(super) freshness: Freshness,
    pub(super) vary: Vary,
    /// The [`Vary::variant`] of the request that was answered. Release 0.1.0 stored none.
    pub(super) variant: Option<String>,
    pub(super) body: Vec<u8>,
}

impl Entry {
    pub(super) fn is_fresh(&self) -> bool {
        freshness::now() < self.freshness.until
    }

    /// Whether a request for `url` is like the one that this answered, in its user and the headers that matter.
    pub(super) fn is_variant_for(&self, url: &Location, settings: &Settings) -> bool {
        self.variant.as_ref().is_none_or(|variant| *variant == self.vary.variant(url, settings))
    }
}

impl Cache {
    pub(super) fn new(folder: Option<PathBuf>) -> Option<Self> {
        let from_variable = || env::var_os("PLUMBLINE_CACHE_DIR").filter(|path| !path.is_empty()).map(PathBuf::from);
        let folder = folder.or_else(from_variable).or_else(|| Some(user_cache_folder()?.join("plumbline")))?;
        Some(Self { folder: folder.join(FORMAT) })
    }

    pub(super) fn read(&self, url: &Location) -> Option<Entry> {
        // Writing removes the entry under credentials, so if there is one, it is this user's latest.
        keys_of(url).rev().find_map(|key| self.read_under(&key, url))
    }

    fn read_under(&self, key: &str, url: &Location) -> Option<Entry> {
        let mut head = fs::read(self.path_of(key)).ok()?;
        let body = head.split_off(memchr::memchr(b'\n', &head)? + 1);
        let head: Value = serde_json::from_slice(&head).ok()?;
        let found_at = Location::of_uri(head["foundAt"].as_str()?).with_credentials_of(url);
        let is_sound = head["url"] == key && head["length"] == body.len() && found_at.origin().is_some();
        let header = |(field, name): (&str, HeaderName)| Some((name, head[field].as_str()?.parse().ok()?));
        is_sound.then(|| Entry {
            found_at,
            headers: STORED_HEADERS.into_iter().filter_map(header).collect(),
            freshness: Freshness {
                until: head["freshUntil"].as_u64().unwrap_or(0),
                must_revalidate: head["mustRevalidate"] == true,
                no_store: false,
            },
            vary: Vary::from_json(&head["variesBy"]),
            variant: head["variant"].as_str().map(str::to_owned),
            body,
        })
    }

    pub(super) fn write(&self, url: &Location, entry: &Entry) -> Result<()> {
        let (key, found_at) = (url.uri_without_credentials(), entry.found_at.uri_without_credentials());
        // Credentials that came from a redirect are not stored, so the redirect must be asked for them again.
        let is_complete = Location::of_uri(&found_at).with_credentials_of(url) == entry.found_at;
        let mut head = json!({
            "url": key,
            "foundAt": found_at,
            "freshUntil": if is_complete { entry.freshness.until } else { 0 },
            "mustRevalidate": entry.freshness.must_revalidate,
            "variesBy": entry.vary.to_json(),
            "variant": entry.variant,
            "length": entry.body.len(),
        });
        for (field, name) in STORED_HEADERS {
            let lines = Vec::from_iter(entry.headers.get_all(name).iter().map(|line| line.as_bytes()));
            head[field] = json!(String::from_utf8(lines.join(&b", "[..])).ok().filter(|text| !text.is_empty()));
        }
        fs::create_dir_all(&self.folder).with_context(|| format!("cannot make {}", self.folder.display()))?;
        let mut file = NamedTempFile::new_in(&self.folder)?;
        file.write_all(format!("{head}\n").as_bytes())?;
        file.write_all(&entry.body)?;
        file.persist(self.path_of(&key))?;
        keys_of(url).skip(1).try_for_each(|old_key| self.remove_under(&old_key))
    }

    pub(super) fn remove(&self, url: &Location) -> Result<()> {
        keys_of(url).try_for_each(|key| self.remove_under(&key))
    }

    fn remove_under(&self, key: &str) -> Result<()> {
        let path = self.path_of(key);
        match fs::remove_file(&path) {
            Err(error) if path.exists() => {
                Err(error).with_context(|| format!("cannot remove the old copy {}", path.display()))
            }
            _ => Ok(()),
        }
    }

    fn path_of(&self, key: &str) -> PathBuf {
        self.folder.join(format!("{:032x}", SipHasher24::new().hash(key.as_bytes()).as_u128()))
    }
}

/// What a URL's entry may be stored under: the URL without credentials, and then with them, as release 0.1.0 did.
fn keys_of(url: &Location) -> impl DoubleEndedIterator<Item = Cow<'_, str>> {
    once(url.uri_without_credentials()).chain(url.credentials().map(|_| url.uri().into()))
}

fn user_cache_folder() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    variable("XDG_CACHE_HOME").or_else(|| match env::consts::OS {
        "windows" => variable("LOCALAPPDATA"),
        "macos" => Some(variable("HOME")?.join("Library/Caches")),
        _ => Some(variable("HOME")?.join(".cache")),
    })
}
