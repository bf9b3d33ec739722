//! Reads a response's body, and undoes its content codings.

use anyhow::{Result, bail, ensure};
use flate2::read::{MultiGzDecoder, ZlibDecoder};
use ureq::Body;
use ureq::http::{Response, header};

use super::fields;
use crate::store::read_within;

/// Each coding may expand to the limit on size, so their number needs a limit too.
const MOST_CODINGS: usize = 4;

/// The document's bytes. Neither they nor any encoded form of them may be longer than `max_bytes`.
pub(super) fn read(response: &mut Response<Body>, max_bytes: usize) -> Result<Vec<u8>> {
    let codings = fields::list(response.headers(), header::CONTENT_ENCODING);
    ensure!(codings.len() <= MOST_CODINGS, "it has more than {MOST_CODINGS} content codings");
    let mut body = read_within(response.body_mut().as_reader(), max_bytes)?;
    for coding in codings.iter().rev() {
        body = match coding.as_str() {
            "gzip" | "x-gzip" => read_within(MultiGzDecoder::new(&body[..]), max_bytes)?,
            "deflate" => read_within(ZlibDecoder::new(&body[..]), max_bytes)?,
            "br" | "zstd" | "compress" | "x-compress" => {
                bail!("the server compressed it with `{coding}`, which cannot be read; gzip can")
            }
            // Besides `identity`, servers put words here that are no coding at all, such as `utf-8`.
            _ => body,
        };
    }
    Ok(body)
}
