//! What printing in flow style and in block style have in common.

use foldhash::{HashMap, HashSet};

use super::layout::{Form, Layout, Merge, Piece, Span};
use super::output::Output;
use super::spelling;
use crate::tree::{Child, Id, Tree, Value};

pub(super) struct Printer<'a> {
    pub(super) layout: &'a Layout<'a>,
    pub(super) before: &'a Tree,
    pub(super) tree: &'a Tree,
    pub(super) out: Output<'a>,
    /// The values and the slots that are still somewhere in the document.
    kept_values: HashSet<Id>,
    kept_slots: HashSet<Id>,
    /// The YAML anchors written so far.
    anchors: HashMap<&'a str, Id>,
}

/// One thing to print in a container.
pub(super) struct Entry<'a> {
    pub(super) content: Content<'a>,
    /// The text of its slot.
    pub(super) piece: Option<&'a Piece>,
    /// Whether that text was in this container.
    pub(super) is_at_home: bool,
    /// The comments, left by what was removed, that go before it.
    pub(super) orphans: Vec<&'a str>,
}

#[derive(Clone, Copy)]
pub(super) enum Content<'a> {
    Child(&'a Child),
    Merge(&'a Piece),
}

impl<'a> Printer<'a> {
    pub(super) fn print(layout: &'a Layout<'a>, before: &'a Tree, tree: &'a Tree, root: Id) -> String {
        let kept_values: HashSet<_> = tree.descendants(root).collect();
        let kept_slots = kept_values.iter().flat_map(|&id| tree.children(id)).filter_map(|child| child.slot).collect();
        let out = Output::new(&layout.style);
        let mut printer = Self { layout, before, tree, out, kept_values, kept_slots, anchors: HashMap::default() };
        let piece = layout.pieces.get(&root);
        if let Some(piece) = piece {
            printer.copy(&piece.middle, 0);
            printer.note_anchor(root);
        }
        match printer.form(root) {
            Some(&Form::Block { column }) => printer.block(root, column, 0, true),
            _ => printer.inline(root, 0, super::flow::Context::Lines),
        }
        printer.out.text + piece.map_or("", |piece| layout.slice(&piece.trail))
    }

    pub(super) fn copy(&mut self, span: &Span, shift: isize) {
        self.out.copy(self.layout.slice(span), shift);
        if let Some(comment) = self.layout.comments_in(span).last().filter(|it| self.layout.slice(span).ends_with(it)) {
            self.out.close_line_after(comment);
        }
    }

    /// The form that a value was written in, if it can be written in it again.
    pub(super) fn form(&self, id: Id) -> Option<&'a Form> {
        let piece = self.layout.pieces.get(&id)?;
        let is_same_type = std::mem::discriminant(self.before.value(id)) == std::mem::discriminant(self.tree.value(id));
        let still_fits = match &piece.form {
            Form::Alias => {
                let anchored = self.anchors.get(&self.layout.slice(&piece.value)[1..]);
                anchored.is_some_and(|&anchored| self.tree.to_json(anchored) == self.tree.to_json(id))
            }
            Form::Block { .. } => is_same_type && !self.tree.children(id).is_empty(),
            Form::Scalar | Form::Flow(_) => is_same_type,
        };
        still_fits.then_some(&piece.form)
    }

    /// The piece and form of a child whose value is still in its slot, if the slot is still a member, or still an item.
    pub(super) fn own_piece(&self, child: &Child, container: Id) -> Option<(&'a Piece, &'a Form)> {
        let slot = child.slot.filter(|&slot| slot == child.value)?;
        let is_same_kind = self.before.is_object(self.before.parent(slot)?) == self.tree.is_object(container);
        // The colon of a YAML `? key` fits no other spelling of the key.
        let fits = |piece: &&Piece| !self.has_explicit_key(piece) || self.before.name(slot) == child.name;
        self.layout.pieces.get(&slot).filter(|_| is_same_kind).filter(fits).zip(self.form(slot))
    }

    fn has_explicit_key(&self, piece: &Piece) -> bool {
        self.layout.slice(&piece.key).starts_with("? ")
    }

    /// Notes that a value's anchor has been written, so that aliases may name it.
    pub(super) fn note_anchor(&mut self, id: Id) {
        let anchor = self.layout.pieces.get(&id).and_then(|piece| piece.anchor.as_ref());
        self.anchors.extend(anchor.map(|anchor| (self.layout.slice(anchor), id)));
    }

    /// The anchor and tag of a value that has left its slot. They are noted as written.
    pub(super) fn take_properties(&mut self, id: Id) -> Option<&'a str> {
        self.form(id)?;
        let piece = &self.layout.pieces[&id];
        self.note_anchor(id);
        Some(self.layout.slice(&piece.properties)).filter(|properties| !properties.is_empty())
    }

    /// How far a value's lines move if it is written on the current line.
    pub(super) fn shift_of(&self, piece: Option<&Piece>) -> isize {
        piece.map_or(0, |piece| self.out.indent as isize - piece.indent as isize)
    }

    pub(super) fn key(&mut self, child: &Child, container: Id, is_in_flow: bool) {
        let slot = child.slot.and_then(|slot| Some((slot, self.layout.pieces.get(&slot)?)));
        let spelling = |piece: &Piece| self.layout.slice(&piece.key);
        let is_usable = |&(slot, piece): &(Id, &Piece)| {
            self.before.name(slot) == child.name
                && (!self.has_explicit_key(piece) || self.own_piece(child, container).is_some())
                && (piece.is_in_flow || !is_in_flow || spelling::fits_flow(spelling(piece)))
        };
        if let Some((_, piece)) = slot.filter(is_usable) {
            return self.out.write(spelling(piece));
        }
        let neighbour = || self.layout.pieces.get(&self.tree.children(container).first()?.slot?);
        let like = slot.map(|(_, piece)| piece).or_else(neighbour).map(spelling);
        self.out.write(&spelling::key(&child.name, like, self.layout.style.is_yaml));
    }

    pub(super) fn scalar(&mut self, id: Id, shift: isize, is_in_flow: bool) {
        let piece = self.layout.pieces.get(&id).filter(|piece| matches!(piece.form, Form::Scalar));
        let old = piece.map(|piece| self.layout.slice(&piece.value));
        let is_usable = |piece: &&Piece| {
            self.before.to_json(id) == self.tree.to_json(id)
                && (piece.is_in_flow || !is_in_flow || old.is_some_and(spelling::fits_flow))
        };
        match (piece.filter(is_usable), self.tree.value(id)) {
            (Some(piece), _) => self.out.copy(self.layout.slice(&piece.value), shift),
            (_, Value::String(text)) => self.out.write(&spelling::string(text, old, self.layout.style.is_yaml)),
            _ => self.out.write(&self.tree.to_json(id)),
        }
    }

    /// What to print in a container, and the comments that are left over at its end.
    pub(super) fn entries(&self, id: Id) -> (Vec<Entry<'a>>, Vec<&'a str>) {
        let originals = if self.layout.pieces.contains_key(&id) { self.before.children(id) } else { &[] };
        let is_at_home = |slot: Id| self.layout.pieces.contains_key(&slot) && self.before.parent(slot) == Some(id);
        let staying: HashSet<_> = self.tree.children(id).iter().filter_map(|child| child.slot).collect();
        let merge = self.layout.merges.get(&id);
        let merged = merge.and_then(|merge| self.merged_members(id, merge));

        // What stood after each child that stays, or at the start.
        let (mut orphans, mut previous, mut merge_after) = (HashMap::<_, Vec<_>>::default(), None, None);
        for slot in originals.iter().map(|child| child.value).filter(|&slot| is_at_home(slot)) {
            if staying.contains(&slot) {
                previous = Some(slot);
            } else if !self.kept_slots.contains(&slot) {
                self.lost_comments(slot, orphans.entry(previous).or_default());
            }
            if merge.is_some_and(|merge| merge.after == Some(slot)) {
                merge_after = previous;
            }
        }

        let (mut entries, mut pending) = (Vec::new(), Vec::new());
        let mut follow = |previous: Option<Id>, entries: &mut Vec<Entry<'a>>, pending: &mut Vec<&'a str>| {
            pending.extend(orphans.remove(&previous).into_iter().flatten());
            match merge.map(|merge| &merge.piece).filter(|_| previous == merge_after) {
                Some(piece) if merged.is_some() => {
                    let orphans = std::mem::take(pending);
                    entries.push(Entry {
                        content: Content::Merge(piece),
                        piece: Some(piece),
                        is_at_home: true,
                        orphans,
                    });
                }
                Some(piece) => pending.extend(self.layout.comments_in(&(piece.lead.start..piece.trail.end))),
                None => {}
            }
        };
        follow(None, &mut entries, &mut pending);
        for child in self.tree.children(id) {
            let piece = child.slot.and_then(|slot| self.layout.pieces.get(&slot));
            let supplied = merged.as_ref().and_then(|merged| merged.get(&*child.name)).filter(|_| piece.is_none());
            if supplied.is_some_and(|&supplied| self.tree.to_json(supplied) == self.tree.to_json(child.value)) {
                continue;
            }
            let (is_at_home, orphans) = (child.slot.is_some_and(is_at_home), std::mem::take(&mut pending));
            entries.push(Entry { content: Content::Child(child), piece, is_at_home, orphans });
            if is_at_home {
                follow(child.slot, &mut entries, &mut pending);
            }
        }
        (entries, pending)
    }

    /// What a merge key would now bring in, unless that includes a member which the mapping must not have.
    fn merged_members(&self, mapping: Id, merge: &Merge) -> Option<HashMap<&'a str, Id>> {
        let mut merged = HashMap::default();
        for alias in merge.aliases.as_ref()?.iter().rev() {
            let anchored = *self.anchors.get(self.layout.slice(alias)).filter(|&&id| self.tree.is_object(id))?;
            merged.extend(self.tree.members(anchored));
        }
        let wanted = self.tree.members(mapping).filter(|(name, _)| merged.contains_key(name)).count();
        (wanted == merged.len()).then_some(merged)
    }

    /// Collects the comments of a slot that is gone, and those in what is gone with it.
    fn lost_comments(&self, slot: Id, comments: &mut Vec<&'a str>) {
        let Some(piece) = self.layout.pieces.get(&slot) else { return };
        comments.extend(self.layout.comments_in(&piece.lead).chain(self.layout.remarks(piece)));
        if !self.kept_values.contains(&slot) {
            self.comments_inside(slot, comments);
        }
    }

    /// Collects the comments in a value that is not printed from its own text, but for those that went elsewhere.
    pub(super) fn comments_inside(&self, id: Id, comments: &mut Vec<&'a str>) {
        let flow = self.layout.pieces.get(&id).and_then(|piece| match &piece.form {
            Form::Flow(flow) => Some(flow),
            _ => None,
        });
        comments.extend(flow.into_iter().flat_map(|flow| self.layout.comments_in(&flow.opening)));
        for child in self.before.values(id).filter(|child| !self.kept_slots.contains(child)) {
            self.lost_comments(child, comments);
        }
        comments.extend(flow.into_iter().flat_map(|flow| self.layout.comments_in(&flow.closing)));
    }

    /// The comments that go at the end of a child's first line, if its slot's text cannot be copied as it is.
    pub(super) fn remarks(&self, child: &Child, piece: Option<&Piece>) -> Vec<&'a str> {
        let mut comments = piece.map(|piece| self.layout.remarks(piece)).unwrap_or_default();
        if let Some(slot) = child.slot.filter(|slot| piece.is_some() && !self.kept_values.contains(slot)) {
            self.comments_inside(slot, &mut comments);
        }
        comments
    }
}
