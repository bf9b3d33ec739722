use plumbline_json::{Position, SyntaxError, SyntaxErrorKind};

/// The text being read, which turns byte offsets into errors.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a>(pub(crate) &'a str);

impl Source<'_> {
    pub(crate) fn position(self, offset: usize) -> Position {
        Position::of(self.0.as_bytes(), offset)
    }

    pub(crate) fn error(self, kind: SyntaxErrorKind, offset: usize) -> SyntaxError {
        SyntaxError::new(kind, self.position(offset))
    }

    pub(crate) fn malformed(self, message: impl Into<String>, offset: usize) -> SyntaxError {
        self.error(SyntaxErrorKind::Other(message.into()), offset)
    }

    /// The error for a text that has no value in it.
    pub(crate) fn no_value(self) -> SyntaxError {
        match self.0.trim_start() {
            "" => self.error(SyntaxErrorKind::Empty, 0),
            _ => self.malformed("the input is empty but for comments", 0),
        }
    }
}
