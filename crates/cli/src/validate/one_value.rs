//! Finds one JSON value that is spread over the lines of a file named as JSON Lines. Each line would be an error.

use std::io::Read;

use plumbline::json::{Document, SyntaxError};
use plumbline_project::File;

use super::open;

/// How much of a file the value takes up.
#[derive(PartialEq, Eq)]
pub(super) enum Extent {
    File,
    /// A pipe cannot be read twice, so what follows its first chunk is not known.
    FirstChunk,
}

/// If the lines are one value, the error of the first of them.
pub(super) fn find(file: &File, first_line: &[u8], first_chunk: &[u8]) -> Option<(SyntaxError, Extent)> {
    // A longer line is no part of a value that was spread out to be read, and may be too dense to parse.
    const LONGEST_LINE: usize = 1 << 20;
    let first_line = Some(first_line).filter(|line| line.len() <= LONGEST_LINE)?;
    let error = Document::parse(first_line).err().filter(|error| !error.is_limit())?;
    match open::reopen(file) {
        Ok(text) => is_json(text).then_some((error, Extent::File)),
        Err(_) => is_json(first_chunk).then_some((error, Extent::FirstChunk)),
    }
}

/// The schema `true` tests only the syntax. It takes bounded memory, and stops at the first fault.
fn is_json(text: impl Read) -> bool {
    plumbline::compile_json("true").is_ok_and(|anything| anything.validate_reader(text).is_ok())
}
