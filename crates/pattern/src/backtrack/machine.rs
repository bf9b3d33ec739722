//! Runs a program against a text.

use std::cell::Cell;

use super::{Address, Exhausted, Instruction, Program, Register};
use crate::set::CharSet;
use crate::tree::{Assertion, Case, Direction, Greed};
use crate::unicode;

const UNSET: usize = usize::MAX;
/// The most choices, and the most overwritten registers, that a match may remember.
const MAX_REMEMBERED: usize = 1 << 21;
/// A thread holds on to its memory between matches unless it has grown beyond this many entries.
const MAX_RETAINED: usize = 1 << 12;

thread_local! {
    static MEMORY: Cell<Memory> = Cell::default();
}

pub(super) fn search(program: &Program, text: &str, steps: &mut usize) -> Result<bool, Exhausted> {
    // While a thread shuts down its memory may be gone, and then fresh memory will do.
    let mut memory = MEMORY.try_with(Cell::take).unwrap_or_default();
    memory.reset(program.registers);
    let mut machine = Machine { program, text, steps: *steps, memory };
    let outcome = machine.search();
    *steps = machine.steps;
    if machine.memory.choices.capacity() + machine.memory.trail.capacity() <= MAX_RETAINED {
        let _ = MEMORY.try_with(|memory| memory.set(machine.memory));
    }
    outcome
}

#[derive(Default)]
struct Memory {
    registers: Vec<usize>,
    /// The earlier values of registers, to restore when backtracking.
    trail: Vec<(Register, usize)>,
    choices: Vec<Choice>,
}

#[derive(Clone, Copy)]
struct State {
    address: Address,
    position: usize,
}

/// A way not yet tried.
struct Choice {
    resume: State,
    /// A run resumes at every position from `resume.position` to this one.
    last_position: usize,
    trail_length: usize,
}

struct Machine<'a> {
    program: &'a Program,
    text: &'a str,
    steps: usize,
    memory: Memory,
}

impl Memory {
    fn reset(&mut self, registers: usize) {
        self.registers.clear();
        self.registers.resize(registers, UNSET);
        self.trail.clear();
        self.choices.clear();
    }

    fn write(&mut self, register: Register, value: usize) -> Result<(), Exhausted> {
        let earlier = std::mem::replace(&mut self.registers[register], value);
        self.trail.push((register, earlier));
        if self.trail.len() < MAX_REMEMBERED { Ok(()) } else { Err(Exhausted::Choices(MAX_REMEMBERED)) }
    }

    fn remember(&mut self, resume: State, last_position: usize) -> Result<(), Exhausted> {
        self.choices.push(Choice { resume, last_position, trail_length: self.trail.len() });
        if self.choices.len() < MAX_REMEMBERED { Ok(()) } else { Err(Exhausted::Choices(MAX_REMEMBERED)) }
    }

    fn undo(&mut self, trail_length: usize) {
        for (register, earlier) in self.trail.drain(trail_length..).rev() {
            self.registers[register] = earlier;
        }
    }
}

