//! Sends one request: directly, through a tunnel, or to a proxy that forwards it.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use ureq::config::Config;
use ureq::http::{HeaderMap, HeaderValue, Request, Response, Uri, header};
use ureq::tls::{RootCerts, TlsConfig};
use ureq::unversioned::resolver::DefaultResolver;
use ureq::unversioned::transport::{Buffers, ConnectionDetails, Connector, DefaultConnector, NextTimeout, Transport};
use ureq::{Agent, Body, Error, Proxy, ProxyProtocol};

use super::header::basic;

/// A longer time-out could overflow the clock.
const LONGEST_TIMEOUT: Duration = Duration::from_secs(u32::MAX as u64);

/// Each agent is made on first use, so that a run with no request sets up nothing.
pub(super) struct Agents {
    timeout: Duration,
    ordinary: OnceLock<Agent>,
    forwarding: OnceLock<Agent>,
}

impl Agents {
    pub(super) fn new(timeout: Duration) -> Self {
        Self { timeout, ordinary: OnceLock::new(), forwarding: OnceLock::new() }
    }

    /// Requests a URL that has no credentials in it.
    pub(super) fn get(&self, url: &Uri, headers: HeaderMap, proxy: Option<Proxy>) -> Result<Response<Body>, Error> {
        let mut request = Request::get(url).body(())?;
        *request.headers_mut() = headers;
        let speaks_http = |proxy: &Proxy| matches!(proxy.protocol(), ProxyProtocol::Http | ProxyProtocol::Https);
        match proxy {
            // Proxies commonly allow tunnels only to the port of HTTPS.
            Some(proxy) if url.scheme_str() == Some("http") && speaks_http(&proxy) => self.forward(request, &proxy),
            proxy => {
                let agent = self.ordinary.get_or_init(|| self.config().into());
                agent.run(agent.configure_request(request).proxy(proxy).build())
            }
        }
    }

    /// Sends a request to a proxy in absolute form (RFC 9112, section 3.2.2), which the HTTP library cannot do.
    /// So the library asks the proxy, as if that were the server, for the path `/http://example.com/a.json`, and
    /// [`AbsoluteForm`] drops the first slash on the way out.
    fn forward(&self, mut request: Request<()>, proxy: &Proxy) -> Result<Response<Body>, Error> {
        let url = request.uri().clone();
        let host = HeaderValue::try_from(url.authority().map_or("", |authority| authority.as_str()));
        request.headers_mut().entry(header::HOST).or_insert(host.map_err(ureq::http::Error::from)?);
        if let Some(user) = proxy.username() {
            let credentials = format!("{user}:{}", proxy.password().unwrap_or_default());
            request.headers_mut().extend(basic(credentials.as_bytes()).map(|it| (header::PROXY_AUTHORIZATION, it)));
        }
        *request.uri_mut() = Uri::builder()
            .scheme(if proxy.protocol() == ProxyProtocol::Https { "https" } else { "http" })
            .authority(format!("{}:{}", proxy.host(), proxy.port()))
            .path_and_query(format!("/{url}"))
            .build()?;
        let connector = || DefaultConnector::new().chain(AbsoluteForm(()));
        let agent = || Agent::with_parts(self.config(), connector(), DefaultResolver::default());
        self.forwarding.get_or_init(agent).run(request)
    }

    fn config(&self) -> Config {
        // It lacks only post-quantum key exchange. The alternative takes minutes more to build,
        // and the pre-commit hook builds from source.
        #[allow(deprecated)]
        let provider = rustls::crypto::ring::default_provider();
        let tls = TlsConfig::builder()
            .root_certs(RootCerts::PlatformVerifier)
            .unversioned_rustls_crypto_provider(Arc::new(provider));
        Agent::config_builder()
            .tls_config(tls.build())
            .timeout_global(Some(self.timeout.min(LONGEST_TIMEOUT)))
            .proxy(None)
            .max_redirects(0)
            .http_status_as_error(false)
            .build()
    }
}

/// A connection that sends `GET /http://…` as `GET http://…`. With `()` in it, the connector that makes one.
#[derive(Debug)]
struct AbsoluteForm<T>(T);

impl<T: Transport> Connector<T> for AbsoluteForm<()> {
    type Out = AbsoluteForm<T>;

    fn connect(&self, _: &ConnectionDetails<'_>, connection: Option<T>) -> Result<Option<Self::Out>, Error> {
        Ok(connection.map(AbsoluteForm))
    }
}

impl<T: Transport> Transport for AbsoluteForm<T> {
    fn transmit_output(&mut self, mut amount: usize, timeout: NextTimeout) -> Result<(), Error> {
        let output = &mut self.0.buffers().output()[..amount];
        if output.starts_with(b"GET /http://") {
            output.copy_within("GET /".len().., "GET ".len());
            amount -= 1;
        }
        self.0.transmit_output(amount, timeout)
    }

    fn buffers(&mut self) -> &mut dyn Buffers {
        self.0.buffers()
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, Error> {
        self.0.await_input(timeout)
    }

    fn is_open(&mut self) -> bool {
        self.0.is_open()
    }

    fn is_tls(&self) -> bool {
        self.0.is_tls()
    }
}
