//! Strings as machine words, which a `match` tells apart in a few instructions.

const WIDTH: usize = size_of::<u64>();

/// The number of words that, with its length, determine a string of this many bytes.
pub fn word_count(len: usize) -> usize {
    len.div_ceil(WIDTH)
}

/// One of a string's words. The last overlaps the one before it, and a short string's has two halves that overlap.
#[inline]
pub fn word(text: &[u8], position: usize) -> u64 {
    let whole = text.get(position * WIDTH..).and_then(<[u8]>::first_chunk).or(text.last_chunk());
    if let Some(whole) = whole {
        u64::from_le_bytes(*whole)
    } else if let (Some(first), Some(last)) = (text.first_chunk(), text.last_chunk()) {
        u64::from(u32::from_le_bytes(*first)) | u64::from(u32::from_le_bytes(*last)) << 32
    } else {
        text.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte))
    }
}

/// All the words of a string of `LEN` bytes.
#[inline]
pub fn words<const LEN: usize, const COUNT: usize>(text: &[u8]) -> [u64; COUNT] {
    let mut words = [0; COUNT];
    if let Some(text) = text.first_chunk::<LEN>() {
        // An iterator would be instantiated for each length, in each user's crate.
        let mut position = 0;
        while position < COUNT {
            words[position] = word(text, position);
            position += 1;
        }
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_of_a_string_is_in_its_words() {
        let all = |text: &[u8]| Vec::from_iter((0..word_count(text.len())).map(|position| word(text, position)));
        for len in 0..40 {
            let text = vec![b'a'; len];
            for changed in 0..len {
                let mut other = text.clone();
                other[changed] = b'b';
                assert_ne!(all(&text), all(&other), "byte {changed} of {len}");
            }
        }
        assert_eq!(words::<11, 2>(b"hello world")[..], all(b"hello world"));
    }
}
