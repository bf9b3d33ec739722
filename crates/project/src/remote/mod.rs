//! Documents over HTTP, through a cache on disk.

mod cache;
mod client;
mod header;
mod proxy;

use anyhow::{Context, Result};

use self::cache::{Cache, Entry};
use self::client::{Answer, Client, Trouble};
pub(super) use self::header::Header;
use super::{Arguments, Location};
use crate::console;

pub(super) struct Remote {
    /// There is none when offline.
    client: Option<Client>,
    cache: Option<Cache>,
}

impl Remote {
    pub(super) fn new(arguments: &Arguments, named: &[Location]) -> Result<Self> {
        let client = Client::new(arguments, arguments.headers(named)?);
        let cache = Cache::new(arguments.cache_dir.clone()).filter(|_| !arguments.no_cache);
        Ok(Self { client: (!arguments.offline).then_some(client), cache })
    }

    /// Gives `parse` a URL's bytes, and where they were found. What it refuses is not cached, so a
    /// log-in page never takes the place of a good copy.
    pub(super) fn get<T>(&self, url: &Location, parse: impl Fn(&Location, &[u8]) -> Result<T>) -> Result<T> {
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
                if let Some(Err(error)) =
                    self.cache.as_ref().filter(|_| may_be_stored).map(|cache| cache.write(url, &entry))
                {
                    console::notice(format_args!("cannot cache {url}: {error:#}"));
                }
                Ok(parsed)
            }
            (Err(Trouble::Down(cause)), Some(stale)) => {
                console::notice(format_args!("using the cached copy of {url}, as it cannot be fetched: {cause:#}"));
                read(&stale)
            }
            (Err(Trouble::Down(cause) | Trouble::Refused(cause)), _) => Err(cause),
        }
    }
}
