//! Looks for the usual cause of a syntax error.
//!
//! JSON's relatives stop right at the cause. YAML and TOML may take it for a part of a key or of a
//! value and stop further on, so there the search is wider.

use plumbline_json::{Cause, Position, SyntaxError};

use crate::Syntax;

#[cold]
pub(crate) fn explain(error: SyntaxError, syntax: Syntax, text: &str) -> SyntaxError {
    if !error.kind().is_stray_text() {
        return error;
    }
    let fault = offset_of(error.position(), text);
    let cause = match syntax {
        Syntax::Yaml | Syntax::Toml => in_whole_text(text, fault).or_else(|| near(syntax, text, fault)),
        _ => Cause::in_json(text, fault),
    };
    error.caused_by(cause, text)
}

/// Each line without its line end, and where it starts.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split('\n').scan(0, |next, line| {
        let start = std::mem::replace(next, *next + line.len() + 1);
        Some((start, line.trim_end_matches('\r')))
    })
}

fn offset_of(position: Position, text: &str) -> usize {
    let Some((start, line)) = lines(text).nth(position.line as usize - 1) else { return text.len() };
    start + line.char_indices().nth(position.column as usize - 1).map_or(line.len(), |(offset, _)| offset)
}

/// A conflict anywhere, or a fence that opens before the fault. Such a line may be in a long string, but
/// hardly in a file that is also malformed.
fn in_whole_text(text: &str, fault: usize) -> Option<(Cause, usize)> {
    let conflict = lines(text).find(|(_, line)| line.starts_with("<<<<<<<"));
    let fence = || lines(text).find(|(_, line)| !line.trim().is_empty()).filter(|(_, line)| line.starts_with("```"));
    let (start, line) = conflict.or_else(|| fence().filter(|&(start, _)| start <= fault))?;
    Cause::at_start_of(line).zip(Some(start))
}

/// A cause on the line of the fault. In YAML it may also be on the last line before that has content.
fn near(syntax: Syntax, text: &str, fault: usize) -> Option<(Cause, usize)> {
    let (mut previous, mut own) = (None, None);
    for line in lines(text).take_while(|&(start, _)| start <= fault) {
        let has_content = |(_, line): &(usize, &str)| !matches!(line.trim_ascii().chars().next(), None | Some('#'));
        previous = own.replace(line).filter(has_content).or(previous);
    }
    let mut searched = own.into_iter().chain(previous.filter(|_| syntax == Syntax::Yaml));
    searched.find_map(|(start, line)| {
        let (cause, offset) = in_line(syntax, line, fault - start)?;
        Some((cause, start + offset))
    })
}

/// The first cause that is outside quotes and comments. `fault` counts from the start of the line.
fn in_line(syntax: Syntax, line: &str, fault: usize) -> Option<(Cause, usize)> {
    let indentation = line.len() - line.trim_ascii_start().len();
    // A `${` in this stretch is still open at the fault.
    let unclosed = line.get(..fault).map_or(0..0, |before| before.rfind('}').unwrap_or(0)..fault);
    let (mut quote, mut before) = (None, ' ');
    let mut characters = line.char_indices();
    while let Some((offset, character)) = characters.next() {
        let starts_token = before.is_whitespace() || matches!(before, '[' | '{' | ',' | '=');
        match (quote, character) {
            (Some('"'), '\\') => _ = characters.next(),
            (Some(opening), _) => quote = quote.filter(|_| character != opening),
            (None, '"' | '\'') if starts_token || syntax == Syntax::Toml => quote = Some(character),
            (None, '#') if before.is_ascii_whitespace() || syntax == Syntax::Toml => return None,
            (None, _) => {
                // A plain scalar in YAML may hold any of these, so they count only where they do harm.
                let is_likely = |cause: &Cause| match cause {
                    Cause::CodeFence | Cause::ConflictMarker => offset == indentation,
                    _ if syntax == Syntax::Toml || offset == fault => true,
                    Cause::Template("${") => unclosed.contains(&offset),
                    Cause::Template(_) => before != '$',
                    Cause::Lookalike(.., '"' | '\'') => starts_token,
                    Cause::Lookalike(.., ':') => !line[..offset].contains(':'),
                    Cause::Lookalike(..) => offset == indentation,
                    _ => true,
                };
                if let Some(cause) = Cause::at_start_of(&line[offset..]).filter(is_likely) {
                    return Some((cause, offset));
                }
            }
        }
        before = character;
    }
    quote.and_then(|_| Cause::closing_quote(line))
}
