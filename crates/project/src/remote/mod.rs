//! Documents over HTTP, through a cache on disk.

mod cache;
mod client;
mod header;
mod proxy;

use std::sync::Arc;

use anyhow::{Context, Result};

use self::cache::{Cache, Entry};
use self::client::{Answer, Client, Trouble};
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
        if let Some(fresh) = cached.as_ref().filter(|entry| entry.is_fresh()) {
            return read(fresh);
        }
        match (client.get(url, cached.as_ref()), cached) {
            (Ok(Answer { entry, may_be_stored }), _) => {
                let parsed = read(&entry)?;
                let cache = self.cache.as_ref().filter(|_| may_be_stored);
                if let Some(Err(error)) = cache.map(|cache| cache.write(url, &entry)) {
                    self.settings.notify(Notice::NotCached { url: url.clone(), cause: format!("{error:#}") });
                }
                Ok(parsed)
            }
            (Err(Trouble::Down(cause)), Some(stale)) => {
                self.settings.notify(Notice::StaleCopy { url: url.clone(), cause: format!("{cause:#}") });
                read(&stale)
            }
            (Err(Trouble::Down(cause) | Trouble::Refused(cause)), _) => Err(cause),
        }
    }
}
