//! Prints JSON, and YAML's flow style.

use super::layout::{Flow, Form, Piece, has_newline};
use super::printer::{Content, Entry, Printer};
use crate::tree::{Child, Id};

/// What a value is written in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    Block,
    /// Brackets with a line for each child.
    Lines,
    /// Brackets on one line.
    Line,
}

/// How the children of one container are laid out.
#[derive(Clone, Copy)]
struct Arrangement<'a> {
    container: Id,
    /// Their indentation, if they are on lines of their own.
    indent: Option<usize>,
    /// How far the container's original lines move.
    shift: isize,
    inside_brackets: &'a str,
}

impl<'a> Printer<'a> {
    /// Writes a value as anything but a block. Its original lines move `shift` to the right.
    pub(super) fn inline(&mut self, id: Id, shift: isize, context: Context) {
        match self.form(id) {
            Some(Form::Alias) => self.out.write(self.layout.slice(&self.layout.pieces[&id].value)),
            Some(Form::Flow(flow)) => self.flow(id, Some(flow), shift, context),
            _ if self.tree.is_array(id) || self.tree.is_object(id) => self.flow(id, None, shift, context),
            _ => self.scalar(id, shift, context != Context::Block),
        }
    }

    fn flow(&mut self, id: Id, flow: Option<&'a Flow>, shift: isize, context: Context) {
        let (entries, orphans) = self.entries(id);
        let (style, outer, count) = (&self.layout.style, self.out.indent, entries.len());
        // An empty container shows nothing of how its children would be laid out.
        let model = flow.filter(|_| self.before.children(id).is_empty() == entries.is_empty());
        let indent = match model {
            Some(flow) => flow.indent.map(|indent| indent.saturating_add_signed(shift)),
            None => (context == Context::Lines && !self.fits_one_line(id)).then_some(outer + style.step),
        };
        let first = model.and_then(|_| self.layout.pieces.get(&self.before.values(id).next()?));
        let inside_brackets = match first.map(|first| self.layout.slice(&first.lead)) {
            Some(lead @ ("" | " ")) => lead,
            _ if self.tree.is_object(id) && count > 0 => style.inside_braces,
            _ => "",
        };
        let arrangement = Arrangement { container: id, indent, shift, inside_brackets };
        let is_bare =
            flow.is_some_and(|flow| flow.is_bare && count == 1 && self.tree.parent(id) == self.before.parent(id));
        let (open, close) = match (is_bare, self.tree.is_object(id)) {
            (true, _) => ("", ""),
            (_, true) => ("{", "}"),
            (_, false) => ("[", "]"),
        };

        self.out.write(open);
        flow.into_iter().for_each(|flow| self.copy(&flow.opening, shift));
        for (position, entry) in entries.into_iter().enumerate() {
            let has_comma = position + 1 < count || flow.is_some_and(|flow| flow.has_trailing_comma);
            self.flow_lead(&entry, position == 0, arrangement);
            self.flow_entry(&entry, has_comma, arrangement);
        }
        self.flow_comments(orphans, indent);
        match model {
            Some(flow) => self.copy(&flow.closing, shift),
            None => {
                self.flow_comments(
                    flow.iter().flat_map(|flow| self.layout.comments_in(&flow.closing)).collect(),
                    indent,
                );
                if indent.is_some() { self.out.newline(outer) } else { self.out.write(inside_brackets) }
            }
        }
        self.out.write(close);
    }

    /// Whether a new container is small, and holds no original text that spans lines.
    fn fits_one_line(&self, id: Id) -> bool {
        const MOST_VALUES: usize = 4;
        let text = |piece: &Piece| self.layout.slice(&piece.value);
        let is_short = |id: Id| {
            let mut slots = self.tree.children(id).iter().filter_map(|child| self.layout.pieces.get(&child.slot?));
            self.layout.pieces.get(&id).is_none_or(|piece| !has_newline(text(piece)))
                && slots.all(|piece| self.layout.comments_in(&(piece.lead.start..piece.trail.end)).next().is_none())
        };
        let is_for_new_document = self.layout.text.is_empty();
        self.tree.children(id).is_empty()
            || !is_for_new_document
                && self.tree.descendants(id).nth(MOST_VALUES).is_none()
                && self.tree.descendants(id).all(is_short)
    }

    fn flow_comments(&mut self, comments: Vec<&str>, indent: Option<usize>) {
        let Some(indent) = indent else { return self.out.remarks(comments) };
        for comment in comments {
            self.out.newline(indent);
            self.out.comment(comment);
        }
    }

    /// Writes what comes between the last comma, or the bracket, and an entry.
    fn flow_lead(&mut self, entry: &Entry<'a>, is_first: bool, arrangement: Arrangement<'a>) {
        self.flow_comments(entry.orphans.clone(), arrangement.indent);
        if let Some(piece) = entry.piece {
            let was_first = self.layout.text[..piece.lead.start].ends_with(['{', '[']);
            if entry.is_at_home
                && piece.is_in_flow
                && (was_first == is_first || has_newline(self.layout.slice(&piece.lead)))
            {
                return self.copy(&piece.lead, arrangement.shift);
            }
            self.flow_comments(self.layout.comments_in(&piece.lead).collect(), arrangement.indent);
        }
        match arrangement.indent {
            Some(indent) => self.out.newline(indent),
            None if is_first => self.out.write(arrangement.inside_brackets),
            None => self.out.write(if self.layout.style.colon.ends_with(' ') { " " } else { "" }),
        }
    }

    fn flow_entry(&mut self, entry: &Entry<'a>, has_comma: bool, arrangement: Arrangement<'a>) {
        let shift = if entry.is_at_home { arrangement.shift } else { self.shift_of(entry.piece) };
        let (copied, remarks) = match entry.content {
            Content::Merge(piece) => {
                self.copy(&(piece.key.start..piece.value.end), shift);
                (Some(piece), Vec::new())
            }
            Content::Child(child) => {
                let copied =
                    self.own_piece(child, arrangement.container).map(|it| it.0).filter(|piece| piece.is_in_flow);
                self.flow_child(child, copied, shift, arrangement);
                (copied, if copied.is_some() { Vec::new() } else { self.remarks(child, entry.piece) })
            }
        };
        if let Some(piece) = copied.filter(|piece| has_comma || self.layout.comments_in(&piece.gap).next().is_some()) {
            self.copy(&piece.gap, shift);
        }
        self.out.write(if has_comma { "," } else { "" });
        copied.into_iter().for_each(|piece| self.copy(&piece.trail, shift));
        self.out.remarks(remarks);
    }

    fn flow_child(&mut self, child: &Child, copied: Option<&Piece>, shift: isize, arrangement: Arrangement<'a>) {
        let context = if arrangement.indent.is_some() { Context::Lines } else { Context::Line };
        let is_member = self.tree.is_object(arrangement.container);
        if is_member {
            self.key(child, arrangement.container, true);
        }
        if let Some(piece) = copied {
            self.copy(&piece.middle, shift);
            self.note_anchor(child.value);
            return self.inline(child.value, shift, context);
        }
        self.out.write(if is_member { self.layout.style.colon } else { "" });
        if let Some(properties) = self.take_properties(child.value) {
            self.out.write(&format!("{properties} "));
        }
        self.inline(child.value, self.shift_of(self.layout.pieces.get(&child.value)), context);
    }
}
