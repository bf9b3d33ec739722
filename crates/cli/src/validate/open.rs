//! From a file or a pipe to UTF-8: decompressed, decoded, and counted for the progress bar.

use std::fs;
use std::io::{self, Read};

use plumbline_project::File;

use crate::console;
use crate::files::{Text, text_of};

pub(super) fn open(file: &File) -> io::Result<Text> {
    if file.is_standard_input() {
        return text_of(Metered { reader: io::stdin(), unread: 0 });
    }
    let reader = fs::File::open(&file.path)?;
    text_of(Metered { unread: reader.metadata()?.len(), reader })
}

/// Opens a file again, to look ahead or back. A pipe cannot be.
pub(super) fn reopen(file: &File) -> io::Result<Text> {
    if file.is_standard_input() || !file.path.is_file() {
        return Err(io::ErrorKind::NotSeekable.into());
    }
    text_of(fs::File::open(&file.path)?)
}

/// Reads until `bytes` has more than `limit`, and tells whether the input ended before that.
pub(super) fn read_up_to(reader: &mut impl Read, bytes: &mut Vec<u8>, limit: usize) -> io::Result<bool> {
    reader.take(limit.saturating_add(1).saturating_sub(bytes.len()) as u64).read_to_end(bytes)?;
    Ok(bytes.len() <= limit)
}

/// Advances the progress bar by what is read, and in the end by what never was.
struct Metered<R> {
    reader: R,
    unread: u64,
}

impl<R: Read> Read for Metered<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.unread = self.unread.saturating_sub(count as u64);
        console::advance_progress(count as u64);
        Ok(count)
    }
}

impl<R> Drop for Metered<R> {
    fn drop(&mut self) {
        console::advance_progress(self.unread);
    }
}
