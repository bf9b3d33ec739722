//! Finding and opening documents, in the same way for every subcommand.

use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;
use ignore::WalkBuilder;
use plumbline_input::Decoder;

use crate::paths;

const VERSION_CONTROL: [&str; 4] = [".git", ".hg", ".jj", ".svn"];
const GZIP_MAGIC: &[u8] = &[0x1F, 0x8B];

/// UTF-8, from any encoding, compressed or not.
pub(crate) type Text = Decoder<Box<dyn Read + Send>>;

/// The files under a folder in the order of their names, and why any part of it cannot be read.
pub(crate) fn walk(
    folder: &Path,
    is_excluded: impl Fn(&Path) -> bool + Send + Sync + 'static,
) -> impl Iterator<Item = Result<PathBuf, ignore::Error>> {
    let is_in_repository = paths::absolute(folder).ancestors().any(paths::is_repository_root);
    let entries = WalkBuilder::new(folder)
        .hidden(false)
        .ignore(false)
        // An unpacked archive has no `.git`, and its `.gitignore` still tells what is not its own.
        .require_git(is_in_repository)
        .parents(is_in_repository || paths::absolute(folder).starts_with(paths::absolute(Path::new("."))))
        .sort_by_file_name(Ord::cmp)
        .filter_entry(move |entry| {
            !VERSION_CONTROL.iter().any(|name| entry.file_name() == *name) && !is_excluded(entry.path())
        })
        .build();
    entries.filter_map(|entry| match entry {
        // A link to a file counts. One to a folder could lead out of the tree, or in a circle.
        Ok(entry) => (entry.file_type()?.is_file() || entry.path_is_symlink() && entry.path().is_file())
            .then(|| Ok(entry.path().strip_prefix(".").unwrap_or(entry.path()).to_owned())),
        Err(error) => error.is_io().then_some(Err(error)),
    })
}

/// Goes by content and not by name, so that a compressed pipe works too.
pub(crate) fn text_of(mut reader: impl Read + Send + 'static) -> io::Result<Text> {
    let mut start = Vec::new();
    (&mut reader).take(GZIP_MAGIC.len() as u64).read_to_end(&mut start)?;
    let is_compressed = start == GZIP_MAGIC;
    let whole = Cursor::new(start).chain(reader);
    Decoder::new(if is_compressed {
        Box::new(MultiGzDecoder::new(whole)) as Box<dyn Read + Send>
    } else {
        Box::new(whole)
    })
}
