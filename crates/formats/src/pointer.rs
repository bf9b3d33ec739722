//! JSON Pointers, absolute and relative.

use crate::scan::strip_integer;

/// Whether `text` is a JSON Pointer of [RFC 6901 §3], in plain form and not as a URI fragment.
///
/// [RFC 6901 §3]: https://www.rfc-editor.org/rfc/rfc6901#section-3
pub fn is_json_pointer(text: &str) -> bool {
    (text.is_empty() || text.starts_with('/')) && text.split('~').skip(1).all(|escaped| escaped.starts_with(['0', '1']))
}

/// Whether `text` is a Relative JSON Pointer of [draft-handrews-relative-json-pointer]: a number
/// of levels to climb, then `#` or a [JSON Pointer](is_json_pointer).
///
/// [draft-handrews-relative-json-pointer]: https://datatracker.ietf.org/doc/html/draft-handrews-relative-json-pointer-02
pub fn is_relative_json_pointer(text: &str) -> bool {
    strip_integer(text).is_some_and(is_target)
}

/// Whether `text` is a Relative JSON Pointer of [draft-bhutton-relative-json-pointer], which lets
/// a step along an array follow the number of levels.
///
/// ```
/// # use plumbline_formats::*;
/// assert!(is_relative_json_pointer_with_index_manipulation("1-1/price"));
/// assert!(!is_relative_json_pointer("1-1/price"));
/// ```
///
/// [draft-bhutton-relative-json-pointer]: https://datatracker.ietf.org/doc/html/draft-bhutton-relative-json-pointer-00
pub fn is_relative_json_pointer_with_index_manipulation(text: &str) -> bool {
    strip_integer(text)
        .and_then(|rest| rest.strip_prefix(['+', '-']).map_or(Some(rest), strip_integer))
        .is_some_and(is_target)
}

fn is_target(text: &str) -> bool {
    text == "#" || is_json_pointer(text)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::check;

    #[test]
    fn absolute() {
        check(is_json_pointer, &["", "/", "/bins/3", "/~01/é #"], &["bins", "#/bins", "/bins~", "/~~0", "/~é"]);
    }

    #[test]
    fn relative() {
        check(
            is_relative_json_pointer,
            &["0", "30#", "4/bins/~1"],
            &["", "#", "/bins", "04", "4bins", "4#/", "4/~", "4+1"],
        );
    }

    #[test]
    fn index_manipulation() {
        check(
            is_relative_json_pointer_with_index_manipulation,
            &["4", "4#", "0+2", "1-10/bins", "0-3#"],
            &["+2", "0+", "0+02", "0+-2", "0+2+2", "0#+2"],
        );
    }
}
