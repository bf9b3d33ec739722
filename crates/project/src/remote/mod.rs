//! Documents over HTTP, through a cache on disk.

mod agents;
mod body;
mod cache;
mod client;
mod fields;
mod freshness;
mod header;
mod proxy;
mod vary;

use std::sync::Arc;

use anyhow::{Context, Result, bail};

use self::cache::{Cache, Entry};
use self::client::{Client, Trouble};
pub use self::header::Header;
use crate::{Location, Notice, Settings};

pub(crate) struct Remote {
    /// There is none when offline.
    client: Option<Client>,
    cache: Option<Cache>,
    settings: Arc<Settings>,
}

impl Remote {
    pub(crate) fn new(settings: &Arc<Settings>) -> Self {
        let cache = Cache::new(settings.cache_dir.clone()).filter(|_| !settings.no_cache);
        Self { client: (!settings.offline).then(|| Client::new(settings)), cache, settings: Arc::clone(settings) }
    }

    /// Gives `parse` a URL's bytes, and where they were found. What it refuses is not cached, so a
    /// log-in page never takes the place of a good copy.
    pub(crate) fn get<T>(&self, url: &Location, parse: impl Fn(&Location, &[u8]) -> Result<T>) -> Result<T> {
        let read = |entry: &Entry| parse(&entry.found_at, &entry.body);
        let cached = self.cache.as_ref().and_then(|cache| cache.read(url));
        let Some(client) = &self.client else {
            return read(&cached.context("it is not in the cache, and --offline forbids fetching it")?);
        };
        // Servers answer 404 to a stranger who asks for a private document, which says nothing of its owner's copy.
        let is_anothers = cached.as_ref().is_some_and(|entry| !entry.is_variant_for(url, &self.settings));
        let cached = cached.filter(|entry| !is_anothers && !entry.vary.is_unpredictable());
        if let Some(fresh) = cached.as_ref().filter(|entry| entry.is_fresh()) {
            return read(fresh);
        }
        match (client.get(url, cached.as_ref()), cached) {
            (Ok(entry), _) => {
                let parsed = read(&entry)?;
                self.update(url, Some(&entry).filter(|entry| !entry.freshness.no_store));
                Ok(parsed)
            }
            (Err(Trouble::Down(cause)), Some(stale)) if stale.freshness.must_revalidate => {
                bail!("{cause:#}; its server forbids using the cached copy unchecked, but --offline uses it")
            }
            (Err(Trouble::Down(cause)), Some(stale)) => {
                self.settings.notify(Notice::StaleCopy { url: url.clone(), cause: format!("{cause:#}") });
                read(&stale)
            }
            (Err(Trouble::Gone(cause)), _) if !is_anothers => {
                self.update(url, None);
                Err(cause)
            }
            (Err(Trouble::Down(cause) | Trouble::Gone(cause) | Trouble::Refused(cause)), _) => Err(cause),
        }
    }

    /// Replaces a URL's copy, or removes it.
    fn update(&self, url: &Location, entry: Option<&Entry>) {
        let Some(cache) = &self.cache else { return };
        if let Err(error) = entry.map_or_else(|| cache.remove(url), |entry| cache.write(url, entry)) {
            self.settings.notify(Notice::NotCached { url: url.clone(), cause: format!("{error:#}") });
        }
    }
}
