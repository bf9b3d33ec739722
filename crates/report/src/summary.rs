use std::fmt;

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
}

impl Summary {
    /// All the documents.
    pub fn documents(&self) -> u64 {
        self.valid + self.invalid + self.malformed + self.undecided
    }

    pub(crate) fn count(&mut self, status: Status) {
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
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} document{}", self.documents(), if self.documents() == 1 { "" } else { "s" })?;
        let counts = [
            (self.valid, Status::Valid),
            (self.invalid, Status::Invalid),
            (self.malformed, Status::Malformed),
            (self.undecided, Status::Undecided),
        ];
        for (index, (count, status)) in counts.into_iter().filter(|(count, _)| *count > 0).enumerate() {
            write!(out, "{} {count} {}", if index == 0 { ':' } else { ',' }, status.name())?;
        }
        Ok(())
    }
}
