//! A scratch folder, and an HTTP server on loopback.

use std::io::{BufRead, BufReader, Write};
use std::net::{SocketAddr, TcpListener};
use std::sync::{Arc, Mutex};
use std::{fs, thread};

use tempfile::TempDir;

/// In place of a response: the server keeps the connection open and says nothing.
pub(crate) const SILENCE: &str = "";

/// A repository with these files, so that no `plumbline.toml` above it has a say.
pub(crate) fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files.iter().chain(&[(".git/HEAD", "")]) {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

pub(crate) struct Server {
    address: SocketAddr,
    requests: Arc<Mutex<Vec<String>>>,
}

impl Server {
    /// Gives these responses in turn. Each is a status with any headers, one on each line, and a body.
    pub(crate) fn with(responses: &[(&str, &str)]) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self { address: listener.local_addr().unwrap(), requests: Arc::default() };
        let requests = Arc::clone(&server.requests);
        let mut responses = Vec::from_iter(responses.iter().map(|(head, body)| response(head, body))).into_iter();
        thread::spawn(move || {
            let mut silent = Vec::new();
            for mut stream in listener.incoming().flatten() {
                let head = BufReader::new(&stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty());
                let head = head.collect::<Vec<_>>().join("\n").to_lowercase();
                requests.lock().unwrap().push(head);
                match responses.next() {
                    Some(Some(response)) => drop(stream.write_all(response.as_bytes())),
                    Some(None) => silent.push(stream),
                    None => {}
                }
            }
        });
        server
    }

    pub(crate) fn url(&self, path: &str) -> String {
        format!("http://{}{path}", self.address)
    }

    /// The head of each request so far, in lower case.
    pub(crate) fn requests(&self) -> Vec<String> {
        self.requests.lock().unwrap().clone()
    }
}

fn response(head: &str, body: &str) -> Option<String> {
    let (lines, length) = (head.replace('\n', "\r\n"), body.len());
    (head != SILENCE)
        .then(|| format!("HTTP/1.1 {lines}\r\ncontent-length: {length}\r\nconnection: close\r\n\r\n{body}"))
}
