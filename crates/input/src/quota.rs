use plumbline_json::{SyntaxError, SyntaxErrorKind};

use crate::Options;
use crate::source::Source;

/// Counts a document's values as they are read. Each takes far more memory than its text.
pub(crate) struct Quota<'a> {
    source: Source<'a>,
    limit: usize,
    used: usize,
}

impl<'a> Quota<'a> {
    pub(crate) fn new(source: Source<'a>, options: Options) -> Self {
        Self { source, limit: options.max_values, used: 0 }
    }

    /// Counts what starts at this offset.
    pub(crate) fn count(&mut self, offset: usize) -> Result<(), SyntaxError> {
        self.used += 1;
        if self.used <= self.limit {
            return Ok(());
        }
        Err(self.source.error(SyntaxErrorKind::too_many_values(self.limit), offset))
    }
}
