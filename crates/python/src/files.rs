//! Validates the documents in a file, without the GIL.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use plumbline::ValidationError;
use plumbline::json::{Position, SyntaxError, SyntaxErrorKind};
use plumbline_input::Syntax;

use crate::errors::Located;
use crate::validator::Validator;

/// What is wrong in a file, as far as the limit on errors.
pub(crate) struct Found {
    pub(crate) failures: Vec<Located>,
    pub(crate) is_truncated: bool,
    /// How many more errors are wanted.
    room: usize,
}

pub(crate) fn validate(validator: &Validator, path: &Path, syntax: Syntax) -> io::Result<Found> {
    let mut found = Found { failures: Vec::new(), is_truncated: false, room: validator.max_errors.max(1) };
    let read = File::open(path).and_then(plumbline_cli::text_of).and_then(|text| match syntax {
        Syntax::Json => found.add(validator.validator.validate_reader(text), 0, Position::START),
        Syntax::JsonLines => found.lines(validator, BufReader::new(text)),
        _ => found.whole(validator, syntax, text),
    });
    read.map(|()| found)
        .map_err(|error| io::Error::new(error.kind(), format!("cannot read {}: {error}", path.display())))
}

impl Found {
    fn add(&mut self, result: Result<(), ValidationError>, document: u64, origin: Position) -> io::Result<()> {
        match result {
            Ok(()) => {}
            Err(ValidationError::Unreadable(error)) => return Err(error),
            Err(_) if self.room == 0 => self.is_truncated = true,
            Err(failure) => {
                self.room = self.room.saturating_sub(failure.errors().len().max(1));
                self.failures.push(Located { failure, document, origin: Some(origin) });
            }
        }
        Ok(())
    }

    fn lines(&mut self, validator: &Validator, mut text: impl BufRead) -> io::Result<()> {
        let (mut line, mut document, most) = (Vec::new(), 0, validator.limits.held_bytes);
        for number in 1.. {
            line.clear();
            if self.is_truncated || text.by_ref().take(most as u64).read_until(b'\n', &mut line)? == 0 {
                break;
            }
            let result = match line.trim_ascii_end() {
                _ if line.len() == most && !line.ends_with(b"\n") => text.skip_until(b'\n').map(|_| too_large(most))?,
                [] => continue,
                json => validator.validator.validate_json(json),
            };
            self.add(result, document, Position::new(number, 1))?;
            document += 1;
        }
        if document == 0 { self.add(fault(SyntaxErrorKind::Empty), 0, Position::START) } else { Ok(()) }
    }

    fn whole(&mut self, validator: &Validator, syntax: Syntax, text: impl Read) -> io::Result<()> {
        let (mut bytes, most) = (Vec::new(), validator.limits.held_bytes);
        if text.take((most as u64).saturating_add(1)).read_to_end(&mut bytes)? > most {
            return self.add(too_large(most), 0, Position::START);
        }
        let text = match plumbline_input::decode(&bytes) {
            Ok(text) => text,
            Err(error) => return self.add(Err(error.into()), 0, Position::START),
        };
        for (part, index) in syntax.documents(&text, validator.reading).zip(0..) {
            let result = part.document.map_err(Into::into).and_then(|it| validator.validator.validate_document(&it));
            self.add(result, index, part.origin)?;
        }
        Ok(())
    }
}

fn too_large(limit: usize) -> Result<(), ValidationError> {
    fault(SyntaxErrorKind::too_large_to_hold(limit))
}

fn fault(kind: SyntaxErrorKind) -> Result<(), ValidationError> {
    Err(SyntaxError::new(kind, Position::START).into())
}
