//! Steps through a text that is known to be well formed, and notes the comments that it passes.

use super::events::Extent;
use super::layout::Span;

pub(super) struct Cursor<'a> {
    text: &'a str,
    is_yaml: bool,
    pub(super) at: usize,
    /// The indentation of the current line.
    pub(super) indent: usize,
    pub(super) comments: Vec<Span>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str, is_yaml: bool) -> Self {
        Self { text, is_yaml, at: 0, indent: 0, comments: Vec::new() }
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub(super) fn here(&self) -> Span {
        self.at..self.at
    }

    pub(super) fn eat(&mut self, token: &str) -> bool {
        let is_next = self.rest().starts_with(token);
        self.at += if is_next { token.len() } else { 0 };
        is_next
    }

    /// What follows the space and comments here.
    pub(super) fn ahead(&self) -> &'a str {
        &self.text[self.trivia_end(true, |_| {})..]
    }

    /// The column of what follows the space and comments here, in a YAML block.
    pub(super) fn column_ahead(&self) -> usize {
        let before = &self.text[..self.trivia_end(true, |_| {})];
        before.chars().rev().take_while(|character| !matches!(character, '\n' | '\r' | '\u{feff}')).count()
    }

    /// Passes space and comments.
    pub(super) fn trivia(&mut self) -> Span {
        let span = self.pass(true);
        if let Some((_, line)) = self.text[span.clone()].rsplit_once(['\n', '\r']) {
            self.indent = line.len() - line.trim_start_matches([' ', '\t']).len();
        }
        span
    }

    /// Passes space and comments, but only if nothing else is left on the line.
    pub(super) fn rest_of_line(&mut self) -> Span {
        let after = &self.text[self.trivia_end(false, |_| {})..];
        if after.is_empty() || after.starts_with(['\n', '\r']) { self.pass(false) } else { self.here() }
    }

    /// Passes the directives and the marker that may start a YAML document.
    pub(super) fn preamble(&mut self) {
        self.trivia();
        while self.is_yaml && self.rest().starts_with('%') {
            self.at += line_length(self.rest());
            self.trivia();
        }
        if self.is_yaml && self.rest().strip_prefix("---").is_some_and(|after| after.starts_with(char::is_whitespace)) {
            self.eat("---");
            self.trivia();
        }
    }

    fn pass(&mut self, crosses_lines: bool) -> Span {
        let mut comments = std::mem::take(&mut self.comments);
        let span = self.at..self.trivia_end(crosses_lines, |comment| comments.push(comment));
        (self.at, self.comments) = (span.end, comments);
        span
    }

    fn trivia_end(&self, crosses_lines: bool, mut comment: impl FnMut(Span)) -> usize {
        let is_space = |character: char| match character {
            '\n' | '\r' => crosses_lines,
            ' ' | '\t' | '\u{feff}' => true,
            _ => !self.is_yaml && character.is_whitespace(),
        };
        let mut rest = self.rest();
        loop {
            rest = rest.trim_start_matches(is_space);
            let start = self.text.len() - rest.len();
            let length = match rest.as_bytes() {
                [b'#', ..] if self.is_yaml => line_length(rest),
                [b'/', b'/', ..] if !self.is_yaml => line_length(rest),
                [b'/', b'*', ..] if !self.is_yaml => rest[2..].find("*/").map_or(rest.len(), |end| end + 4),
                _ => return start,
            };
            comment(start..start + length);
            rest = &rest[length..];
        }
    }

    /// Passes a YAML anchor, alias or tag.
    pub(super) fn word(&mut self) -> Span {
        let (start, rest) = (self.at, self.rest());
        let verbatim_tag = rest.strip_prefix("!<").and_then(|tag| Some(tag.find('>')? + 3));
        self.at +=
            verbatim_tag.or_else(|| rest.find([' ', '\t', '\n', '\r', ',', '[', ']', '{', '}'])).unwrap_or(rest.len());
        start..self.at
    }

    pub(super) fn scalar(&mut self, content: &str, extent: Extent) -> Option<()> {
        match extent {
            Extent::Until(end) => self.at = end.max(self.at),
            Extent::Quoted => self.quoted()?,
            Extent::Plain => self.folded(content)?,
            Extent::Block => self.block_scalar(content)?,
        }
        Some(())
    }

    fn block_scalar(&mut self, content: &str) -> Option<()> {
        let keeps_blank_lines = self.rest().split_ascii_whitespace().next()?.contains('+');
        self.at += line_length(self.rest());
        self.folded(content)?;
        self.at += line_length(self.rest());
        if keeps_blank_lines {
            // All but the last line break, which starts the next piece.
            let blank = &self.rest()[..self.rest().len() - self.rest().trim_ascii_start().len()];
            let lines = blank.trim_end_matches([' ', '\t']);
            let lines = lines.strip_suffix('\n').unwrap_or(lines);
            self.at += lines.strip_suffix('\r').unwrap_or(lines).len();
        }
        Some(())
    }

    fn quoted(&mut self) -> Option<()> {
        let bytes = self.rest().as_bytes();
        let (quote, mut end) = (*bytes.first()?, 1);
        loop {
            end += match (quote, bytes.get(end..)?) {
                (_, []) => return None,
                (b'"', [b'\\', ..]) | (b'\'', [b'\'', b'\'', ..]) => 2,
                (_, [byte, ..]) if *byte == quote => break,
                _ => 1,
            };
        }
        self.at += end + 1;
        Some(())
    }

    /// Passes a scalar that has no escapes, and so differs from its content only in white space.
    fn folded(&mut self, content: &str) -> Option<()> {
        let mut rest = self.rest();
        for word in content.split_ascii_whitespace() {
            rest = rest.trim_ascii_start().strip_prefix(word)?;
        }
        self.at = self.text.len() - rest.len();
        Some(())
    }
}

fn line_length(text: &str) -> usize {
    text.find(['\n', '\r']).unwrap_or(text.len())
}
