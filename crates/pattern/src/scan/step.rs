//! The steps of a scan, each of which takes something off one end of the text.

use crate::set::CharSet;

pub(super) enum Step {
    Literal(String),
    Character(Box<Class>),
    /// Takes as many characters as it may, and never gives one back.
    Run {
        class: Box<Class>,
        min: usize,
        max: usize,
    },
}

/// A set, laid out for speed.
pub(super) struct Class {
    /// The ASCII members, by byte.
    ascii: [bool; 256],
    set: CharSet,
}

#[inline(always)]
pub(super) fn strip_prefix<'a>(steps: &[Step], mut text: &'a str) -> Option<&'a str> {
    for step in steps {
        text = match step {
            Step::Literal(literal) => {
                // Literals are short, so a loop beats the call to `memcmp`.
                let (head, tail) = text.split_at_checked(literal.len())?;
                head.bytes().zip(literal.bytes()).all(|(one, other)| one == other).then_some(tail)?
            }
            Step::Character(class) => text.strip_prefix(|next| class.contains(next))?,
            Step::Run { class, min, max } => class.strip_leading(text, *min, *max)?,
        };
    }
    Some(text)
}

pub(super) fn strip_suffix<'a>(steps: &[Step], text: &'a str) -> Option<&'a str> {
    steps.iter().try_fold(text, |rest, step| match step {
        Step::Literal(literal) => rest.strip_suffix(literal.as_str()),
        Step::Character(class) => rest.strip_suffix(|last| class.contains(last)),
        Step::Run { class, min, max } => class.strip_trailing(rest, *min, *max),
    })
}

impl Step {
    pub(super) fn repeating(set: &CharSet, min: usize, max: usize) -> Self {
        let class = Box::new(Class::new(set));
        if (min, max) == (1, 1) { Self::Character(class) } else { Self::Run { class, min, max } }
    }

    /// It takes no fewer bytes than this.
    pub(super) fn min_length(&self) -> usize {
        match self {
            Self::Literal(literal) => literal.len(),
            Self::Character(_) => 1,
            Self::Run { min, .. } => *min,
        }
    }

    /// The bytes that this step might take first, or `None` if it can do without any.
    pub(super) fn first_bytes(&self) -> Option<[bool; 256]> {
        let mut bytes = [false; 256];
        match self {
            Self::Literal(literal) => bytes[usize::from(literal.bytes().next()?)] = true,
            Self::Run { min: 0, .. } => return None,
            Self::Character(class) | Self::Run { class, .. } => {
                bytes = class.ascii;
                bytes[0x80..].fill(true);
            }
        }
        Some(bytes)
    }
}

impl Class {
    fn new(set: &CharSet) -> Self {
        let mut ascii = [false; 256];
        for (first, last) in set.ranges().take_while(|&(first, _)| first < 0x80) {
            ascii[first as usize..=last as usize].fill(true);
        }
        Self { ascii, set: set.clone() }
    }

    #[inline(always)]
    fn contains(&self, character: char) -> bool {
        if character.is_ascii() { self.ascii[character as usize] } else { self.set.contains(character) }
    }

    #[inline(always)]
    fn strip_leading<'a>(&self, mut text: &'a str, min: usize, max: usize) -> Option<&'a str> {
        let mut count = 0;
        loop {
            let span = self.ascii_span(&text.as_bytes()[..text.len().min(max - count)]);
            count += span;
            text = &text[span..];
            match text.strip_prefix(|next: char| !next.is_ascii() && self.set.contains(next)) {
                Some(rest) if count < max => (text, count) = (rest, count + 1),
                _ => return (count >= min).then_some(text),
            }
        }
    }

    fn strip_trailing<'a>(&self, mut text: &'a str, min: usize, max: usize) -> Option<&'a str> {
        let mut count = 0;
        while count < max
            && let Some(rest) = text.strip_suffix(|last| self.contains(last))
        {
            (text, count) = (rest, count + 1);
        }
        (count >= min).then_some(text)
    }

    /// How many of the leading bytes are ASCII members.
    #[inline(always)]
    fn ascii_span(&self, bytes: &[u8]) -> usize {
        const BLOCK: usize = 8;

        let is_member = |byte: &u8| self.ascii[usize::from(*byte)];
        // `&` in place of `&&` leaves one branch to a block.
        let is_full = |block: &&[u8; BLOCK]| block.iter().fold(true, |all, byte| all & is_member(byte));
        let span = BLOCK * bytes.as_chunks().0.iter().take_while(is_full).count();
        span + bytes[span..].iter().take_while(|byte| is_member(byte)).count()
    }
}
