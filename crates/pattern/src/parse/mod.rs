//! The grammar: ECMA-262 in Unicode mode, plus those habits of Annex B that have only one reading.
//!
//! Open groups wait on a stack of their own, so that no pattern can overflow the real one.

mod class;
mod cursor;
mod escape;
mod group;

use std::collections::HashMap;
use std::mem;

use super::error::{Cause, PatternError};
use super::set::CharSet;
use super::tree::{Assertion, Case, Direction, Greed, Node, Polarity, Quantifier, Repeat, Tree, UNBOUNDED};
use cursor::Cursor;
use group::{Flags, Group, GroupKind};

/// Everything that walks a [`Tree`] recurses, and relies on this bound.
const MAX_DEPTH: usize = 64;

type Result<T> = std::result::Result<T, PatternError>;

pub(super) fn parse(source: &str) -> Result<Tree> {
    Parser::new(source, Goal::Tree).parse()
}

/// Checks the syntax, in which inline flags such as `(?i)` have no place. It keeps no tree, so that no limit is needed.
pub(super) fn check(source: &str) -> Result<()> {
    Parser::new(source, Goal::Syntax).parse().map(drop)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    Tree,
    Syntax,
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    goal: Goal,
    /// The innermost open group, or else the pattern itself.
    current: Group,
    /// The groups around `current`, outermost first.
    enclosing: Vec<Group>,
    /// Where each capturing group opens.
    captures: Vec<usize>,
    names: HashMap<String, Vec<usize>>,
    /// Resolved last, because a back-reference may come before its group.
    references: Vec<(usize, Target)>,
    /// The weight of the data that has been copied out of Unicode tables, or for references.
    weight: usize,
}

enum Target {
    Number(usize),
    Name(String),
}

impl<'a> Parser<'a> {
    fn new(source: &'a str, goal: Goal) -> Self {
        Self {
            cursor: Cursor::new(source),
            goal,
            current: Group::new(GroupKind::Plain, Flags::DEFAULT, 0, 0),
            enclosing: Vec::new(),
            captures: Vec::new(),
            names: HashMap::new(),
            references: Vec::new(),
            weight: 0,
        }
    }

    fn parse(mut self) -> Result<Tree> {
        while let (start, Some(character)) = (self.cursor.position(), self.cursor.next()) {
            self.term(character, start)?;
        }
        if !self.enclosing.is_empty() {
            return self.cursor.fail(Cause::UnclosedGroup, self.current.start);
        }
        let references = self.resolve_references()?;
        Ok(Tree { root: self.current.into_node(), groups: self.captures.len(), references })
    }

    fn term(&mut self, character: char, start: usize) -> Result<()> {
        let atom = match character {
            '|' => {
                self.current.start_alternative(start);
                return Ok(());
            }
            '(' => return self.open_group(start),
            ')' => return self.close_group(start),
            '^' => return self.push(self.anchor(Assertion::Start, Direction::Backward)),
            '$' => return self.push(self.anchor(Assertion::End, Direction::Forward)),
            '\\' if self.cursor.eat("b") => return self.push_word_boundary(Polarity::Positive),
            '\\' if self.cursor.eat("B") => return self.push_word_boundary(Polarity::Negative),
            '*' | '+' | '?' => return self.cursor.fail(Cause::NothingToRepeat, start),
            '{' if self.counts(start)?.is_some() => {
                return self.cursor.fail(Cause::NothingToRepeat, start);
            }
            '\\' => self.atom_escape(start)?,
            '[' => Node::Set(self.class(start)?),
            '.' if self.current.flags.dot_all => Node::Set(CharSet::everything()),
            '.' => Node::Set(CharSet::line_terminators().complement()),
            _ => Node::Set(self.with_case_variants(CharSet::single(character.into()))?),
        };
        self.push_quantified(atom, self.captures.len())
    }

    fn push(&mut self, node: Node) -> Result<()> {
        if self.goal == Goal::Tree {
            self.current.terms.push(node);
        }
        Ok(())
    }

