//! What follows a backslash. Throughout, `start` is the position of that backslash.

use super::class::ClassAtom;
use super::{Cause, Goal, Parser, Result, Target};
use crate::set::CharSet;
use crate::tree::Node;
use crate::unicode::Property;

impl Parser<'_> {
    /// An escape outside a class.
    pub(super) fn atom_escape(&mut self, start: usize) -> Result<Node> {
        if let Some(target) = self.reference_target()? {
            let reference = self.references.len();
            self.references.push((start, target));
            return Ok(Node::BackReference { reference, case: self.current.flags.case });
        }
        let set = match self.class_escape(start)? {
            ClassAtom::Single(code_point) => CharSet::single(code_point),
            ClassAtom::Set(set) => set,
        };
        self.with_case_variants(set).map(Node::Set)
    }

    fn reference_target(&mut self) -> Result<Option<Target>> {
        Ok(match self.cursor.peek() {
            Some('1'..='9') => self.cursor.decimal().map(|number| Target::Number(number.value())),
            _ if self.cursor.eat("k") => Some(Target::Name(self.group_name()?)),
            _ => None,
        })
    }

    /// An escape that stands for characters.
    pub(super) fn class_escape(&mut self, start: usize) -> Result<ClassAtom> {
        let Some(letter) = self.cursor.next() else {
            return self.cursor.fail(Cause::TrailingBackslash, start);
        };
        let set = match letter {
            'd' | 'D' => CharSet::digits(),
            's' | 'S' => CharSet::white_space(),
            'w' | 'W' => self.with_case_variants(CharSet::word_characters())?,
            'p' | 'P' => self.property(letter, start)?,
            _ => return self.character_escape(letter, start).map(ClassAtom::Single),
        };
        Ok(ClassAtom::Set(if letter.is_ascii_uppercase() { set.complement() } else { set }))
    }

    fn character_escape(&mut self, letter: char, start: usize) -> Result<u32> {
        let (code_point, expected) = match letter {
            't' => return Ok(0x09),
            'n' => return Ok(0x0a),
            'v' => return Ok(0x0b),
            'f' => return Ok(0x0c),
            'r' => return Ok(0x0d),
            '0'..='7' => return Ok(self.octal_escape(u32::from(letter) - u32::from('0'))),
            'c' => (self.control_escape(), "a letter"),
            'x' => (self.cursor.hex(2), "two hexadecimal digits"),
            'u' => (self.unicode_escape(), "four hexadecimal digits, or a code point in braces"),
            // Annex B would read `\A` or `\z` as a plain letter, which is never what was meant.
            _ if letter.is_ascii_alphanumeric() => {
                return self.cursor.fail(Cause::UnknownEscape(letter), start);
            }
            _ => return Ok(letter.into()),
        };
        code_point.map_or_else(|| self.cursor.fail(Cause::MalformedEscape(letter, expected), start), Ok)
    }

    /// Annex B: up to three digits, as long as the value fits a byte.
    fn octal_escape(&mut self, first: u32) -> u32 {
        let further = if first < 4 { 2 } else { 1 };
        (0..further).map_while(|_| self.cursor.digit(8)).fold(first, |value, digit| value * 8 + digit)
    }

    fn control_escape(&mut self) -> Option<u32> {
        self.cursor.next_if(|letter| letter.is_ascii_alphabetic()).map(|letter| u32::from(letter) % 32)
    }

    /// Reads what follows `\u`, and a second escape too if the two make a surrogate pair.
    pub(super) fn unicode_escape(&mut self) -> Option<u32> {
        if self.cursor.eat("{") {
            let digits = self.cursor.take_while(|digit| digit.is_ascii_hexdigit());
            let code_point = u32::from_str_radix(digits, 16).ok()?;
            return (code_point <= char::MAX.into() && self.cursor.eat("}")).then_some(code_point);
        }
        let unit = self.cursor.hex(4)?;
        let mut ahead = self.cursor;
        if let 0xd800..0xdc00 = unit
            && ahead.eat(r"\u")
            && let Some(trail @ 0xdc00..0xe000) = ahead.hex(4)
        {
            self.cursor = ahead;
            return Some(0x10000 + ((unit - 0xd800) << 10) + (trail - 0xdc00));
        }
        Some(unit)
    }

    fn property(&mut self, letter: char, start: usize) -> Result<CharSet> {
        let opened = self.cursor.eat("{");
        let expression = self.cursor.take_while(|character| character != '}');
        if !opened || !self.cursor.eat("}") {
            return self.cursor.fail(Cause::MalformedEscape(letter, "a property in braces"), start);
        }
        let set = Property::parse(expression).and_then(|property| match self.goal {
            Goal::Tree => property.into_set(),
            Goal::Syntax => Some(CharSet::default()),
        });
        let Some(set) = set else { return self.cursor.fail(Cause::UnknownProperty, start) };
        self.charge(set.weight())?;
        Ok(set)
    }
}
