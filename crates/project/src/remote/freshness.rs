//! How long a response may be used with no request, by RFC 9111. Ours is a private cache, so the directives for
//! shared ones do not apply.

use std::time::SystemTime;

use ureq::http::{HeaderMap, StatusCode, header};

use super::fields;

/// Whatever a server allows, it is asked again after this many seconds.
const LONGEST_LIFETIME: u64 = 24 * 60 * 60;

/// What responses allow a cache to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Freshness {
    /// Until this Unix time, the server need not be asked again.
    pub(super) until: u64,
    /// Whether a stale copy is forbidden even while the server is down.
    pub(super) must_revalidate: bool,
    pub(super) no_store: bool,
}

impl Freshness {
    pub(super) const UNLIMITED: Self = Self { until: u64::MAX, must_revalidate: false, no_store: false };

    /// The freshness of a response to a request that was sent at the Unix time `requested`.
    pub(super) fn of(status: StatusCode, headers: &HeaderMap, requested: u64) -> Self {
        let directives = fields::list(headers, header::CACHE_CONTROL);
        let arguments = |name| directives.iter().filter_map(move |directive| argument_of(directive, name));
        // With an argument, it is only about the header fields that it names.
        let no_cache = arguments("no-cache").any(str::is_empty);

        let time = |name| httpdate::parse_http_date(fields::text(headers, name)?).ok().map(unix_time);
        let date = time(header::DATE).unwrap_or(requested);
        // A value that cannot be read makes the response stale, and of several the strictest counts.
        let max_age = arguments("max-age").map(|argument| seconds(argument).unwrap_or(0)).min();
        let expires = || time(header::EXPIRES).unwrap_or(0).saturating_sub(date);
        let lifetime = match (max_age, status) {
            _ if no_cache => 0,
            (Some(max_age), _) => max_age,
            _ if headers.contains_key(header::EXPIRES) => expires(),
            (_, StatusCode::MOVED_PERMANENTLY | StatusCode::PERMANENT_REDIRECT) => u64::MAX,
            _ => 0,
        };
        let stated_age = fields::list(headers, header::AGE).first().and_then(|age| seconds(age)).unwrap_or(0);
        let age = stated_age.max(requested.saturating_sub(date));
        Self {
            until: requested + lifetime.saturating_sub(age).min(LONGEST_LIFETIME),
            must_revalidate: no_cache || arguments("must-revalidate").next().is_some(),
            no_store: arguments("no-store").next().is_some(),
        }
    }

    /// What both allow. A document that redirects lead to is only as fresh as each of them.
    pub(super) fn and(self, other: Self) -> Self {
        Self {
            until: self.until.min(other.until),
            must_revalidate: self.must_revalidate || other.must_revalidate,
            no_store: self.no_store || other.no_store,
        }
    }
}

pub(super) fn now() -> u64 {
    unix_time(SystemTime::now())
}

fn unix_time(time: SystemTime) -> u64 {
    time.duration_since(SystemTime::UNIX_EPOCH).map_or(0, |elapsed| elapsed.as_secs())
}

/// A directive's argument without its quotes, if the directive has this name. It is empty if there is none.
fn argument_of<'a>(directive: &'a str, name: &str) -> Option<&'a str> {
    let (own_name, argument) = directive.split_once('=').unwrap_or((directive, ""));
    (own_name.trim() == name).then(|| argument.trim().trim_matches('"'))
}

/// Reads `delta-seconds`, which may have any number of digits.
fn seconds(text: &str) -> Option<u64> {
    let is_number = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| text.parse().unwrap_or(u64::MAX))
}

#[cfg(test)]
mod tests {
    use ureq::http::HeaderName;

    use super::*;

    /// Thu, 01 Jan 2026 00:00:00 GMT
    const NOW: u64 = 1_767_225_600;

    fn freshness(status: u16, lines: &str) -> Freshness {
        let fields = lines.lines().filter_map(|line| line.split_once(": "));
        let headers = fields.map(|(name, value)| (name.parse::<HeaderName>().unwrap(), value.parse().unwrap()));
        Freshness::of(status.try_into().unwrap(), &headers.collect(), NOW)
    }

    #[test]
    fn lifetimes() {
        for (status, lines, lifetime) in [
            (200, "", 0),
            (200, "cache-control: public\ncache-control: MAX-AGE=\"60\"", 60),
            (200, "cache-control: max-age=60\ncache-control: no-cache", 0),
            (200, "cache-control: no-cache=\"set-cookie, no-cache\", max-age=60", 60),
            (200, r#"cache-control: note="\", max-age=5", max-age=60"#, 60),
            (200, "cache-control: max-age=60, max-age=30, s-maxage=5", 30),
            (200, "cache-control: max-age=+60\nexpires: Thu, 01 Jan 2026 00:01:00 GMT", 0),
            (200, "cache-control: max-age=99999999999999999999999", LONGEST_LIFETIME),
            (200, "cache-control: max-age=60\nage: 45, 1", 15),
            (200, "cache-control: max-age=60\nage: 99999999999999999999999", 0),
            (200, "cache-control: max-age=60\nage: 5\ndate: Wed, 31 Dec 2025 23:59:40 GMT", 40),
            (200, "cache-control: max-age=60\nexpires: 0", 60),
            (200, "expires: Thu, 01 Jan 2026 00:01:00 GMT", 60),
            (200, "expires: Thu, 01 Jan 2026 05:01:00 GMT\ndate: Thu, 01 Jan 2026 05:00:00 GMT", 60),
            (301, "", LONGEST_LIFETIME),
            (308, "expires: 0", 0),
            (308, "cache-control: max-age=60", 60),
            (302, "", 0),
            (307, "cache-control: max-age=60", 60),
        ] {
            assert_eq!(freshness(status, lines).until - NOW, lifetime, "{status} {lines}");
        }
    }

    #[test]
    fn a_quoted_word_is_no_directive() {
        let quoted = freshness(200, "cache-control: private=\"no-store, must-revalidate\", proxy-revalidate");
        assert!(!quoted.no_store && !quoted.must_revalidate);
        let plain = freshness(200, "cache-control: private\ncache-control: No-Store, must-revalidate");
        assert!(plain.no_store && plain.must_revalidate);
    }
}
