//! Requests: redirects, retries and revalidation.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use anyhow::{Context, Error, anyhow, ensure};
use percent_encoding::{CONTROLS, percent_encode};
use ureq::Body;
use ureq::http::{HeaderMap, StatusCode, Uri, header};

use super::agents::Agents;
use super::cache::Entry;
use super::freshness::{self, Freshness};
use super::vary::Vary;
use super::{body, fields, proxy};
use crate::memo::lock;
use crate::{Location, Notice, Settings};

type Response = ureq::http::Response<Body>;

const RETRIES: u32 = 2;
/// Before the first retry, if the server does not say. It doubles for the next.
const PAUSE: Duration = Duration::from_millis(250);

pub(super) struct Client {
    agents: Agents,
    settings: Arc<Settings>,
    /// Origins that have timed out, and when. Waiting for each of their documents would add up.
    timed_out: Mutex<HashMap<String, Instant>>,
}

pub(super) enum Trouble {
    /// The server cannot answer now, so an old copy may do.
    Down(Error),
    /// The server says that there is no such document, so a copy must go.
    Gone(Error),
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
        Self { agents: Agents::new(settings.timeout), settings: Arc::clone(settings), timed_out: Mutex::default() }
    }

    /// Fetches a URL, or learns that the cached copy still holds.
    ///
    /// Redirects are followed here, so that each request has only its own origin's headers and credentials.
    pub(super) fn get(&self, asked: &Location, cached: Option<&Entry>) -> Result<Entry, Trouble> {
        let (mut url, limit) = (asked.clone(), self.settings.limits.redirects);
        let (mut freshness, mut vary) = (Freshness::UNLIMITED, Vary::default());
        for _ in 0..=limit {
            let cached = cached.filter(|it| it.found_at.uri_without_credentials() == url.uri_without_credentials());
            let requested = freshness::now();
            let mut response = self.send_with_retries(&url, cached)?;
            let status = response.status();
            let refusal = || anyhow!("the server answered {status}");
            let body = match (status, cached) {
                (StatusCode::NOT_MODIFIED, Some(entry)) => {
                    // Its fields replace the stored ones of the same name, and the others stay.
                    let mut updated = entry.headers.clone();
                    updated.extend(std::mem::take(response.headers_mut()));
                    *response.headers_mut() = updated;
                    Some(entry.body.clone())
                }
                (StatusCode::NOT_FOUND | StatusCode::GONE, _) => return Err(Trouble::Gone(refusal())),
                (StatusCode::PROXY_AUTHENTICATION_REQUIRED, _) => {
                    return Err(Trouble::Down(anyhow!("the proxy answered {status}")));
                }
                _ if status.is_success() => Some(self.receive(&mut response)?),
                _ if status.is_redirection() => None,
                _ => return Err(refusal().into()),
            };
            let headers = response.into_parts().0.headers;
            freshness = freshness.and(Freshness::of(status, &headers, requested));
            vary.add(&url, &headers);
            if let Some(body) = body {
                let variant = Some(vary.variant(asked, &self.settings));
                return Ok(Entry { found_at: url, headers, freshness, vary, variant, body });
            }
            let target = headers.get(header::LOCATION).with_context(refusal)?;
            url = redirect(&url, target.as_bytes())?.with_credentials_of(asked);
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
            let asked = retry_after(response.headers());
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
        let uri = request_uri(url)?;
        let mut headers = super::header::for_url(url, &self.settings);
        let conditions = [(header::IF_NONE_MATCH, header::ETAG), (header::IF_MODIFIED_SINCE, header::LAST_MODIFIED)];
        let condition = |(condition, validator)| Some((condition, cached?.headers.get(validator)?.clone()));
        headers.extend(conditions.into_iter().find_map(condition));
        self.agents.get(&uri, headers, proxy::for_url(&uri)?).map_err(|error| match error {
            ureq::Error::Timeout(_) => {
                lock(&self.timed_out).insert(origin, Instant::now());
                Trouble::Down(too_slow())
            }
            other => Trouble::Down(other.into_io().into()),
        })
    }

    fn receive(&self, response: &mut Response) -> Result<Vec<u8>, Trouble> {
        let body = body::read(response, self.settings.limits.schema_bytes);
        body.map_err(|error| if error.is::<std::io::Error>() { Trouble::Down(error) } else { error.into() })
    }
}

fn request_uri(url: &Location) -> Result<Uri, Error> {
    let uri: Uri = url.uri_without_credentials().parse()?;
    // The HTTP library would take the scheme's own port in place of one that it cannot read.
    let has_port = uri.authority().is_some_and(|authority| authority.as_str() != authority.host());
    ensure!(!has_port || uri.port_u16().is_some(), "its port is not a number up to 65535");
    Ok(uri)
}

/// Where a `Location` field leads. Servers put raw UTF-8 in it, and expect the same bytes back percent-encoded.
fn redirect(from: &Location, target: &[u8]) -> Result<Location, Error> {
    let to = Location::of_uri(from.join(&percent_encode(target, CONTROLS).to_string())?.uri());
    let is_secure = |url: &Location| url.uri().starts_with("https:");
    match to.origin() {
        Some(_) if is_secure(&to) || !is_secure(from) => Ok(to.with_credentials_of(from)),
        Some(_) => Err(anyhow!("it redirects from HTTPS to {to}, which is not secure")),
        None => Err(anyhow!("it redirects to {}, which is not on the web", to.uri_without_credentials())),
    }
}

fn retry_after(headers: &HeaderMap) -> Option<Duration> {
    let text = fields::text(headers, header::RETRY_AFTER)?;
    let until_date =
        || Some(httpdate::parse_http_date(text).ok()?.duration_since(SystemTime::now()).unwrap_or_default());
    text.parse().ok().map(Duration::from_secs).or_else(until_date)
}
