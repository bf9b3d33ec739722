//! Guesses which name a misspelt one was meant to be.

/// Longer names are not compared, since the cost grows with the product of their lengths.
pub(crate) const LONGEST: usize = 64;

/// Every error may ask, so later candidates are not compared.
const MOST_CANDIDATES: usize = 4096;

/// The first of the candidates that are nearest to `word`, if any is near enough to be a misspelling.
pub fn nearest<T>(word: &str, candidates: impl Iterator<Item = T>, name: impl Fn(&T) -> &str) -> Option<T> {
    let scored = candidates
        .take(MOST_CANDIDATES)
        .filter_map(|candidate| Some((edit_distance(word, name(&candidate))?, candidate)));
    scored.min_by_key(|(cost, _)| *cost).map(|(_, candidate)| candidate)
}

/// The edits between two different names, if they are few enough for one to be a misspelling of the other.
///
/// Case and separators cost least: `user_name` is nearer to `userName` than any typing error.
pub fn edit_distance(word: &str, other: &str) -> Option<usize> {
    if word == other || word.len().max(other.len()) > LONGEST || word.len().abs_diff(other.len()) > 4 {
        return None;
    }
    let (word, other) = (Folded::of(word), Folded::of(other));
    let allowed = match word.len.max(other.len) {
        0..=2 => 0,
        3..=7 => 1,
        8..=13 => 2,
        _ => 3,
    };
    // Each edit changes at most two bits of the set of letters, which rules most names out at once.
    if word.len.abs_diff(other.len) > allowed || (word.letters ^ other.letters).count_ones() as usize > 2 * allowed {
        return None;
    }
    let distance = count_edits(word.as_str(), other.as_str());
    (distance <= allowed && word.len > 0).then_some(distance)
}

/// The cost is the product of the lengths, so what the names share is cut first.
fn count_edits(word: &str, other: &str) -> usize {
    let shared = |(left, right): (char, char)| (left == right).then(|| left.len_utf8());
    let start: usize = word.chars().zip(other.chars()).map_while(shared).sum();
    let (word, other) = (&word[start..], &other[start..]);
    let end: usize = word.chars().rev().zip(other.chars().rev()).map_while(shared).sum();
    strsim::osa_distance(&word[..word.len() - end], &other[..other.len() - end])
}

/// A name in lower case and without separators.
struct Folded {
    bytes: [u8; LONGEST],
    len: usize,
    letters: u64,
}

impl Folded {
    fn of(name: &str) -> Self {
        let mut folded = Self { bytes: [0; LONGEST], len: 0, letters: 0 };
        for byte in name.bytes().filter(|byte| !matches!(byte, b'-' | b'_' | b' ')) {
            folded.bytes[folded.len] = byte.to_ascii_lowercase();
            folded.letters |= 1 << (byte.to_ascii_lowercase() % 64);
            folded.len += 1;
        }
        folded
    }

    fn as_str(&self) -> &str {
        std::str::from_utf8(&self.bytes[..self.len]).unwrap_or_default()
    }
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
        }
    }
}
