use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use plumbline::Validator;

const MOST_SCHEMAS: usize = 256;
/// Of the schemas' texts. A validator's own size is not known, but grows with its text.
const MOST_BYTES: usize = 16 << 20;

/// The schemas that one connection used last, so that each statement need not compile its own.
#[derive(Default)]
pub(crate) struct Cache {
    /// The latest comes first.
    entries: Mutex<VecDeque<(Box<[u8]>, Validator)>>,
}

impl Cache {
    pub(crate) fn get_or_compile<E>(
        &self,
        schema: &[u8],
        compile: impl FnOnce() -> Result<Validator, E>,
    ) -> Result<Validator, E> {
        let mut entries = self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        let known = entries.iter().position(|(text, _)| **text == *schema).and_then(|index| entries.remove(index));
        let entry = match known {
            Some(entry) => entry,
            None => {
                let entry = (schema.into(), compile()?);
                let mut bytes = schema.len();
                let others = entries.iter().take(MOST_SCHEMAS - 1).take_while(|(text, _)| {
                    bytes += text.len();
                    bytes <= MOST_BYTES
                });
                let kept = others.count();
                entries.truncate(kept);
                entry
            }
        };
        let validator = entry.1.clone();
        entries.push_front(entry);
        Ok(validator)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Looks a text up, and says whether it had to be compiled.
    fn misses(cache: &Cache, text: impl AsRef<[u8]>) -> bool {
        let mut missed = false;
        let compile = || {
            missed = true;
            plumbline::compile_json("{}")
        };
        cache.get_or_compile(text.as_ref(), compile).unwrap();
        missed
    }

    #[test]
    fn the_schema_used_longest_ago_makes_room() {
        let cache = Cache::default();
        assert!((0..MOST_SCHEMAS).all(|number| misses(&cache, number.to_string())));
        assert!(!misses(&cache, "0"));
        assert!(misses(&cache, "one more"));
        assert_eq!(["0", "2", "1"].map(|text| misses(&cache, text)), [false, false, true]);
    }

    #[test]
    fn a_huge_schema_is_kept_only_until_the_next() {
        let (cache, huge) = (Cache::default(), " ".repeat(MOST_BYTES + 1));
        assert_eq!(["a", &huge, &huge, "a", &huge].map(|text| misses(&cache, text)), [true, true, false, true, true]);
    }
}
