//! A proxy on loopback that answers every request itself, so that no run reaches anything else.
//!
//! A conditional request gets 304, and any other 404.

use std::io::{BufRead, BufReader, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::mpsc::{self, Receiver};
use std::thread;

const LOGGED: [&str; 4] = ["get ", "authorization:", "if-modified-since:", "if-none-match:"];

pub(crate) struct Server {
    pub(crate) address: SocketAddr,
    log: Receiver<String>,
}

impl Server {
    pub(crate) fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = listener.local_addr().unwrap();
        let (sender, log) = mpsc::channel();
        thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let mut head = read_head(&stream);
                if head.first().is_some_and(|line| line.starts_with("CONNECT ")) {
                    let _ = stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n");
                    head = read_head(&stream);
                }
                head.iter_mut().take(1).for_each(|line| *line = as_forwarded(line));
                let entry: String = LOGGED.iter().filter_map(|start| logged(&head, start)).collect();
                let status = if entry.contains("\nif-") { "304 Not Modified" } else { "404 Not Found" };
                let _ = sender.send(entry);
                let _ = write!(stream, "HTTP/1.1 {status}\r\ncontent-length: 0\r\nconnection: close\r\n\r\n");
            }
        });
        Self { address, log }
    }

    /// The requests since the last call: each one's first line, and the headers that matter.
    pub(crate) fn take_log(&self) -> String {
        self.log.try_iter().collect()
    }
}

fn read_head(stream: &TcpStream) -> Vec<String> {
    BufReader::new(stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect()
}

/// A request line as the origin gets it, since a proxy takes the scheme and host out of an absolute URL.
fn as_forwarded(line: &str) -> String {
    let path = line.strip_prefix("GET http://").and_then(|rest| Some(&rest[rest.find('/')?..]));
    path.map_or_else(|| line.to_owned(), |path| format!("GET {path}"))
}

fn logged(head: &[String], start: &str) -> Option<String> {
    let line = head.iter().find(|line| line.to_ascii_lowercase().starts_with(start))?;
    Some(format!("{start}{}\n", &line[start.len()..]))
}
