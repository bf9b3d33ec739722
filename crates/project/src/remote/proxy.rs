//! The proxy variables, read as curl reads them. The HTTP library would take the first that is set
//! for every scheme, and would not take a domain in `no_proxy` to cover its hosts.

use std::env;

use anyhow::{Context, Result};
use ureq::Proxy;
use ureq::http::Uri;

pub(super) fn for_url(url: &Uri) -> Result<Option<Proxy>> {
    let host = url.host().unwrap_or_default().trim_matches(['[', ']']);
    if variable("no_proxy").is_some_and(|exceptions| is_excepted(host, &exceptions)) {
        return Ok(None);
    }
    let address =
        variable(&format!("{}_proxy", url.scheme_str().unwrap_or_default())).or_else(|| variable("all_proxy"));
    address.map(|address| Proxy::new(&address).context("the proxy variable holds no proxy's address")).transpose()
}

fn variable(name: &str) -> Option<String> {
    [name.to_owned(), name.to_uppercase()].iter().filter_map(|name| env::var(name).ok()).find(|value| !value.is_empty())
}

fn is_excepted(host: &str, exceptions: &str) -> bool {
    exceptions.to_ascii_lowercase().split([',', ' ']).filter(|exception| !exception.is_empty()).any(|exception| {
        let start = host.strip_suffix(exception.trim_start_matches(['*', '.']));
        exception == "*" || start.is_some_and(|start| start.is_empty() || start.ends_with('.'))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_domain_covers_its_hosts() {
        assert!(is_excepted("a.example.com", "localhost, Example.com"));
        assert!(is_excepted("example.com", ".example.com") && is_excepted("example.com", "*"));
        assert!(!is_excepted("badexample.com", "example.com,"));
    }
}
