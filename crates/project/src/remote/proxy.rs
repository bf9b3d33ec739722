//! The proxy variables, read as curl reads them. The HTTP library would take the first that is set
//! for every scheme, and would not take a domain or a network in `no_proxy` to cover its hosts.

use std::env;
use std::net::IpAddr;

use anyhow::{Context, Result};
use ipnet::IpNet;
use ureq::Proxy;
use ureq::http::Uri;

pub(super) fn for_url(url: &Uri) -> Result<Option<Proxy>> {
    let host = url.host().unwrap_or_default();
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
    let address_in = |text: &str| text.trim_matches(['[', ']']).parse::<IpAddr>().ok();
    let covers = |exception: &str| match address_in(host) {
        Some(address) => {
            let network = exception.parse().ok().or_else(|| address_in(exception).map(IpNet::from));
            network.is_some_and(|network| network.contains(&address))
        }
        None => {
            let domain = exception.trim_start_matches('*').trim_matches('.');
            let start = host.trim_end_matches('.').strip_suffix(domain);
            start.is_some_and(|start| start.is_empty() || start.ends_with('.'))
        }
    };
    let exceptions = exceptions.to_ascii_lowercase();
    exceptions.split([',', ' ']).filter(|exception| !exception.is_empty()).any(|it| it == "*" || covers(it))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_domain_covers_its_hosts() {
        assert!(is_excepted("a.example.com", "localhost, Example.com"));
        assert!(is_excepted("example.com", ".example.com") && is_excepted("example.com", "*"));
        assert!(!is_excepted("badexample.com", "example.com,"));
        assert!(is_excepted("example.com.", "example.com") && is_excepted("a.example.com", "example.com."));
    }

    #[test]
    fn a_network_covers_its_addresses() {
        assert!(is_excepted("10.1.2.3", "localhost,10.0.0.0/8") && !is_excepted("11.1.2.3", "10.0.0.0/8"));
        assert!(is_excepted("[fd00::1]", "fc00::/7") && !is_excepted("[fe80::1]", "fc00::/7, 0.0.0.0/0"));
        assert!(is_excepted("[::1]", "0:0:0:0:0:0:0:1") && is_excepted("[::1]", "[::1]"));
        assert!(!is_excepted("10.1.2.3", "2.3, 10.0.0.0/33") && !is_excepted("example.com", "0.0.0.0/0"));
    }
}
