//! Tells whether a copy answers a request, where the server's answer depends on the request's headers.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::Hasher;

use serde_json::{Value, json};
use siphasher::sip128::{Hasher128, SipHasher24};
use ureq::http::{HeaderMap, header};

use super::{fields, header as request};
use crate::{Location, Settings};

/// The request headers that `Vary` has named, by the origin that named them. Redirects can involve several origins.
#[derive(Clone, Default)]
pub(super) struct Vary(BTreeMap<String, BTreeSet<String>>);

impl Vary {
    /// Adds what a response from `url` names.
    pub(super) fn add(&mut self, url: &Location, headers: &HeaderMap) {
        for name in fields::list(headers, header::VARY) {
            self.0.entry(url.origin().unwrap_or_default()).or_default().insert(name);
        }
    }

    /// Whether an answer depends on more than headers, so that no later request is known to get the same.
    pub(super) fn is_unpredictable(&self) -> bool {
        self.0.values().any(|names| names.contains("*"))
    }

    /// A hash of what a request for `url` sends in those headers. The values may be secrets, so only this is stored.
    /// It also covers the URL's user, whom the cache's file names leave out.
    pub(super) fn variant(&self, url: &Location, settings: &Settings) -> String {
        let mut hasher = SipHasher24::new();
        // No URL or header has a line break, so one ends each part.
        let mut add = |part: &[u8]| [part, b"\n"].into_iter().for_each(|bytes| hasher.write(bytes));
        add(url.uri_without_credentials().as_bytes());
        add(url.credentials().and_then(|credentials| credentials.split(':').next()).unwrap_or_default().as_bytes());
        for (origin, names) in &self.0 {
            let sent = request::for_url(&Location::of_uri(origin).with_credentials_of(url), settings);
            for name in names {
                add(name.as_bytes());
                sent.get_all(name).iter().for_each(|value| add(value.as_bytes()));
            }
        }
        format!("{:032x}", hasher.finish128().as_u128())
    }

    pub(super) fn to_json(&self) -> Value {
        json!(self.0)
    }

    pub(super) fn from_json(json: &Value) -> Self {
        Self(serde_json::from_value(json.clone()).unwrap_or_default())
    }
}
