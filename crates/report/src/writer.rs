use std::io::{self, Write};

use crate::formats::{junit, sarif};
use crate::{Batch, Format, Summary};

/// Joins batches into one report, in bounded memory. Get one from
/// [`Reporter::writer`](crate::Reporter::writer).
///
/// The report is complete only after [`finish`](Self::finish).
#[must_use]
pub struct Writer<W> {
    out: W,
    frame: Frame,
    summary: Summary,
}

/// What goes around the documents.
enum Frame {
    None,
    #[cfg(feature = "text")]
    Summary,
    Sarif(sarif::Log),
    Junit(junit::Suite),
}

impl<W: Write> Writer<W> {
    pub(crate) fn new(format: Format, out: W) -> Self {
        let frame = match format {
            #[cfg(feature = "text")]
            Format::Text => Frame::Summary,
            Format::Sarif => Frame::Sarif(sarif::Log::default()),
            Format::Junit => Frame::Junit(junit::Suite::new()),
            _ => Frame::None,
        };
        Self { out, frame, summary: Summary::default() }
    }

    /// Adds a batch to the report.
    ///
    /// # Errors
    ///
    /// Writing fails.
    pub fn write(&mut self, batch: &Batch) -> io::Result<()> {
        self.summary.include(batch.summary());
        match &mut self.frame {
            Frame::Sarif(log) => log.write(&mut self.out, batch),
            Frame::Junit(suite) => suite.write(&mut self.out, &batch.text),
            _ => self.out.write_all(batch.text.as_bytes()),
        }
    }

    /// The statuses of the documents so far.
    pub fn summary(&self) -> Summary {
        self.summary
    }

    /// Ends the report, and flushes it.
    ///
    /// # Errors
    ///
    /// Writing fails.
    pub fn finish(mut self) -> io::Result<Summary> {
        match self.frame {
            Frame::None => {}
            #[cfg(feature = "text")]
            Frame::Summary => writeln!(self.out, "{}", self.summary)?,
            Frame::Sarif(log) => log.finish(&mut self.out, self.summary)?,
            Frame::Junit(suite) => suite.finish(&mut self.out, self.summary)?,
        }
        self.out.flush()?;
        Ok(self.summary)
    }
}
