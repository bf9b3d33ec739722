//! Requests: redirects, retries and revalidation.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use anyhow::{Context, Error, anyhow};
use ureq::http::{HeaderName, StatusCode, Uri, header};
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Body};

use super::cache::{self, Entry};
use super::proxy;
use crate::memo::lock;
use crate::store::read_within;
use crate::{Location, Notice, Settings};

type Response = ureq::http::Response<Body>;

const RETRIES: u32 = 2;
/// Before the first retry, if the server does not say. It doubles for the next.
const PAUSE: Duration = Duration::from_millis(250);
/// Whatever a server allows, it is asked again after this many seconds.
const LONGEST_FRESHNESS: u64 = 24 * 60 * 60;
/// A longer time-out could overflow the clock.
const LONGEST_TIMEOUT: Duration = Duration::from_secs(u32::MAX as u64);

pub(super) struct Client {
    /// Made on first use, so that a run with no request sets up nothing.
    agent: OnceLock<Agent>,
    settings: Arc<Settings>,
    /// Origins that have timed out, and when. Waiting for each of their documents would add up.
    timed_out: Mutex<HashMap<String, Instant>>,
}

pub(super) struct Answer {
    pub(super) entry: Entry,
    pub(super) may_be_stored: bool,
}

pub(super) enum Trouble {
    /// The server cannot answer now, so an old copy will do.
    Down(Error),
    /// The server has refused, or its answer cannot be used.
    Refused(Error),
}

impl From<Error> for Trouble {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

impl Client {
    pub(super) fn new(settings: &Arc<Settings>) -> Self {
        Self { agent: OnceLock::new(), settings: Arc::clone(settings), timed_out: Mutex::default() }
    }

    /// Fetches a URL, or learns that the cached copy still holds.
    ///
    /// Redirects are followed here, so that each request has only its own origin's headers.
    pub(super) fn get(&self, url: &Location, cached: Option<&Entry>) -> Result<Answer, Trouble> {
        let (mut url, limit) = (url.clone(), self.settings.limits.redirects);
        for _ in 0..=limit {
            let cached = cached.filter(|entry| entry.found_at == url);
            let response = self.send_with_retries(&url, cached)?;
            match (response.status(), cached) {
                (StatusCode::NOT_MODIFIED, Some(entry)) => return Ok(answer(&response, entry.clone())),
                (status, _) if status.is_success() => return self.receive(url, response),
                (status, _) if status.is_redirection() => url = redirect(&url, &response)?,
                (status, _) => return Err(anyhow!("the server answered {status}").into()),
            }
        }
        Err(anyhow!("it redirects more than the limit of {limit} times (--limit redirects=N)").into())
    }

    fn send_with_retries(&self, url: &Location, cached: Option<&Entry>) -> Result<Response, Trouble> {
        let mut retries = 0;
        loop {
            let response = self.send(url, cached)?;
            let status = response.status();
            if !status.is_server_error() && status != StatusCode::TOO_MANY_REQUESTS {
                return Ok(response);
            }
            let asked = retry_after(&response);
            let pause = asked.unwrap_or(PAUSE * (1 << retries));
            if retries == RETRIES || pause > self.settings.timeout {
                let wait =
                    asked.map(|wait| format!(", and asks for a wait of {} s", wait.as_secs())).unwrap_or_default();
                return Err(Trouble::Down(anyhow!("the server answered {status}{wait}")));
            }
            if pause > Duration::from_secs(1) {
                self.settings.notify(Notice::Retrying { url: url.clone(), status: status.to_string(), pause });
            }
            thread::sleep(pause);
            retries += 1;
        }
    }

