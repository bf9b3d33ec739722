//! Strings that are likely to match a pattern.

use fastrand::Rng;
use foldhash::HashMap;
use regex_syntax::hir::{Class, Hir, HirKind};

/// The parts of a pattern that one sample may visit, since repetitions multiply.
const MOST_STEPS: usize = 600;

/// The patterns parsed so far. `regex-syntax` does not know all of ECMA-262, but a sample is only a
/// guess, and a pattern that it cannot read just has none.
#[derive(Default)]
pub(super) struct Patterns(HashMap<String, Option<Hir>>);

impl Patterns {
    pub(super) fn sample(&mut self, pattern: &str, random: &mut Rng) -> Option<String> {
        if !self.0.contains_key(pattern) {
            let parsed = regex_syntax::ParserBuilder::new().unicode(false).utf8(false).build().parse(pattern);
            self.0.insert(pattern.to_owned(), parsed.ok());
        }
        let (mut text, mut pending) = (String::new(), vec![self.0[pattern].as_ref()?]);
        for _ in 0..MOST_STEPS {
            let Some(part) = pending.pop() else { break };
            match part.kind() {
                HirKind::Empty | HirKind::Look(_) => {}
                HirKind::Literal(literal) => text.push_str(&String::from_utf8_lossy(&literal.0)),
                HirKind::Class(class) => text.extend(member(class, random)),
                HirKind::Capture(group) => pending.push(&group.sub),
                HirKind::Concat(parts) => pending.extend(parts.iter().rev()),
                HirKind::Alternation(parts) => pending.extend(random.choice(parts)),
                HirKind::Repetition(repetition) => {
                    let most = repetition.max.unwrap_or(u32::MAX).min(repetition.min.saturating_add(2));
                    let count = (random.u32(repetition.min..=most) as usize).min(MOST_STEPS);
                    pending.extend(std::iter::repeat_n(&*repetition.sub, count));
                }
            }
        }
        Some(text)
    }
}

fn member(class: &Class, random: &mut Rng) -> Option<char> {
    match class {
        Class::Unicode(class) => random.choice(class.ranges()).map(|range| range.start()),
        Class::Bytes(class) => {
            let ascii: Vec<_> = class.iter().flat_map(|range| range.start()..=range.end().min(b'~')).collect();
            let visible = &ascii[ascii.partition_point(|&byte| byte < b' ')..];
            random.choice(if visible.is_empty() { &ascii } else { visible }).map(|&byte| char::from(byte))
        }
    }
}
