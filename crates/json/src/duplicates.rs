//! Finds keys that an object repeats.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;

use crate::{Document, DuplicateKeys, Node, Position, SyntaxError, SyntaxErrorKind};

#[derive(Default)]
pub(crate) struct DuplicateFinder {
    /// An open-addressing set of key tokens. Zero is free, as the root is never a key.
    slots: Vec<u32>,
    hasher: RandomState,
}

struct Repeat {
    object: usize,
    earlier: usize,
    later: usize,
}

impl DuplicateFinder {
    /// Refuses or removes the repeated keys of the given objects.
    pub(crate) fn settle(
        &mut self,
        document: &mut Document<'_>,
        objects: &[u32],
        policy: DuplicateKeys,
    ) -> Result<(), SyntaxError> {
        let mut repeats = Vec::new();
        for &object in objects {
            self.find(Node::new(document, object as usize), &mut repeats);
        }
        let Some(first) = repeats.iter().min_by_key(|repeat| repeat.later) else { return Ok(()) };
        match policy {
            DuplicateKeys::Refuse => Err(refusal(document, first)),
            DuplicateKeys::LastWins => {
                let tokens = &mut document.tape.tokens;
                let shadowed = repeats.iter().map(|repeat| {
                    tokens[repeat.object].len -= 1;
                    repeat.earlier..repeat.earlier + 1 + tokens[repeat.earlier + 1].extent as usize
                });
                let mut shadowed: Vec<_> = shadowed.collect();
                document.tape.remove(&mut shadowed);
                Ok(())
            }
        }
    }

    fn find(&mut self, object: Node<'_>, repeats: &mut Vec<Repeat>) {
        let mask = (object.members().len() * 3).next_power_of_two() - 1;
        self.slots.clear();
        self.slots.resize(mask + 1, 0);
        for (key, _) in object.members() {
            let mut slot = self.hasher.hash_one(key.bytes()) as usize & mask;
            while self.slots[slot] != 0 {
                let earlier = self.slots[slot] as usize;
                if Node::new(object.document(), earlier).bytes() == key.bytes() {
                    repeats.push(Repeat { object: object.index().get(), earlier, later: key.index().get() });
                    break;
                }
                slot = (slot + 1) & mask;
            }
            self.slots[slot] = key.index().get() as u32;
        }
    }
}

fn refusal(document: &Document<'_>, repeat: &Repeat) -> SyntaxError {
    let position = |key| {
        let offset = Node::new(document, key).span().map_or(0, |span| span.start);
        Position::of(document.source.as_bytes(), offset)
    };
    let key = Some(Node::new(document, repeat.later).text().to_owned());
    SyntaxError::new(SyntaxErrorKind::DuplicateKey { key, first: position(repeat.earlier) }, position(repeat.later))
}
