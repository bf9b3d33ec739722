//! Prints YAML's block style.

use super::flow::Context;
use super::layout::{Form, Piece, has_newline};
use super::printer::{Content, Entry, Printer};
use crate::tree::{Child, Id};

impl<'a> Printer<'a> {
    /// Writes a container with its children at `column`. Its original lines move `shift` to the
    /// right. If `is_in_place`, the output already stands at that column, as it does after `- `.
    pub(super) fn block(&mut self, id: Id, column: usize, shift: isize, mut is_in_place: bool) {
        let (entries, orphans) = self.entries(id);
        for entry in entries {
            let shift =
                if entry.is_at_home { shift } else { entry.piece.map_or(0, |it| column as isize - it.indent as isize) };
            self.block_lead(&entry, column, shift, std::mem::take(&mut is_in_place));
            self.out.indent = column;
            match entry.content {
                Content::Merge(piece) => self.copy(&(piece.key.start..piece.trail.end), shift),
                Content::Child(child) => self.block_child(id, child, entry.piece, shift),
            }
        }
        for comment in orphans {
            self.out.newline(column);
            self.out.comment(comment);
        }
    }

    /// Writes the comments before an entry, and goes to its column.
    fn block_lead(&mut self, entry: &Entry<'a>, column: usize, shift: isize, mut is_in_place: bool) {
        let lead = entry.piece.map(|piece| &piece.lead);
        let copied = lead.filter(|lead| entry.is_at_home && !is_in_place && has_newline(self.layout.slice(lead)));
        let own_comments = lead.filter(|_| copied.is_none()).into_iter().flat_map(|lead| self.layout.comments_in(lead));
        for comment in entry.orphans.iter().copied().chain(own_comments) {
            if !std::mem::take(&mut is_in_place) {
                self.out.newline(column);
            }
            self.out.comment(comment);
        }
        match copied {
            Some(lead) => self.copy(lead, shift),
            None if is_in_place => {}
            None => self.out.newline(column),
        }
    }

    fn block_child(&mut self, container: Id, child: &Child, piece: Option<&Piece>, shift: isize) {
        let is_member = self.tree.is_object(container);
        if is_member {
            self.key(child, container, false)
        } else {
            self.out.write("-")
        }
        let Some((piece, form)) = self.own_piece(child, container).filter(|(piece, _)| !piece.is_in_flow) else {
            return self.block_value(child, piece, is_member);
        };
        self.copy(&piece.middle, shift);
        self.note_anchor(child.value);
        match form {
            Form::Block { column } => {
                let is_in_place = !self.layout.slice(&piece.value).starts_with(['\n', '\r']);
                self.block(child.value, column.saturating_add_signed(shift), shift, is_in_place);
            }
            _ => self.inline(child.value, shift, Context::Block),
        }
        self.copy(&piece.trail, shift);
    }

    /// Writes, after a key or a dash, a value that was not written there.
    fn block_value(&mut self, child: &Child, piece: Option<&Piece>, is_member: bool) {
        let (id, style, outer) = (child.value, &self.layout.style, self.out.indent);
        let (form, remarks) = (self.form(id), self.remarks(child, piece));
        self.out.write(if is_member { ":" } else { "" });
        let properties = self.take_properties(id);
        properties.into_iter().for_each(|properties| self.out.write(&format!(" {properties}")));

        if self.tree.children(id).is_empty() || matches!(form, Some(Form::Flow(_) | Form::Alias)) {
            self.out.write(" ");
            self.inline(id, self.shift_of(self.layout.pieces.get(&id)), Context::Block);
            return self.out.remarks(remarks);
        }
        let is_in_place = !is_member && properties.is_none() && remarks.is_empty();
        let step = match (is_member, self.tree.is_array(id)) {
            (false, _) => "- ".len(),
            (true, true) => style.sequence_step,
            (true, false) => style.step,
        };
        let shift = match form {
            Some(Form::Block { column }) => (outer + step) as isize - *column as isize,
            _ => 0,
        };
        self.out.remarks(remarks);
        self.out.write(if is_in_place { " " } else { "" });
        self.block(id, outer + step, shift, is_in_place);
    }
}
