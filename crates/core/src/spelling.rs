//! Guesses which name a misspelt one was meant to be.

/// Longer names are not compared, which bounds the cost of each comparison.
pub(crate) const LONGEST: usize = 64;

/// Every error may ask, so later candidates are not compared.
const MOST_CANDIDATES: usize = 4096;

/// The first of the candidates that are nearest to `word`, if any is near enough to be a misspelling.
pub fn nearest<T>(word: &str, candidates: impl Iterator<Item = T>, name: impl Fn(&T) -> &str) -> Option<T> {
    let mut outline = None;
    let scored = candidates.take(MOST_CANDIDATES).filter_map(|candidate| {
        let other = Some(name(&candidate)).filter(|other| have_like_lengths(word, other))?;
        let most = outline.get_or_insert_with(|| Outline::of(word)).edits_allowed(Outline::of(other))?;
        Some((edits_between(word, other, most)?, candidate))
    });
    scored.min_by_key(|(cost, _)| *cost).map(|(_, candidate)| candidate)
}

/// The edits between two different names, if they are few enough for one to be a misspelling of the other.
///
/// Case and separators cost least: `user_name` is nearer to `userName` than any typing error.
pub fn edit_distance(word: &str, other: &str) -> Option<usize> {
    let most = have_like_lengths(word, other).then(|| Outline::of(word).edits_allowed(Outline::of(other)))??;
    edits_between(word, other, most)
}

/// Candidates that many words are compared with, each outlined once.
pub(crate) struct Dictionary(Box<[(Outline, Box<str>)]>);

impl Dictionary {
    pub(crate) fn new<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        let comparable = names.take(MOST_CANDIDATES).filter(|name| name.len() <= LONGEST);
        Self(comparable.map(|name| (Outline::of(name), name.into())).collect())
    }

    /// What [`nearest`] gives for the same names.
    pub(crate) fn nearest(&self, word: &str) -> Option<&str> {
        let outline = (word.len() <= LONGEST).then(|| Outline::of(word))?;
        let scored = self.0.iter().filter_map(|(other_outline, other)| {
            let most = outline.edits_allowed(*other_outline).filter(|_| have_like_lengths(word, other))?;
            Some((edits_between(word, other, most)?, &**other))
        });
        scored.min_by_key(|(cost, _)| *cost).map(|(_, name)| name)
    }
}

fn have_like_lengths(word: &str, other: &str) -> bool {
    word.len().max(other.len()) <= LONGEST && word.len().abs_diff(other.len()) <= 4
}

fn is_separator(character: char) -> bool {
    matches!(character, '-' | '_' | ' ')
}

/// Enough of a name to rule most others out at once. Case and separators do not count.
#[derive(Clone, Copy)]
struct Outline {
    /// A bit for each byte that it has.
    letters: u64,
    len: u8,
    is_ascii: bool,
}

impl Outline {
    /// The name is no longer than [`LONGEST`].
    fn of(name: &str) -> Self {
        let bytes = name.bytes().filter(|&byte| !is_separator(byte.into()));
        let add = |(letters, len), byte: u8| (letters | 1 << (byte.to_ascii_lowercase() % 64), len + 1);
        let (letters, len) = bytes.fold((0, 0), add);
        Self { letters, len, is_ascii: name.is_ascii() }
    }

    /// The most edits that make a misspelling of the other name, unless it plainly takes more.
    #[inline]
    fn edits_allowed(self, other: Self) -> Option<usize> {
        let allowed = match self.len.max(other.len) {
            0..=2 => 0,
            3..=7 => 1,
            8..=13 => 2,
            _ => 3,
        };
        if self.len.abs_diff(other.len) > allowed || self.len == 0 {
            return None;
        }
        // An edit takes at most one letter away, and adds at most one. Outside ASCII a letter has several bits.
        let (lost, gained) = (self.letters & !other.letters, other.letters & !self.letters);
        let is_near = match self.is_ascii && other.is_ascii {
            true => has_at_most(lost, allowed) && has_at_most(gained, allowed),
            false => has_at_most(lost | gained, 2 * allowed),
        };
        is_near.then_some(allowed.into())
    }
}

fn has_at_most(bits: u64, count: u8) -> bool {
    bits.count_ones() <= count.into()
}

/// The edits between two different names, if there are at most `most`.
fn edits_between(word: &str, other: &str, most: usize) -> Option<usize> {
    fn letters(name: &str) -> impl Iterator<Item = char> + Clone {
        name.chars().filter(|&letter| !is_separator(letter)).map(|letter| letter.to_ascii_lowercase())
    }
    let shared = word.bytes().zip(other.bytes()).take_while(|(left, right)| left == right && left.is_ascii()).count();
    let (word, other) = (&word[shared..], &other[shared..]);
    (word != other).then(|| count_edits(letters(word), letters(other), most))?
}

/// The optimal string alignment distance, if it is at most `most`. So few edits are allowed that
/// trying each at the first difference is quicker than filling a table.
fn count_edits<I: Iterator<Item = char> + Clone>(mut word: I, mut other: I, most: usize) -> Option<usize> {
    let (whole_word, whole_other, left, right) = loop {
        match (word.clone(), other.clone(), word.next(), other.next()) {
            (.., None, None) => return Some(0),
            (.., left, right) if left == right => {}
            difference => break difference,
        }
    };
    let (mut most, mut fewest) = (most.checked_sub(1)?, None);
    let (mut word_after_pair, mut other_after_pair) = (word.clone(), other.clone());
    let is_swapped = word_after_pair.next() == right && other_after_pair.next() == left;
    let swapped = is_swapped.then_some((word_after_pair, other_after_pair));
    let (replaced, removed, inserted) = ((word.clone(), other.clone()), (word, whole_other), (whole_word, other));
    for (word, other) in [swapped, Some(replaced), Some(removed), Some(inserted)].into_iter().flatten() {
        match count_edits(word, other, most) {
            Some(0) => return Some(1),
            Some(edits) => (most, fewest) = (edits - 1, Some(edits + 1)),
            None => {}
        }
    }
    fewest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggests_misspellings_and_nothing_else() {
        let names = ["id", "name", "timeout", "timeouts", "userName", "größe"];
        for (word, meant) in [
            ("timout", Some("timeout")),
            ("nmae", Some("name")),
            ("ID", Some("id")),
            ("user_name", Some("userName")),
            ("gröse", Some("größe")),
            ("ip", None),
            ("time", None),
            ("", None),
        ] {
            assert_eq!(nearest(word, names.into_iter(), |name| name), meant, "{word}");
            assert_eq!(Dictionary::new(names.into_iter()).nearest(word), meant, "{word}");
        }
    }

    #[test]
    fn counts_the_edits_that_a_full_table_counts() {
        let longer = |words: &Vec<String>| {
            Some(words.iter().flat_map(|word| ["a", "b", "c"].map(|it| word.clone() + it)).collect())
        };
        let words: Vec<_> = std::iter::successors(Some(vec![String::new()]), longer).take(5).flatten().collect();
        // What the names share sets how many edits are allowed.
        for (shared, allowed) in [("xyz", 1), ("stuvwxyz", 2), ("mnopqrstuvwxyz", 3)] {
            for (word, other) in words.iter().flat_map(|word| words.iter().map(move |other| (word, other))) {
                let edits = Some(strsim::osa_distance(word, other)).filter(|edits| (1..=allowed).contains(edits));
                assert_eq!(edit_distance(&(word.clone() + shared), &(other.clone() + shared)), edits, "{word} {other}");
            }
        }
    }
}