    /// `first_group` is the index of the first capturing group that `body` could hold.
    fn push_quantified(&mut self, body: Node, first_group: usize) -> Result<()> {
        let Some(quantifier) = self.quantifier()? else { return self.push(body) };
        let groups = first_group..self.captures.len();
        self.push(Node::Repeat(Box::new(Repeat { body, quantifier, groups })))
    }

    fn quantifier(&mut self) -> Result<Option<Quantifier>> {
        let before = self.cursor;
        let counts = match self.cursor.next() {
            Some('*') => Some((0, UNBOUNDED)),
            Some('+') => Some((1, UNBOUNDED)),
            Some('?') => Some((0, 1)),
            Some('{') => self.counts(before.position())?,
            _ => None,
        };
        let Some((min, max)) = counts else {
            self.cursor = before;
            return Ok(None);
        };
        let greed = if self.cursor.eat("?") { Greed::Lazy } else { Greed::Greedy };
        Ok(Some(Quantifier { min, max, greed }))
    }

    /// Reads the rest of `{n}`, `{n,}` or `{n,m}`. Before anything else, a brace is a literal.
    fn counts(&mut self, start: usize) -> Result<Option<(usize, usize)>> {
        let mut ahead = self.cursor;
        let Some(min) = ahead.decimal() else { return Ok(None) };
        let max = if ahead.eat(",") { ahead.decimal() } else { Some(min) };
        if !ahead.eat("}") {
            return Ok(None);
        }
        if max.is_some_and(|max| max < min) {
            return self.cursor.fail(Cause::ReversedCount, start);
        }
        self.cursor = ahead;
        Ok(Some((min.value(), max.map_or(UNBOUNDED, |max| max.value()))))
    }

    /// Under the `m` flag an anchor holds wherever the line goes no further `outward`.
    fn anchor(&self, assertion: Assertion, outward: Direction) -> Node {
        if !self.current.flags.multiline {
            return Node::Assertion(assertion);
        }
        neighbour(outward, Polarity::Negative, CharSet::line_terminators().complement())
    }

    fn push_word_boundary(&mut self, polarity: Polarity) -> Result<()> {
        use Polarity::{Negative, Positive};

        if self.current.flags.case == Case::Sensitive {
            return self.push(Node::Assertion(Assertion::WordBoundary(polarity)));
        }
        // Ignoring case makes word characters of `ſ` and the Kelvin sign, so spell the test out.
        let word = self.with_case_variants(CharSet::word_characters())?;
        let sides = match polarity {
            Positive => [(Positive, Negative), (Negative, Positive)],
            Negative => [(Positive, Positive), (Negative, Negative)],
        };
        let alternatives = sides.map(|(before, after)| {
            Node::Sequence(vec![
                neighbour(Direction::Backward, before, word.clone()),
                neighbour(Direction::Forward, after, word.clone()),
            ])
        });
        self.push(Node::Alternation(alternatives.into()))
    }

    fn resolve_references(&mut self) -> Result<Vec<Box<[usize]>>> {
        let mut resolved = Vec::new();
        for (start, target) in mem::take(&mut self.references) {
            let groups = match target {
                Target::Number(number) if number <= self.captures.len() => &[number - 1],
                Target::Name(name) if self.names.contains_key(&name) => &self.names[&name][..],
                _ => return self.cursor.fail(Cause::DanglingReference, start),
            };
            if self.goal == Goal::Tree {
                let weight = groups.len();
                resolved.push(groups.into());
                self.charge(weight)?;
            }
        }
        Ok(resolved)
    }

    /// Accounts for syntax that stands for far more data than it takes to write, like `\p{L}`.
    fn charge(&mut self, weight: usize) -> Result<()> {
        const MAX_WEIGHT: usize = 1 << 19;

        self.weight = self.weight.saturating_add(weight);
        if self.goal == Goal::Tree && self.weight > MAX_WEIGHT {
            return self.cursor.fail(Cause::TooLarge, self.cursor.position());
        }
        Ok(())
    }
}

/// Asserts that the adjacent character is, or is not, one of `set`.
fn neighbour(direction: Direction, polarity: Polarity, set: CharSet) -> Node {
    Node::Lookaround { direction, polarity, body: Box::new(Node::Set(set)) }
}
