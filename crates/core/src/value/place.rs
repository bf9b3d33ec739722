use plumbline_json::{Locator, Position};

use super::Instance;

/// Where in a text something is: a key, a scalar, or the opening of an array or object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Place {
    /// Its first character.
    pub start: Position,
    /// Its length in characters, as far as the end of its first line and at most 200.
    pub width: u32,
}

impl Place {
    /// The place of one character.
    #[doc(hidden)]
    pub fn at(start: Position) -> Self {
        Self { start, width: 1 }
    }

    pub(crate) fn of(value: impl Instance, locator: &mut Locator<'_>) -> Option<Self> {
        let kept =
            value.as_settled().map(|settled| settled.place()).or(value.as_summary().map(|summary| summary.place()));
        kept.unwrap_or_else(|| {
            let span = value.span()?;
            Some(Self::over(locator.locate(span.start), locator.text().get(span)?))
        })
    }

    /// The place of a text that starts at `start`.
    #[doc(hidden)]
    pub fn over(start: Position, text: &[u8]) -> Self {
        let line = text.iter().take_while(|byte| !matches!(byte, b'\n' | b'\r'));
        Self { start, width: line.filter(|&&byte| byte & 0xC0 != 0x80).take(200).count().max(1) as u32 }
    }
}
