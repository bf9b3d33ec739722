//! The usual causes of malformed text, which the grammar's own complaint does not name.

use std::fmt;

/// Something that people often leave in a file, and that no syntax has a place for.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// A character that cannot be seen, or looks like a space, with its name.
    Invisible(char, &'static str),
    /// A character that looks like one of ASCII, with its name and that one.
    Lookalike(char, &'static str, char),
    CodeFence,
    ConflictMarker,
    /// The opening of a template's tag.
    Template(&'static str),
    /// A word for infinity or not-a-number.
    NotFinite(&'static str),
    /// Another language's word for a literal, and JSON's.
    Literal(&'static str, &'static str),
}

impl Cause {
    /// No cause depends on more bytes than this after a fault, so a stream can name the same one.
    pub(crate) const LOOKAHEAD: usize = 12;

    /// The character or mark that a text starts with, if it is a cause in any syntax.
    pub fn at_start_of(text: &str) -> Option<Self> {
        let opening = |marks: &[&'static str]| marks.iter().copied().find(|mark| text.starts_with(mark));
        (opening(&["```", "~~~"]).map(|_| Self::CodeFence))
            .or_else(|| opening(&["<<<<<<<", "|||||||", "=======", ">>>>>>>"]).map(|_| Self::ConflictMarker))
            .or_else(|| opening(&["{{", "{%", "${", "<%"]).map(Self::Template))
            .or_else(|| Self::of_character(text.chars().next()?))
    }

    /// The cause of a fault at `offset` in JSON or a relative of it, and where that cause starts.
    pub fn in_json(text: &str, offset: usize) -> Option<(Self, usize)> {
        let (before, rest) = text.split_at_checked(offset)?;
        if rest.starts_with(['\n', '\r']) {
            return Self::closing_quote(before);
        }
        // The grammar takes the first character of `{{` and of `-Infinity`, and stops at the second.
        let earlier = before.ends_with(['{', '-']).then(|| offset - 1);
        let cause_at = |start: usize| Self::at_start_of(&text[start..]).or_else(|| Self::of_word(&text[start..]));
        earlier.into_iter().chain([offset]).find_map(|start| Some((cause_at(start)?, start)))
    }

    /// The curly quote that was meant to close a string that runs to the end of `line`, and where it is.
    pub fn closing_quote(line: &str) -> Option<(Self, usize)> {
        let (start, last) = line.strip_suffix(',').unwrap_or(line).char_indices().next_back()?;
        Self::of_character(last).filter(|cause| matches!(cause, Self::Lookalike(.., '"' | '\''))).zip(Some(start))
    }

    fn of_word(text: &str) -> Option<Self> {
        const NOT_FINITE: [&str; 7] = ["NaN", "nan", "Infinity", "-Infinity", "+Infinity", "inf", "-inf"];
        const LITERALS: [(&str, &str); 9] = [
            ("True", "true"),
            ("TRUE", "true"),
            ("False", "false"),
            ("FALSE", "false"),
            ("None", "null"),
            ("Null", "null"),
            ("NULL", "null"),
            ("nil", "null"),
            ("undefined", "null"),
        ];
        let is_next = |word: &str| {
            text.strip_prefix(word).is_some_and(|rest| !rest.starts_with(|next: char| next.is_ascii_alphanumeric()))
        };
        let literal = LITERALS.into_iter().find(|(word, _)| is_next(word));
        (literal.map(|(word, json)| Self::Literal(word, json)))
            .or_else(|| NOT_FINITE.into_iter().find(|word| is_next(word)).map(Self::NotFinite))
    }

    fn of_character(character: char) -> Option<Self> {
        let invisible = |name| Self::Invisible(character, name);
        let lookalike = |name, meant| Self::Lookalike(character, name, meant);
        Some(match character {
            '\u{A0}' | '\u{2007}' | '\u{202F}' => invisible("a no-break space"),
            '\u{2000}'..='\u{200A}' | '\u{205F}' => invisible("a typographic space"),
            '\u{3000}' => invisible("an ideographic space"),
            '\u{200B}'..='\u{200D}' | '\u{2060}' => invisible("a zero-width character"),
            '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
                invisible("a mark of writing direction")
            }
            '\u{2028}' | '\u{2029}' => invisible("a Unicode line separator"),
            '\u{AD}' => invisible("a soft hyphen"),
            '\u{FEFF}' => invisible("a byte-order mark"),
            '“' | '”' | '„' => lookalike("a curly quote", '"'),
            '‘' | '’' | '‚' => lookalike("a curly quote", '\''),
            '\u{2010}'..='\u{2014}' | '\u{2212}' => lookalike("a typographic dash", '-'),
            '，' => lookalike("a full-width comma", ','),
            '：' => lookalike("a full-width colon", ':'),
            '＝' => lookalike("a full-width equals sign", '='),
            '＂' => lookalike("a full-width quote", '"'),
            '［' => lookalike("a full-width bracket", '['),
            '］' => lookalike("a full-width bracket", ']'),
            '｛' => lookalike("a full-width brace", '{'),
            '｝' => lookalike("a full-width brace", '}'),
            _ => return None,
        })
    }

    /// Words the cause and its cure. `place` is "here", or else says where.
    pub(crate) fn describe(self, place: &str, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invisible(character, name) => {
                let cure = if character.is_whitespace() { "replace it with a plain space" } else { "remove it" };
                write!(out, "there is {name} (U+{:04X}) {place}: {cure}", u32::from(character))
            }
            Self::Lookalike(character, name, '"' | '\'') => {
                write!(out, "there is {name} (`{character}`) {place}: write a straight one")
            }
            Self::Lookalike(character, name, meant) => {
                write!(out, "there is {name} (`{character}`) {place}: write `{meant}`")
            }
            Self::CodeFence => write!(out, "there is a Markdown code fence {place}: keep only what is inside it"),
            Self::ConflictMarker => write!(out, "there is a merge-conflict marker {place}: resolve the conflict"),
            Self::Template(opening) => {
                write!(out, "there is a template's `{opening}` {place}: render the template, and check the result")
            }
            Self::NotFinite(word) => write!(out, "JSON has no `{word}`: write `null`, or a string"),
            Self::Literal(word, json) => write!(out, "JSON has no `{word}`: write `{json}`"),
        }
    }
}
