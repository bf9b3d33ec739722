//! Guesses which name a misspelt one was meant to be.

/// Longer names are not compared, which bounds the cost of each comparison.
pub(crate) const LONGEST: usize = 64;

/// Every error may ask, so later candidates are not compared.
const MOST_CANDIDATES: usize = 4096;

/// The edits that the longest names are allowed.
const MOST_EDITS: u8 = 3;

/// The first of the candidates that are nearest to `word`, if any is near enough to be a misspelling.
pub fn nearest<T>(word: &str, candidates: impl Iterator<Item = T>, name: impl Fn(&T) -> &str) -> Option<T> {
    let mut outline = None;
    first_nearest(candidates.take(MOST_CANDIDATES), |candidate, most| {
        let other = Some(name(candidate)).filter(|other| have_like_lengths(word, other))?;
        let most = outline.get_or_insert_with(|| Outline::of(word)).edits_allowed(Outline::of(other), most)?;
        edits_between(word, other, most)
    })
}

/// The edits between two different names, if they are few enough for one to be a misspelling of the other.
///
/// Case and separators cost least: `user_name` is nearer to `userName` than any typing error.
pub fn edit_distance(word: &str, other: &str) -> Option<usize> {
    let most =
        have_like_lengths(word, other).then(|| Outline::of(word).edits_allowed(Outline::of(other), MOST_EDITS))??;
    edits_between(word, other, most).map(usize::from)
}

/// `edits_to` is told the most edits that would beat the nearest candidate so far.
#[inline]
fn first_nearest<T>(candidates: impl Iterator<Item = T>, mut edits_to: impl FnMut(&T, u8) -> Option<u8>) -> Option<T> {
    let (mut nearest, mut most) = (None, MOST_EDITS);
    for candidate in candidates {
        match edits_to(&candidate, most) {
            Some(0) => return Some(candidate),
            Some(edits) => (nearest, most) = (Some(candidate), edits - 1),
            None => {}
        }
    }
    nearest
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
        let nearest = first_nearest(self.0.iter(), |(other_outline, other), most| {
            let most = outline.edits_allowed(*other_outline, most).filter(|_| have_like_lengths(word, other))?;
            edits_between(word, other, most)
        });
        nearest.map(|(_, name)| &**name)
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

    /// The most edits that make a misspelling of the other name, up to `most`, unless it plainly takes more.
    #[inline]
    fn edits_allowed(self, other: Self, most: u8) -> Option<u8> {
        let difference = self.len.abs_diff(other.len);
        if difference > MOST_EDITS || self.len == 0 {
            return None;
        }
        let by_length = match self.len.max(other.len) {
            0..=2 => 0,
            3..=7 => 1,
            8..=13 => 2,
            _ => MOST_EDITS,
        };
        let allowed = by_length.min(most);
        // An edit takes at most one letter away, and adds at most one. Outside ASCII a letter has several bytes.
        let (lost, gained) = (self.letters & !other.letters, other.letters & !self.letters);
        let is_near = match self.is_ascii && other.is_ascii {
            true => difference <= allowed && has_at_most(lost, allowed) && has_at_most(gained, allowed),
            false => difference <= by_length && has_at_most(lost | gained, 2 * by_length),
        };
        is_near.then_some(allowed)
    }
}

/// Not every processor has an instruction that counts bits.
fn has_at_most(bits: u64, count: u8) -> bool {
    (0..count).fold(bits, |bits, _| bits & bits.wrapping_sub(1)) == 0
}

/// The edits between two different names, if there are at most `most`.
#[inline(never)]
fn edits_between(word: &str, other: &str, most: u8) -> Option<u8> {
    fn letters<'a>(name: &str, room: &'a mut [char; LONGEST]) -> &'a [char] {
        let letters = name.chars().filter(|&letter| !is_separator(letter));
        let len = letters.zip(&mut *room).map(|(letter, slot)| *slot = letter.to_ascii_lowercase()).count();
        &room[..len]
    }
    let shared = word.bytes().zip(other.bytes()).take_while(|(left, right)| left == right && left.is_ascii()).count();
    let (word, other) = (&word[shared..], &other[shared..]);
    (word != other)
        .then(|| count_edits(letters(word, &mut ['\0'; LONGEST]), letters(other, &mut ['\0'; LONGEST]), most))?
}

/// The optimal string alignment distance, if it is at most `most`. So few edits are allowed that
/// trying each at the first difference is quicker than filling a table.
fn count_edits(word: &[char], other: &[char], most: u8) -> Option<u8> {
    let shared = word.iter().zip(other).take_while(|(left, right)| left == right).count();
    let (word, other) = (&word[shared..], &other[shared..]);
    if word.is_empty() || other.is_empty() {
        return u8::try_from(word.len() + other.len()).ok().filter(|&edits| edits <= most);
    }
    let most = most.checked_sub(1)?;
    let after = |in_word: usize, in_other: usize| {
        let (word, other) = (&word[in_word..], &other[in_other..]);
        if word.len().abs_diff(other.len()) <= most.into() { count_edits(word, other, most) } else { None }
    };
    let is_swapped = matches!((word, other), ([a, b, ..], [c, d, ..]) if (a, b) == (d, c));
    let (replaced, removed, inserted) = (after(1, 1), after(1, 0), after(0, 1));
    [replaced, removed, inserted, is_swapped.then(|| after(2, 2)).flatten()]
        .into_iter()
        .flatten()
        .min()
        .map(|rest| rest + 1)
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
