//! `matches`, `find` and `findAll`, whose regular expressions are Go's.

use std::fmt;

use regex_automata::meta::Regex;
use regex_automata::util::syntax;

use super::strings::limit;
use super::{Called, Library};
use crate::cel::meter::{Meter, Stop};
use crate::cel::value::Value;

/// The most bytes in a pattern's automaton.
const LARGEST: usize = 1 << 20;

/// At worst, each byte of a text meets each state. This many bytes of states are one step.
const AUTOMATON_BYTES_PER_STEP: usize = 1024;

/// The steps that parsing takes for each byte of a pattern, in which `\pL` stands for hundreds of ranges.
const STEPS_PER_PATTERN_BYTE: usize = 256;

pub(super) const LIBRARY: Library =
    Library { signatures: &["_.matches(_)", "matches(_, _)", "_.find(_)", "_.findAll(_)", "_.findAll(_, _)"], call };

pub(in crate::cel) struct Pattern {
    regex: Regex,
    steps_per_byte: usize,
}

pub(in crate::cel) enum PatternError {
    Syntax,
    TooLarge,
}

impl Pattern {
    pub(in crate::cel) fn new(source: &str) -> Result<Self, PatternError> {
        let config = Regex::config().nfa_size_limit(Some(LARGEST)).onepass(false).dfa(false);
        let syntax = syntax::Config::new().octal(true).nest_limit(64);
        match Regex::builder().configure(config).syntax(syntax).build(&translate(source)) {
            Ok(regex) => Ok(Self { steps_per_byte: 1 + regex.memory_usage() / AUTOMATON_BYTES_PER_STEP, regex }),
            Err(error) if error.syntax_error().is_some() => Err(PatternError::Syntax),
            Err(_) => Err(PatternError::TooLarge),
        }
    }

    fn search<'a>(&self, name: &str, text: &str, rest: &[Value<'_>], meter: &mut Meter<'_>) -> Called<'a> {
        meter.steps(text.len().saturating_mul(self.steps_per_byte))?;
        let most = match (name, rest) {
            ("matches", []) => return Ok(Some(Value::Bool(self.regex.is_match(text)))),
            ("find", []) => return Ok(Some(Value::string(self.regex.find(text).map_or("", |it| &text[it.range()])))),
            ("findAll", []) => usize::MAX,
            ("findAll", &[Value::Int(most)]) => limit(most),
            _ => return Ok(None),
        };
        let mut matches = Vec::new();
        for found in self.regex.find_iter(text).take(most) {
            // The search for each match may read on to the end.
            meter.bytes((text.len() - found.start()).saturating_mul(self.steps_per_byte))?;
            meter.values(2)?;
            matches.push(Value::string(&text[found.range()]));
        }
        Ok(Some(Value::list(matches)))
    }
}

impl fmt::Display for PatternError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Syntax => "a regular expression does not parse",
            Self::TooLarge => "a regular expression is too large",
        })
    }
}

fn call<'a>(name: &str, args: &[Value<'a>], meter: &mut Meter<'_>) -> Called<'a> {
    match args {
        [Value::String(text), Value::Pattern(pattern), rest @ ..] => pattern.search(name, text, rest, meter),
        [Value::String(text), Value::String(source), rest @ ..] => {
            meter.steps((1 + source.len()).saturating_mul(STEPS_PER_PATTERN_BYTE))?;
            let pattern = Pattern::new(source);
            meter.bytes(match &pattern {
                Ok(pattern) => pattern.regex.memory_usage(),
                Err(PatternError::TooLarge) => LARGEST,
                Err(PatternError::Syntax) => 0,
            })?;
            match pattern {
                Ok(pattern) => pattern.search(name, text, rest, meter),
                Err(error @ PatternError::Syntax) => Err(Stop::Failed(error.to_string())),
                Err(error @ PatternError::TooLarge) => Err(Stop::Unsupported(error.to_string())),
            }
        }
        _ => Ok(None),
    }
}

