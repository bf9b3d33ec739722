//! Cuts a stream into documents without parsing it. YAML allows `---` and `...` at the start of a
//! line only as markers, even inside a scalar, so a fault in one document cannot spill into the next.

use std::ops::Range;

/// The lines of the next document that is not empty. `offset` moves past them.
pub(crate) fn next_document(text: &str, offset: &mut usize) -> Option<Range<usize>> {
    let mut start = *offset;
    let mut end = start;
    let (mut has_marker, mut has_content) = (false, false);
    // The comments just above a `---` speak of the document that it opens.
    let mut comments_start = start;
    for line in text[start..].split_inclusive(['\n', '\r']) {
        let line_start = end;
        end += line.len();
        if let Some(rest) = after_marker(line, "---") {
            if has_content {
                *offset = comments_start;
                return Some(start..line_start);
            }
            if has_marker {
                start = comments_start;
            }
            (has_marker, has_content) = (true, !is_blank(rest));
        } else if after_marker(line, "...").is_some_and(is_blank) {
            if has_content {
                break;
            }
            (start, has_marker) = (end, false);
        } else if line.starts_with(['#', '\n', '\r']) {
            continue;
        } else {
            let is_directive = line.starts_with('%') && !has_marker;
            has_content |= !is_blank(line) && !is_directive;
        }
        comments_start = end;
    }
    *offset = end;
    has_content.then_some(start..end)
}

fn after_marker<'a>(line: &'a str, marker: &str) -> Option<&'a str> {
    let rest = line.trim_start_matches('\u{FEFF}').strip_prefix(marker)?;
    (rest.is_empty() || rest.starts_with([' ', '\t', '\r', '\n'])).then_some(rest)
}

fn is_blank(line: &str) -> bool {
    let line = line.trim_ascii_start();
    line.is_empty() || line.starts_with('#')
}
