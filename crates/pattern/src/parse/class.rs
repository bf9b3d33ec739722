//! Character classes: `[…]`.

use super::{Cause, Goal, Parser, Result};
use crate::set::{CharSet, Range};
use crate::tree::Case;
use crate::unicode;

const HYPHEN: ClassAtom = ClassAtom::Single('-' as u32);
const BACKSPACE: ClassAtom = ClassAtom::Single(8);

pub(super) enum ClassAtom {
    Single(u32),
    Set(CharSet),
}

impl ClassAtom {
    fn add_to(self, ranges: &mut Vec<Range>) {
        match self {
            Self::Single(code_point) => ranges.push((code_point, code_point)),
            Self::Set(set) => ranges.extend(set.ranges()),
        }
    }
}

impl Parser<'_> {
    /// Reads the rest of the class whose `[` is at `start`.
    pub(super) fn class(&mut self, start: usize) -> Result<CharSet> {
        let negated = self.cursor.eat("^");
        let mut ranges = Vec::with_capacity(8);
        while !self.cursor.eat("]") {
            self.class_item(start, &mut ranges)?;
            if self.goal == Goal::Syntax {
                ranges.clear();
            }
        }
        let set = self.with_case_variants(ranges.into_iter().collect())?;
        Ok(if negated { set.complement() } else { set })
    }

    fn class_item(&mut self, class_start: usize, ranges: &mut Vec<Range>) -> Result<()> {
        let start = self.cursor.position();
        let first = self.class_atom(class_start)?;
        let mut ahead = self.cursor;
        if !ahead.eat("-") || ahead.peek() == Some(']') {
            first.add_to(ranges);
            return Ok(());
        }
        self.cursor = ahead;
        match (first, self.class_atom(class_start)?) {
            (ClassAtom::Single(first), ClassAtom::Single(last)) if first > last => {
                return self.cursor.fail(Cause::ReversedRange, start);
            }
            (ClassAtom::Single(first), ClassAtom::Single(last)) => ranges.push((first, last)),
            // Annex B: next to a set, as in `[\w-.]`, the hyphen stands for itself.
            (first, last) => [first, HYPHEN, last].into_iter().for_each(|atom| atom.add_to(ranges)),
        }
        Ok(())
    }

    fn class_atom(&mut self, class_start: usize) -> Result<ClassAtom> {
        let start = self.cursor.position();
        match self.cursor.next() {
            Some('\\') if self.cursor.eat("b") => Ok(BACKSPACE),
            Some('\\') => self.class_escape(start),
            Some(character) => Ok(ClassAtom::Single(character.into())),
            None => self.cursor.fail(Cause::UnclosedClass, class_start),
        }
    }

    /// Adds the other cases of the members of `set`, if the `i` flag is on.
    pub(super) fn with_case_variants(&mut self, set: CharSet) -> Result<CharSet> {
        if self.current.flags.case == Case::Sensitive || self.goal == Goal::Syntax {
            return Ok(set);
        }
        let pairs = || set.ranges().flat_map(unicode::case_pairs);
        self.charge(pairs().count())?;
        Ok(set.ranges().chain(pairs().map(|&(_, other)| (other, other))).collect())
    }
}
