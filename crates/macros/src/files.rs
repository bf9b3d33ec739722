//! Finds and reads a schema's files, and keeps them to be embedded.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use plumbline::json::Document;
use plumbline::{Request, RetrieveError, Retriever, uri};

#[derive(Clone)]
pub(crate) struct File {
    /// The URI that it was asked for by.
    pub(crate) uri: String,
    pub(crate) path: PathBuf,
    pub(crate) text: Vec<u8>,
    /// The absolute URI of its root's id, if it has one.
    id: Option<String>,
}

/// A retriever that reads only from disk.
#[derive(Clone)]
pub(crate) struct Files {
    /// The folder of the crate that is being built.
    folder: PathBuf,
    map: Vec<(String, String)>,
    read: Arc<Mutex<Vec<File>>>,
}

impl Files {
    pub(crate) fn new(folder: PathBuf, map: Vec<(String, String)>) -> Self {
        Self { folder, map, read: Arc::default() }
    }

    /// The files that have been read, in that order.
    pub(crate) fn all(&self) -> MutexGuard<'_, Vec<File>> {
        self.read.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Reads the schema itself, and gives its URI.
    pub(crate) fn read_root(&self, path: &str) -> Result<(String, Document<'static>), String> {
        let path = self.folder.join(path);
        let uri = uri_of(&path).ok_or_else(|| format!("{} is not a path in UTF-8", self.shown(&path)))?;
        Ok((uri.clone(), self.read(uri, path)?))
    }

    /// A path for a message, from the crate's folder if it is in there.
    pub(crate) fn shown(&self, path: &Path) -> String {
        let text = path.strip_prefix(&self.folder).unwrap_or(path).to_string_lossy();
        text.replace(plumbline::is_hazard, "\u{FFFD}")
    }

    fn read(&self, uri: String, path: PathBuf) -> Result<Document<'static>, String> {
        let shown = self.shown(&path);
        let text = fs::read(&path).map_err(|error| format!("cannot read {shown}: {error}"))?;
        let document = Document::parse(&text).map(Document::into_owned).map_err(|error| {
            format!("{shown}:{}:{}: {}", error.position().line, error.position().column, error.message())
        })?;
        let id = id_of(&document, &uri);
        self.all().push(File { uri, path, text, id });
        Ok(document)
    }

    /// As with the command's `--map`, the longest prefix wins, and `name.json` serves if there is no `name`.
    fn mapped(&self, uri: &str) -> Option<PathBuf> {
        let matches = self.map.iter().filter_map(|(prefix, path)| Some((uri.strip_prefix(prefix)?, path)));
        let (rest, path) = matches.min_by_key(|(rest, _)| rest.len())?;
        let (path, rest) = (self.folder.join(path), decoded(rest.trim_start_matches('/')));
        let spellings = if rest.is_empty() { vec![path] } else { vec![path.join(&rest), path.join(rest + ".json")] };
        spellings.iter().find(|path| path.is_file()).or(spellings.first()).cloned()
    }

    /// A file's id often says where it will be published, which makes its relative references URLs too. This is the
    /// file that stands to the referrer as the URL does to its id.
    fn beside(&self, request: Request<'_>) -> Option<PathBuf> {
        let files = self.all();
        let referrer = files.iter().find(|file| file.uri == request.referrer)?;
        let relative = relative(referrer.id.as_deref().unwrap_or(&referrer.uri), request.uri)?;
        let nearby = uri::resolve(&uri_of(&referrer.path)?, &relative)?;
        let path = path_of(&nearby).filter(|path| path.is_file())?;

        // As with the command, a reference that is spelt in full means what it says, unless the file claims that URL.
        let is_spelt_in_full = String::from_utf8_lossy(&referrer.text).contains(request.uri);
        let claimed = || id_of(&Document::parse(&fs::read(&path).ok()?).ok()?, &nearby);
        (!is_spelt_in_full || claimed().is_some_and(|id| id == request.uri)).then_some(path)
    }
}

impl Retriever for Files {
    fn retrieve(&self, request: Request<'_>) -> Result<Document<'static>, RetrieveError> {
        let path = self.mapped(request.uri).or_else(|| self.beside(request)).or_else(|| path_of(request.uri));
        let path = path.ok_or("a build downloads nothing, so save it, and name it with `map(\"URL\" = \"PATH\")`")?;
        Ok(self.read(request.uri.to_owned(), path)?)
    }
}

fn id_of(document: &Document<'_>, base: &str) -> Option<String> {
    let id = ["$id", "id"].into_iter().find_map(|keyword| document.root().get(keyword)?.as_str())?;
    uri::resolve(base, uri::split_fragment(id).0)
}

fn uri_of(path: &Path) -> Option<String> {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'.').remove(b'-').remove(b'_');
    let path = path.to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
    uri::absolute(&format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED)))
}

fn path_of(uri: &str) -> Option<PathBuf> {
    let path = decoded(uri.strip_prefix("file:///")?);
    Some(if cfg!(windows) { path } else { format!("/{path}") }.into())
}

fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

/// The relative reference that leads from one URL to another of the same origin.
fn relative(from: &str, to: &str) -> Option<String> {
    let origin = from.match_indices('/').nth(2)?.0;
    let shared = shared_folder([from, to]);
    (shared.len() > origin)
        .then(|| format!("./{}{}", "../".repeat(from[shared.len()..].matches('/').count()), &to[shared.len()..]))
}

/// The longest start of some URIs that they share, and that ends in a slash.
pub(crate) fn shared_folder<'a>(uris: impl IntoIterator<Item = &'a str>) -> &'a str {
    let folder = |uri: &'a str| &uri[..uri.rfind('/').map_or(0, |slash| slash + 1)];
    let narrow = |mut shared: &'a str, uri: &'a str| {
        while !uri.starts_with(shared) {
            shared = folder(&shared[..shared.len() - 1]);
        }
        shared
    };
    uris.into_iter().map(folder).reduce(narrow).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_url_is_relative_only_to_one_of_its_origin() {
        let from = "https://example.com/v1/orders/order.json";
        assert_eq!(relative(from, "https://example.com/v1/orders/line.json").unwrap(), "./line.json");
        assert_eq!(relative(from, "https://example.com/common/id.json").unwrap(), "./../../common/id.json");
        assert_eq!(relative(from, "https://example.com.test/v1/orders/line.json"), None);
        assert_eq!(relative("urn:example:order", "urn:example:line"), None);
    }

    #[test]
    #[cfg(unix)]
    fn a_path_comes_back_from_its_uri() {
        let path = Path::new("/a b/100%/#é?.json");
        assert_eq!(path_of(&uri_of(path).unwrap()).unwrap(), path);
    }
}
