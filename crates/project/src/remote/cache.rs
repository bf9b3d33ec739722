//! One file for each URL: a line of JSON about the document, then its bytes.
//!
//! A file is replaced whole by a rename, so runs in parallel need no lock. One that cannot be
//! understood counts as absent.

use std::io::Write;
use std::path::PathBuf;
use std::time::SystemTime;
use std::{env, fs};

use anyhow::{Context, Result};
use serde_json::{Value, json};
use siphasher::sip128::SipHasher24;
use tempfile::NamedTempFile;

use crate::Location;

/// Fields may be added to a format. Any other change takes a new folder.
const FORMAT: &str = "v1";

pub(super) struct Cache {
    folder: PathBuf,
}

#[derive(Clone)]
pub(super) struct Entry {
    /// The URL after redirects.
    pub(super) found_at: Location,
    pub(super) etag: Option<String>,
    pub(super) last_modified: Option<String>,
    /// Until this Unix time, the server need not be asked again.
    pub(super) fresh_until: u64,
    pub(super) body: Vec<u8>,
}

impl Entry {
    pub(super) fn is_fresh(&self) -> bool {
        now() < self.fresh_until
    }
}

pub(super) fn now() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |elapsed| elapsed.as_secs())
}

impl Cache {
    pub(super) fn new(folder: Option<PathBuf>) -> Option<Self> {
        let from_variable = || env::var_os("PLUMBLINE_CACHE_DIR").filter(|path| !path.is_empty()).map(PathBuf::from);
        let folder = folder.or_else(from_variable).or_else(|| Some(user_cache_folder()?.join("plumbline")))?;
        Some(Self { folder: folder.join(FORMAT) })
    }

    pub(super) fn read(&self, url: &Location) -> Option<Entry> {
        let mut head = fs::read(self.path_of(url)).ok()?;
        let body = head.split_off(memchr::memchr(b'\n', &head)? + 1);
        let head: Value = serde_json::from_slice(&head).ok()?;
        let text = |field: &str| head[field].as_str().map(str::to_owned);
        let found_at = Location::of_uri(head["foundAt"].as_str()?);
        let is_sound = head["url"] == url.uri() && head["length"] == body.len() && found_at.origin().is_some();
        let fresh_until = head["freshUntil"].as_u64().unwrap_or(0);
        is_sound.then(|| Entry { found_at, etag: text("etag"), last_modified: text("lastModified"), fresh_until, body })
    }

    pub(super) fn write(&self, url: &Location, entry: &Entry) -> Result<()> {
        let head = json!({
            "url": url.uri(),
            "foundAt": entry.found_at.uri(),
            "etag": entry.etag,
            "lastModified": entry.last_modified,
            "freshUntil": entry.fresh_until,
            "length": entry.body.len(),
        });
        fs::create_dir_all(&self.folder).with_context(|| format!("cannot make {}", self.folder.display()))?;
        let mut file = NamedTempFile::new_in(&self.folder)?;
        file.write_all(format!("{head}\n").as_bytes())?;
        file.write_all(&entry.body)?;
        file.persist(self.path_of(url))?;
        Ok(())
    }

    fn path_of(&self, url: &Location) -> PathBuf {
        self.folder.join(format!("{:032x}", SipHasher24::new().hash(url.uri().as_bytes()).as_u128()))
    }
}

fn user_cache_folder() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    variable("XDG_CACHE_HOME").or_else(|| match env::consts::OS {
        "windows" => variable("LOCALAPPDATA"),
        "macos" => Some(variable("HOME")?.join("Library/Caches")),
        _ => Some(variable("HOME")?.join(".cache")),
    })
}
