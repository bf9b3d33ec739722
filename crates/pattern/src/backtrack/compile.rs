//! From a tree to a program.

use super::{Address, Instruction, Program};
use crate::tree::{Direction, Greed, Node, Quantifier, Repeat, Tree};

pub(super) fn compile(tree: &Tree) -> Program {
    let mut compiler = Compiler { tree, instructions: Vec::new(), registers: 0 };
    if compiler.needs_captures() {
        compiler.registers = 2 * tree.groups;
    }
    compiler.node(&tree.root, Direction::Forward);
    compiler.emit(Instruction::Accept);
    Program {
        instructions: compiler.instructions.into(),
        registers: compiler.registers,
        is_anchored: tree.root.is_anchored(),
    }
}

struct Compiler<'a> {
    tree: &'a Tree,
    instructions: Vec<Instruction>,
    registers: usize,
}

impl Compiler<'_> {
    /// Only a back-reference can observe a capture.
    fn needs_captures(&self) -> bool {
        !self.tree.references.is_empty()
    }

    fn next_address(&self) -> Address {
        self.instructions.len()
    }

    fn emit(&mut self, instruction: Instruction) {
        self.instructions.push(instruction);
    }

    /// Keeps a place for an instruction whose target is not known yet.
    fn reserve(&mut self) -> Address {
        self.emit(Instruction::Accept);
        self.next_address() - 1
    }

    fn node(&mut self, node: &Node, direction: Direction) {
        match node {
            Node::Set(set) => self.emit(Instruction::Character(set.clone(), direction)),
            Node::Assertion(assertion) => self.emit(Instruction::Assert(*assertion)),
            Node::Sequence(nodes) => match direction {
                Direction::Forward => nodes.iter().for_each(|node| self.node(node, direction)),
                Direction::Backward => nodes.iter().rev().for_each(|node| self.node(node, direction)),
            },
            Node::Alternation(nodes) => self.alternation(nodes, direction),
            Node::Repeat(repeat) => self.repeat(repeat, direction),
            Node::Capture { group, body } if self.needs_captures() => {
                let (first, second) = match direction {
                    Direction::Forward => (2 * group, 2 * group + 1),
                    Direction::Backward => (2 * group + 1, 2 * group),
                };
                self.emit(Instruction::Mark(first));
                self.node(body, direction);
                self.emit(Instruction::Mark(second));
            }
            Node::Capture { body, .. } => self.node(body, direction),
            &Node::Lookaround { direction, polarity, ref body } => {
                let head = self.reserve();
                self.node(body, direction);
                self.emit(Instruction::Accept);
                self.instructions[head] = Instruction::Lookaround { polarity, exit: self.next_address() };
            }
            // Of the groups that share a name at most one is set, and the others match nothing.
            &Node::BackReference { reference, case } => {
                for &group in &self.tree.references[reference] {
                    self.emit(Instruction::BackReference { group, direction, case });
                }
            }
        }
    }

    fn alternation(&mut self, nodes: &[Node], direction: Direction) {
        let Some((last, others)) = nodes.split_last() else { return };
        let mut jumps = Vec::with_capacity(others.len());
        for node in others {
            let fork = self.reserve();
            self.node(node, direction);
            jumps.push(self.reserve());
            self.instructions[fork] = Instruction::Fork { otherwise: self.next_address() };
        }
        self.node(last, direction);
        for jump in jumps {
            self.instructions[jump] = Instruction::Jump(self.next_address());
        }
    }

    fn repeat(&mut self, &Repeat { ref body, quantifier, ref groups }: &Repeat, direction: Direction) {
        let Quantifier { min, max, greed } = quantifier;
        let captures = self.needs_captures() && !groups.is_empty();
        if let Some(set) = body.as_set()
            && greed == Greed::Greedy
            && !captures
        {
            return self.emit(Instruction::Run { set: set.clone(), direction, min, max });
        }

        let (count, start) = (self.registers, self.registers + 1);
        self.registers += 2;
        self.emit(Instruction::ZeroCount(count));
        let decide = self.reserve();
        self.emit(Instruction::Mark(start));
        if captures {
            self.emit(Instruction::Forget(2 * groups.start..2 * groups.end));
        }
        self.node(body, direction);
        self.emit(Instruction::Iterate { count, start, min, decide });
        self.instructions[decide] = Instruction::Decide { count, quantifier, exit: self.next_address() };
    }
}
