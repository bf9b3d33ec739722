//! Reads a document's text, in the same way for every subcommand.

use std::io::{self, Cursor, Read};

use flate2::read::MultiGzDecoder;
use plumbline_input::Decoder;

const GZIP_MAGIC: &[u8] = &[0x1F, 0x8B];

/// UTF-8, from any encoding, compressed or not.
pub(crate) type Text = Decoder<Box<dyn Read + Send>>;

/// Goes by content and not by name, so that a compressed pipe works too.
pub fn text_of(mut reader: impl Read + Send + 'static) -> io::Result<Text> {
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
