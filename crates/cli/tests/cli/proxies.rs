//! Requests through HTTP and SOCKS proxies.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::thread;

use crate::project::{PORT, Run};
use crate::remote::{ok, project};
use crate::server::{Server, read_head, response};

fn fetch(url: &str, variables: &[(&str, &str)]) -> Run {
    Run::of(project().command(&format!("validate -s {url} a.json")).envs(variables.iter().copied()))
}

#[test]
fn plain_http_goes_to_a_proxy_in_absolute_form() {
    let (server, proxy) = (Server::with([]), Server::with([ok(r#"{"$ref": "b.json?q=1"}"#), ok(PORT)]));
    let address = proxy.url("").replace("//", "//us%40er:pw@");
    fetch(&server.url("/a.json").replace("//", "//me:pw@"), &[("http_proxy", &address)]).assert(1, "integer");
    for (head, path) in [0, 1].map(|index| proxy.requests()[index].clone()).iter().zip(["/a.json", "/b.json?q=1"]) {
        assert!(head.starts_with(&format!("get {} http/1.1\n", server.url(path))), "{head}");
        let host = server.url("").replace("http://", "host: ");
        for line in [&host, "proxy-authorization: basic dxnazxi6chc=", "authorization: basic bwu6chc="] {
            assert!(head.lines().any(|it| it == line), "{line} in {head}");
        }
    }
    assert!(server.requests().is_empty());
}

#[test]
fn https_goes_through_a_tunnel() {
    let (server, proxy) = (Server::with([]), Server::with([response("403 Forbidden", "")]));
    fetch(&server.url("/a.json").replace("http:", "https:"), &[("https_proxy", &proxy.url(""))]).assert(2, "403");
    assert!(proxy.requests()[0].starts_with(&server.url(" ").replace("http://", "connect ")));
}

#[test]
fn trouble_with_a_proxy_is_named() {
    let (server, proxy) = (Server::with([]), Server::with([response("407 Who", "")]));
    fetch(&server.url("/"), &[("http_proxy", &proxy.url(""))]).assert(2, "the proxy answered 407");
    fetch(&server.url("/"), &[("all_proxy", &proxy.url("").replace("http", "gopher"))]).assert(2, "no proxy's address");
}

#[test]
fn no_proxy_takes_networks() {
    let (server, proxy) = (Server::start(|_, _| ok("true")), Server::start(|_, _| ok(PORT)));
    for (exceptions, exit) in [("10.0.0.0/8,127.0.0.0/8", 0), ("10.0.0.0/8", 1)] {
        fetch(&server.url("/"), &[("http_proxy", &proxy.url("")), ("no_proxy", exceptions)]).assert(exit, "");
    }
}

/// Takes a SOCKS5 request for an IPv4 address (RFC 1928), answers in that server's place, and gives the port asked for.
fn serve_socks(mut stream: TcpStream) -> u16 {
    let (mut greeting, mut request) = ([0; 3], [0; 10]);
    stream.read_exact(&mut greeting).unwrap();
    stream.write_all(&[5, 0]).unwrap();
    stream.read_exact(&mut request).unwrap();
    assert_eq!((greeting, &request[..8]), ([5, 1, 0], &[5, 1, 0, 1, 127, 0, 0, 1][..]));
    stream.write_all(&[5, 0, 0, 1, 0, 0, 0, 0, 0, 0]).unwrap();
    assert!(read_head(&stream).starts_with("get /a.json "));
    stream.write_all(&ok(PORT)).unwrap();
    stream.shutdown(Shutdown::Write).unwrap();
    u16::from_be_bytes([request[8], request[9]])
}

#[test]
fn socks_proxies_work() {
    for scheme in ["socks5", "socks5h"] {
        let (server, proxy) = (Server::with([]), TcpListener::bind("127.0.0.1:0").unwrap());
        let address = format!("{scheme}://{}", proxy.local_addr().unwrap());
        let port = thread::spawn(move || serve_socks(proxy.accept().unwrap().0));
        fetch(&server.url("/a.json"), &[("all_proxy", &address)]).assert(1, "integer");
        assert!(server.url("").ends_with(&format!(":{}", port.join().unwrap())));
    }
}