/// Rewrites Go's syntax as `regex-automata`'s. In Go, `\d`, `\w`, `\s` and `\b` know only ASCII, `\Q` quotes,
/// a brace that starts no repeat is literal, and classes have neither nesting nor set operations.
fn translate(mut source: &str) -> String {
    let mut out = String::with_capacity(source.len());
    let mut is_in_class = false;
    while let Some(first) = source.chars().next() {
        source = match first {
            '[' if !is_in_class => {
                is_in_class = true;
                let body = source.strip_prefix("[^").unwrap_or(&source[1..]);
                out.push_str(&source[..source.len() - body.len()]);
                class_item(body, &mut out)
            }
            ']' if is_in_class => {
                is_in_class = false;
                out.push(']');
                &source[1..]
            }
            _ if is_in_class => class_item(source, &mut out),
            '\\' => escape(&source[1..], &mut out),
            '{' if !starts_repeat(&source[1..]) => literal(source, &mut out),
            _ => verbatim(source, first.len_utf8(), &mut out),
        };
    }
    out
}

// Each of the functions below translates the start of `source`, and gives the rest.

fn verbatim<'s>(source: &'s str, len: usize, out: &mut String) -> &'s str {
    out.push_str(&source[..len]);
    &source[len..]
}

fn literal<'s>(source: &'s str, out: &mut String) -> &'s str {
    let mut chars = source.chars();
    out.extend(chars.next().map(|first| format!(r"\x{{{:X}}}", u32::from(first))));
    chars.as_str()
}

/// A named class, a character or a range.
fn class_item<'s>(source: &'s str, out: &mut String) -> &'s str {
    let name =
        source.strip_prefix("[:").map(|rest| rest.trim_start_matches(|it: char| it == '^' || it.is_ascii_lowercase()));
    if let Some(rest) = name.and_then(|rest| rest.strip_prefix(":]")) {
        return verbatim(source, source.len() - rest.len(), out);
    }
    let character = |source: &'s str, out: &mut String| match source.strip_prefix('\\') {
        Some(escaped) => escape(escaped, out),
        None => literal(source, out),
    };
    let is_class = source.strip_prefix('\\').is_some_and(|it| it.starts_with(['d', 'D', 's', 'S', 'w', 'W', 'p', 'P']));
    let rest = character(source, out);
    match rest.strip_prefix('-') {
        Some(end) if !is_class && !end.starts_with(']') => {
            out.push('-');
            character(end, out)
        }
        _ => rest,
    }
}

/// What follows a backslash.
fn escape<'s>(source: &'s str, out: &mut String) -> &'s str {
    let mut chars = source.chars();
    let (first, rest) = (chars.next(), chars.as_str());
    out.push_str(match first {
        Some('d') => "[0-9]",
        Some('D') => "[^0-9]",
        Some('w') => "[0-9A-Za-z_]",
        Some('W') => "[^0-9A-Za-z_]",
        Some('s') => r"[\t\n\f\r ]",
        Some('S') => r"[^\t\n\f\r ]",
        Some('b') => r"(?-u:\b)",
        Some('B') => r"(?-u:\B)",
        Some('Q') => {
            let (mut quoted, rest) = rest.split_once(r"\E").unwrap_or((rest, ""));
            while !quoted.is_empty() {
                quoted = literal(quoted, out);
            }
            return rest;
        }
        Some(first) if first.is_ascii() && !first.is_ascii_alphanumeric() => return literal(source, out),
        _ => {
            let len = match first {
                Some('p' | 'P' | 'x') if rest.starts_with('{') => source.find('}').map_or(source.len(), |end| end + 1),
                Some('p' | 'P') => 2,
                Some('x') => 3,
                Some('0'..='7') => source.bytes().take(3).take_while(|it| matches!(it, b'0'..=b'7')).count(),
                _ => source.len() - rest.len(),
            };
            out.push('\\');
            return verbatim(source, if source.is_char_boundary(len) { len } else { 0 }, out);
        }
    });
    rest
}

/// Whether what follows a `{` is `2}`, `2,}` or `2,3}`.
fn starts_repeat(source: &str) -> bool {
    let is_digit = |it: char| it.is_ascii_digit();
    let rest = source.trim_start_matches(is_digit);
    rest.len() < source.len() && rest.strip_prefix(',').unwrap_or(rest).trim_start_matches(is_digit).starts_with('}')
}
