//! The text being written.

use super::layout::Style;

pub(super) struct Output<'a> {
    pub(super) text: String,
    /// The indentation of the current line.
    pub(super) indent: usize,
    style: &'a Style<'a>,
    /// Whether the line ends in a comment that would swallow anything more.
    is_commented: bool,
}

impl<'a> Output<'a> {
    pub(super) fn new(style: &'a Style<'a>) -> Self {
        Self { text: String::new(), indent: 0, style, is_commented: false }
    }

    pub(super) fn write(&mut self, text: &str) {
        if self.is_commented && !text.is_empty() {
            // YAML wants the rest of a flow further in than its key.
            let indent = self.indent;
            self.newline(indent + if self.style.is_yaml { self.style.step } else { 0 });
            self.indent = indent;
        }
        self.text.push_str(text);
    }

    pub(super) fn newline(&mut self, indent: usize) {
        self.text.push_str(self.style.newline);
        self.text.extend(std::iter::repeat_n(self.style.padding, indent));
        (self.indent, self.is_commented) = (indent, false);
    }

    pub(super) fn comment(&mut self, comment: &str) {
        self.write(comment);
        self.close_line_after(comment);
    }

    /// Notes that a comment, written by other means, is the last thing on the line.
    pub(super) fn close_line_after(&mut self, comment: &str) {
        self.is_commented = !comment.starts_with("/*");
    }

    /// Writes comments at the end of the line.
    pub(super) fn remarks(&mut self, comments: Vec<&str>) {
        for comment in comments {
            if !self.is_commented {
                self.text.push(' ');
            }
            self.comment(comment);
        }
    }

    /// Copies original text, with each line but the first moved `shift` to the right.
    pub(super) fn copy(&mut self, original: &str, shift: isize) {
        let mut lines = original.split_inclusive(['\n', '\r']);
        match lines.next() {
            Some(first @ ("\n" | "\r")) => self.text.push_str(first),
            first => self.write(first.unwrap_or_default()),
        }
        // A text that ends a line also starts one, which is to be moved too.
        for line in lines.chain(original.ends_with(['\n', '\r']).then_some("")) {
            let content = line.trim_start_matches([' ', '\t']);
            let padding = &line[..line.len() - content.len()];
            let shift = if matches!(line, "\n" | "\r") { 0 } else { shift };
            self.text.extend(std::iter::repeat_n(self.style.padding, shift.max(0).unsigned_abs()));
            self.text.push_str(&line[shift.min(0).unsigned_abs().min(padding.len())..]);
            (self.indent, self.is_commented) = (padding.len().saturating_add_signed(shift), false);
        }
    }
}
