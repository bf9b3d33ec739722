//! The bytes of a chunk, in memory that the thread uses again for its next chunk.
//!
//! Fresh memory for each chunk would be faulted in and zeroed while the other threads wait to read.

use std::cell::Cell;
use std::io::{self, Read};
use std::mem;
use std::ops::Deref;

/// One huge line must not pin its memory to the thread.
const KEPT_BYTES: usize = 1 << 20;

thread_local!(static SPARE: Cell<Vec<u8>> = const { Cell::new(Vec::new()) });

pub(super) struct Buffer {
    /// Those after `filled` are left from an earlier use.
    bytes: Vec<u8>,
    filled: usize,
}

impl Buffer {
    pub(super) fn new() -> Self {
        Self { bytes: SPARE.take(), filled: 0 }
    }

    /// Appends what one read gives, up to `most` bytes, and tells how many that is.
    pub(super) fn read_from(&mut self, mut reader: impl Read, most: usize) -> io::Result<usize> {
        let count = reader.read(self.room_for(most))?;
        self.filled += count;
        Ok(count)
    }

    pub(super) fn clear(&mut self) {
        self.filled = 0;
    }

    /// Takes out the first `len` bytes. The rest are copied.
    pub(super) fn split_to(&mut self, len: usize) -> Self {
        let (mut rest, tail) = (Self::new(), &self[len..]);
        rest.room_for(tail.len()).copy_from_slice(tail);
        (rest.filled, self.filled) = (tail.len(), len);
        mem::replace(self, rest)
    }

    fn room_for(&mut self, len: usize) -> &mut [u8] {
        let end = self.filled + len;
        self.bytes.resize(end.max(self.bytes.len()), 0);
        &mut self.bytes[self.filled..end]
    }
}

impl Deref for Buffer {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes[..self.filled]
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        if self.bytes.len() <= KEPT_BYTES {
            SPARE.set(mem::take(&mut self.bytes));
        }
    }
}
