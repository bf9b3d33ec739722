//! Parentheses: what kind of group they open, and the alternatives that gather inside.

use std::mem;

use super::{Cause, Goal, MAX_DEPTH, Parser, Result};
use crate::tree::{Case, Direction, Node, Polarity};
use crate::unicode;

/// A group whose closing parenthesis is still to come.
pub(super) struct Group {
    kind: GroupKind,
    pub(super) flags: Flags,
    pub(super) start: usize,
    /// How many capturing groups opened before this one.
    first_group: usize,
    alternatives: Vec<Node>,
    /// Where the alternative that `terms` belong to begins.
    alternative_start: usize,
    pub(super) terms: Vec<Node>,
}

#[derive(Clone, Copy)]
pub(super) enum GroupKind {
    Plain,
    Capture,
    Lookaround(Direction, Polarity),
}

/// What a group such as `(?i-m:…)` can switch on and off.
#[derive(Clone, Copy)]
pub(super) struct Flags {
    pub(super) case: Case,
    pub(super) multiline: bool,
    pub(super) dot_all: bool,
}

impl Flags {
    pub(super) const DEFAULT: Self = Self { case: Case::Sensitive, multiline: false, dot_all: false };
}

impl Group {
    pub(super) fn new(kind: GroupKind, flags: Flags, start: usize, first_group: usize) -> Self {
        let (alternatives, terms) = (Vec::new(), Vec::new());
        Self { kind, flags, start, first_group, alternatives, alternative_start: start, terms }
    }

    pub(super) fn start_alternative(&mut self, start: usize) {
        self.alternatives.push(sequence(mem::take(&mut self.terms)));
        self.alternative_start = start;
    }

    pub(super) fn into_node(mut self) -> Node {
        let mut body = sequence(self.terms);
        if !self.alternatives.is_empty() {
            self.alternatives.push(body);
            body = Node::Alternation(self.alternatives);
        }
        match self.kind {
            GroupKind::Plain => body,
            GroupKind::Capture => Node::Capture { group: self.first_group, body: Box::new(body) },
            GroupKind::Lookaround(direction, polarity) => {
                Node::Lookaround { direction, polarity, body: Box::new(body) }
            }
        }
    }
}

fn sequence(terms: Vec<Node>) -> Node {
    <[Node; 1]>::try_from(terms).map_or_else(Node::Sequence, |[only]| only)
}

impl<'a> Parser<'a> {
    pub(super) fn open_group(&mut self, start: usize) -> Result<()> {
        if self.goal == Goal::Tree && self.enclosing.len() == MAX_DEPTH {
            return self.cursor.fail(Cause::TooDeep(MAX_DEPTH), start);
        }
        let mut flags = self.current.flags;
        let kind = if !self.cursor.eat("?") {
            GroupKind::Capture
        } else if let Some(lookaround) = self.lookaround() {
            lookaround
        } else if self.cursor.peek() == Some('<') {
            self.declare_name(start)?;
            GroupKind::Capture
        } else {
            match self.modify(&mut flags) {
                Some(_) if self.cursor.eat(":") => GroupKind::Plain,
                // `(?i)` is not ECMA-262, but published schemas have it. It holds to the end of its group.
                Some(written) if self.goal == Goal::Tree && !written.is_empty() && self.cursor.eat(")") => {
                    self.current.flags = flags;
                    return Ok(());
                }
                _ => return self.cursor.fail(Cause::UnknownGroup, start),
            }
        };
        let group = Group::new(kind, flags, start, self.captures.len());
        self.enclosing.push(mem::replace(&mut self.current, group));
        if let GroupKind::Capture = kind {
            self.captures.push(start);
        }
        Ok(())
    }

    pub(super) fn close_group(&mut self, start: usize) -> Result<()> {
        let Some(parent) = self.enclosing.pop() else {
            return self.cursor.fail(Cause::UnopenedGroup, start);
        };
        let group = mem::replace(&mut self.current, parent);
        let first_group = group.first_group;
        match group.kind {
            // Annex B lets a quantifier follow a lookahead, but not a lookbehind.
            GroupKind::Lookaround(Direction::Backward, _) => self.push(group.into_node()),
            _ => self.push_quantified(group.into_node(), first_group),
        }
    }

    fn lookaround(&mut self) -> Option<GroupKind> {
        let mut ahead = self.cursor;
        let direction = if ahead.eat("<") { Direction::Backward } else { Direction::Forward };
        let polarity = match ahead.next()? {
            '=' => Polarity::Positive,
            '!' => Polarity::Negative,
            _ => return None,
        };
        self.cursor = ahead;
        Some(GroupKind::Lookaround(direction, polarity))
    }

    /// Reads any flags, as in `i-ms`, and gives their text.
    fn modify(&mut self, flags: &mut Flags) -> Option<&'a str> {
        let written = self.cursor.take_while(|character| "ims-".contains(character));
        let repeats = written.char_indices().any(|(at, flag)| written[..at].contains(flag));
        if repeats || written == "-" {
            return None;
        }
        let mut enable = true;
        for flag in written.chars() {
            match flag {
                'i' => flags.case = if enable { Case::Insensitive } else { Case::Sensitive },
                'm' => flags.multiline = enable,
                's' => flags.dot_all = enable,
                _ => enable = false,
            }
        }
        Some(written)
    }

    fn declare_name(&mut self, start: usize) -> Result<()> {
        let name = self.group_name()?;
        // Being apart from the latest namesake implies being apart from the earlier ones.
        let namesake = self.names.get(&name).and_then(|groups| groups.last());
        if namesake.is_some_and(|&group| !self.is_in_other_alternative(self.captures[group])) {
            return self.cursor.fail(Cause::DuplicateName, start);
        }
        self.names.entry(name).or_default().push(self.captures.len());
        Ok(())
    }

    /// Whether a `|` parts the group that opens at `start` from the cursor.
    fn is_in_other_alternative(&self, start: usize) -> bool {
        let around_both = match self.enclosing.get(1..) {
            Some(groups) if self.current.start >= start => {
                &self.enclosing[groups.partition_point(|group| group.start < start)]
            }
            _ => &self.current,
        };
        start < around_both.alternative_start
    }

    /// Reads `<name>`.
    pub(super) fn group_name(&mut self) -> Result<String> {
        let start = self.cursor.position();
        match self.bracketed_text() {
            Some(name) if unicode::is_identifier(&name) => Ok(name),
            _ => self.cursor.fail(Cause::InvalidName, start),
        }
    }

    fn bracketed_text(&mut self) -> Option<String> {
        self.cursor.eat("<").then_some(())?;
        let mut text = String::new();
        loop {
            match self.cursor.next()? {
                '>' => return Some(text),
                '\\' if self.cursor.eat("u") => text.push(char::from_u32(self.unicode_escape()?)?),
                character => text.push(character),
            }
        }
    }
}
