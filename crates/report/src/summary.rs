use std::fmt;

use crate::Subject;
use crate::outcome::Status;

/// How many documents had each status. It prints as `3 documents: 2 valid, 1 invalid`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// Documents that satisfy their schema.
    pub valid: u64,
    /// Documents that fail their schema.
    pub invalid: u64,
    /// Documents whose text breaks its syntax.
    pub malformed: u64,
    /// Documents with no verdict, for any cause.
    pub undecided: u64,
    /// How many of the valid documents were expected to be invalid.
    wrongly_valid: u64,
    /// How many of the invalid documents were expected to be.
    rightly_invalid: u64,
    warnings: u64,
}

impl Summary {
    /// All the documents.
    pub fn documents(&self) -> u64 {
        self.valid + self.invalid + self.malformed + self.undecided
    }

    /// The documents that are malformed, or do not have the verdict that was
    /// [expected](crate::Subject::expect_invalid). Undecided ones are not among them.
    pub fn failures(&self) -> u64 {
        self.invalid.saturating_sub(self.rightly_invalid) + self.wrongly_valid + self.malformed
    }

    #[inline]
    pub(crate) fn count(&mut self, status: Status, subject: &Subject<'_>) {
        self.wrongly_valid += u64::from(subject.expects_invalid && status == Status::Valid);
        self.rightly_invalid += u64::from(subject.expects_invalid && status == Status::Invalid);
        self.warnings += subject.warnings.len() as u64;
        *match status {
            Status::Valid => &mut self.valid,
            Status::Invalid => &mut self.invalid,
            Status::Malformed => &mut self.malformed,
            Status::Undecided => &mut self.undecided,
        } += 1;
    }

    pub(crate) fn include(&mut self, other: Self) {
        self.valid += other.valid;
        self.invalid += other.invalid;
        self.malformed += other.malformed;
        self.undecided += other.undecided;
        self.wrongly_valid += other.wrongly_valid;
        self.rightly_invalid += other.rightly_invalid;
        self.warnings += other.warnings;
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} document{}", self.documents(), if self.documents() == 1 { "" } else { "s" })?;
        let counts = [
            (self.valid.saturating_sub(self.wrongly_valid), "valid"),
            (self.rightly_invalid, "invalid as expected"),
            (self.wrongly_valid, "unexpectedly valid"),
            (self.invalid.saturating_sub(self.rightly_invalid), "invalid"),
            (self.malformed, "malformed"),
            (self.undecided, "undecided"),
        ];
        for (index, (count, status)) in counts.into_iter().filter(|(count, _)| *count > 0).enumerate() {
            write!(out, "{} {count} {status}", if index == 0 { ':' } else { ',' })?;
        }
        match self.warnings {
            0 => Ok(()),
            1 => out.write_str("; 1 warning"),
            count => write!(out, "; {count} warnings"),
        }
    }
}
