//! JSON that is held whole takes 16 bytes for each value, which may be eight times its text.

/// Whether JSON text has more keys and values than this, found without holding any of them.
#[inline]
pub(super) fn has_more_values_than(text: &[u8], limit: usize) -> bool {
    text.len() / 2 > limit && separators(text) > limit
}

/// One comes before each key and each value.
#[cold]
fn separators(text: &[u8]) -> usize {
    let (mut bytes, mut count, mut is_in_string) = (text.iter(), 0, false);
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => is_in_string = !is_in_string,
            b'\\' => _ = bytes.next(),
            b',' | b':' | b'[' | b'{' if !is_in_string => count += 1,
            _ => {}
        }
    }
    count
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_keys_and_values_but_nothing_in_strings() {
        let text = br#"{"a": [1, "\\", "\",,,:[{"]}"#;
        assert!(has_more_values_than(text, 4) && !has_more_values_than(text, 5));
    }
}