impl Machine<'_> {
    fn search(&mut self) -> Result<bool, Exhausted> {
        let text = self.text;
        let last_start = if self.program.is_anchored { 0 } else { text.len() };
        for position in (0..=last_start).filter(|&position| text.is_char_boundary(position)) {
            if self.attempt(State { address: 0, position })? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Runs until `Accept`. Success keeps its captures but no choices; failure keeps nothing.
    fn attempt(&mut self, mut state: State) -> Result<bool, Exhausted> {
        let (choices, trail_length) = (self.memory.choices.len(), self.memory.trail.len());
        loop {
            self.spend(1)?;
            let instruction = &self.program.instructions[state.address];
            if let Instruction::Accept = instruction {
                self.memory.choices.truncate(choices);
                return Ok(true);
            }
            match self.execute(instruction, state)?.or_else(|| self.backtrack(choices)) {
                Some(next) => state = next,
                None => {
                    self.memory.undo(trail_length);
                    return Ok(false);
                }
            }
        }
    }

    /// Returns the state to go on from, or `None` at a dead end.
    #[inline]
    fn execute(&mut self, instruction: &Instruction, state: State) -> Result<Option<State>, Exhausted> {
        let State { address, position } = state;
        let advance = |position| State { address: address + 1, position };
        let jump = |address| State { address, position };
        let next = advance(position);

        match *instruction {
            Instruction::Character(ref set, direction) => {
                return Ok(self.read_member(set, position, direction).map(advance));
            }
            Instruction::Run { ref set, direction, min, max } => {
                return self.run(set, direction, min, max, next);
            }
            Instruction::Assert(assertion) => {
                return Ok(self.holds(assertion, position).then_some(next));
            }
            Instruction::Fork { otherwise } => self.memory.remember(jump(otherwise), position)?,
            Instruction::Jump(target) => return Ok(Some(jump(target))),
            Instruction::Mark(register) => self.memory.write(register, position)?,
            Instruction::Forget(ref registers) => {
                self.spend(registers.len())?;
                registers.clone().try_for_each(|register| self.memory.write(register, UNSET))?;
            }
            Instruction::ZeroCount(count) => self.memory.write(count, 0)?,
            Instruction::Decide { count, quantifier, exit } => match self.memory.registers[count] {
                done if done < quantifier.min => {}
                done if done == quantifier.max => return Ok(Some(jump(exit))),
                _ if quantifier.greed == Greed::Greedy => self.memory.remember(jump(exit), position)?,
                _ => return self.memory.remember(next, position).map(|()| Some(jump(exit))),
            },
            Instruction::Iterate { count, start, min, decide } => {
                let done = self.memory.registers[count];
                // An optional iteration must consume something, or the loop would never end.
                if done >= min && position == self.memory.registers[start] {
                    return Ok(None);
                }
                return self.memory.write(count, done + 1).map(|()| Some(jump(decide)));
            }
            Instruction::Lookaround { polarity, exit } => {
                return Ok(polarity.accepts(self.attempt(next)?).then_some(jump(exit)));
            }
            Instruction::BackReference { group, direction, case } => {
                return Ok(self.read_capture(group, case, position, direction)?.map(advance));
            }
            Instruction::Accept => {}
        }
        Ok(Some(next))
    }

    /// Takes the latest choice, unless only the `inherited` ones are left.
    fn backtrack(&mut self, inherited: usize) -> Option<State> {
        let choice = self.memory.choices[inherited..].last_mut()?;
        let Choice { resume, last_position, trail_length } = *choice;
        let toward_last = if last_position < resume.position { Direction::Backward } else { Direction::Forward };
        match read(self.text, resume.position, toward_last) {
            Some((_, position)) if resume.position != last_position => choice.resume.position = position,
            _ => drop(self.memory.choices.pop()),
        }
        self.memory.undo(trail_length);
        Some(resume)
    }

    fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        let left = self.steps.checked_sub(steps);
        self.steps = left.unwrap_or(0);
        left.map(drop).ok_or(Exhausted::Backtracking)
    }

    fn run(
        &mut self,
        set: &CharSet,
        direction: Direction,
        min: usize,
        max: usize,
        mut next: State,
    ) -> Result<Option<State>, Exhausted> {
        let mut count = 0;
        let (mut shortest, mut one_shorter) = (next.position, next.position);
        while count < max
            && let Some(position) = self.read_member(set, next.position, direction)
        {
            self.spend(1)?;
            count += 1;
            one_shorter = std::mem::replace(&mut next.position, position);
            if count == min {
                shortest = position;
            }
        }
        if count > min {
            self.memory.remember(State { position: one_shorter, ..next }, shortest)?;
        }
        Ok((count >= min).then_some(next))
    }

    #[inline]
    fn read_member(&self, set: &CharSet, position: usize, direction: Direction) -> Option<usize> {
        let (character, beyond) = read(self.text, position, direction)?;
        set.contains(character).then_some(beyond)
    }

    fn read_capture(
        &mut self,
        group: usize,
        case: Case,
        mut position: usize,
        direction: Direction,
    ) -> Result<Option<usize>, Exhausted> {
        let (start, end) = (self.memory.registers[2 * group], self.memory.registers[2 * group + 1]);
        // A group with either end unset has captured nothing, and nothing always matches.
        let captured = self.text.get(start..end).unwrap_or_default();
        let mut offset = if direction == Direction::Forward { 0 } else { captured.len() };
        let is_same = |one, other| match case {
            Case::Sensitive => one == other,
            Case::Insensitive => unicode::eq_ignoring_case(one, other),
        };
        while let Some((expected, next_offset)) = read(captured, offset, direction) {
            self.spend(1)?;
            match read(self.text, position, direction) {
                Some((found, next)) if is_same(found, expected) => (offset, position) = (next_offset, next),
                _ => return Ok(None),
            }
        }
        Ok(Some(position))
    }

    fn holds(&self, assertion: Assertion, position: usize) -> bool {
        let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
        let (before, after) = self.text.as_bytes().split_at(position);
        match assertion {
            Assertion::Start => before.is_empty(),
            Assertion::End => after.is_empty(),
            Assertion::WordBoundary(polarity) => {
                polarity.accepts(before.last().is_some_and(is_word) != after.first().is_some_and(is_word))
            }
        }
    }
}

/// The character next to `position`, and the position on its far side.
#[inline]
fn read(text: &str, position: usize, direction: Direction) -> Option<(char, usize)> {
    match direction {
        Direction::Forward => text[position..].chars().next().map(|c| (c, position + c.len_utf8())),
        Direction::Backward => text[..position].chars().next_back().map(|c| (c, position - c.len_utf8())),
    }
}