    fn send(&self, url: &Location, cached: Option<&Entry>) -> Result<Response, Trouble> {
        let origin = url.origin().unwrap_or_default();
        let too_slow = || anyhow!("the request timed out after {} s (--timeout)", self.settings.timeout.as_secs_f64());
        lock(&self.timed_out).retain(|_, time| time.elapsed() < self.settings.remember_failures_for);
        if lock(&self.timed_out).contains_key(&origin) {
            return Err(Trouble::Down(too_slow()));
        }
        let uri: Uri = url.uri().parse().map_err(Error::new)?;
        let mut request = self.agent().get(&uri).config().proxy(proxy::for_url(&uri)?).build();
        for header in self.settings.headers.iter().filter(|header| header.origin == origin) {
            request = request.header(&header.name, &header.value);
        }
        if let Some(etag) = cached.and_then(|entry| entry.etag.as_ref()) {
            request = request.header(header::IF_NONE_MATCH, etag);
        } else if let Some(date) = cached.and_then(|entry| entry.last_modified.as_ref()) {
            request = request.header(header::IF_MODIFIED_SINCE, date);
        }
        request.call().map_err(|error| match error {
            ureq::Error::Timeout(_) => {
                lock(&self.timed_out).insert(origin, Instant::now());
                Trouble::Down(too_slow())
            }
            other => Trouble::Down(other.into_io().into()),
        })
    }

    fn receive(&self, found_at: Location, mut response: Response) -> Result<Answer, Trouble> {
        // The HTTP library's own limit counts bytes before they are decompressed.
        let body = read_within(response.body_mut().as_reader(), self.settings.limits.schema_bytes);
        let body =
            body.map_err(|error| if error.is::<std::io::Error>() { Trouble::Down(error) } else { error.into() })?;
        let text = |name| field(&response, name).map(str::to_owned);
        let (etag, last_modified) = (text(header::ETAG), text(header::LAST_MODIFIED));
        Ok(answer(&response, Entry { found_at, etag, last_modified, fresh_until: 0, body }))
    }

    fn agent(&self) -> &Agent {
        self.agent.get_or_init(|| {
            // It lacks only post-quantum key exchange. The alternative takes minutes more to build,
            // and the pre-commit hook builds from source.
            #[allow(deprecated)]
            let provider = rustls::crypto::ring::default_provider();
            let tls = TlsConfig::builder()
                .root_certs(RootCerts::PlatformVerifier)
                .unversioned_rustls_crypto_provider(Arc::new(provider));
            let config = Agent::config_builder()
                .tls_config(tls.build())
                .timeout_global(Some(self.settings.timeout.min(LONGEST_TIMEOUT)))
                .max_redirects(0)
                .http_status_as_error(false)
                .user_agent(concat!("plumbline/", env!("CARGO_PKG_VERSION")));
            config.build().into()
        })
    }
}

fn field(response: &Response, name: HeaderName) -> Option<&str> {
    response.headers().get(name)?.to_str().ok()
}

fn redirect(from: &Location, response: &Response) -> Result<Location, Error> {
    let target =
        field(response, header::LOCATION).with_context(|| format!("the server answered {}", response.status()))?;
    let to = Location::of_uri(from.join(target)?.uri());
    let is_secure = |url: &Location| url.uri().starts_with("https:");
    match to.origin() {
        Some(_) if is_secure(&to) || !is_secure(from) => Ok(to),
        Some(_) => Err(anyhow!("it redirects from HTTPS to {}, which is not secure", to.uri())),
        None => Err(anyhow!("it redirects to {}, which is not on the web", to.uri())),
    }
}

fn retry_after(response: &Response) -> Option<Duration> {
    let text = field(response, header::RETRY_AFTER)?;
    let until_date =
        || Some(httpdate::parse_http_date(text).ok()?.duration_since(SystemTime::now()).unwrap_or_default());
    text.parse().ok().map(Duration::from_secs).or_else(until_date)
}

/// Applies `Cache-Control` to an entry.
fn answer(response: &Response, entry: Entry) -> Answer {
    let control = field(response, header::CACHE_CONTROL).unwrap_or_default().to_ascii_lowercase();
    let max_age =
        control.split(',').find_map(|directive| directive.trim().strip_prefix("max-age=")?.parse::<u64>().ok());
    let age = field(response, header::AGE).and_then(|age| age.parse().ok()).unwrap_or(0);
    let lifetime = max_age.filter(|_| !control.contains("no-cache")).unwrap_or(0).saturating_sub(age);
    let fresh_until = cache::now() + lifetime.min(LONGEST_FRESHNESS);
    Answer { entry: Entry { fresh_until, ..entry }, may_be_stored: !control.contains("no-store") }
}
