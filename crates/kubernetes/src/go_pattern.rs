//! Translates Go's regular expressions (RE2) into ECMA-262, so that they run on the engines of every other pattern.
//!
//! `(?P<n>\pL)[[:digit:]]` becomes `(?:\p{L})[0-9]`. Faults that both syntaxes share, such as an unclosed group, are
//! left for ECMA-262's parser to find.

use std::fmt::Write;

/// Go's limit on `{n,m}`.
const MOST_REPEATS: u32 = 1000;

/// Each class is pairs of a first and a last character, in order.
const SPACE: &[u8] = b"\t\n\x0C\r  ";
const POSIX_CLASSES: &[(&str, &[u8])] = &[
    ("alnum", b"09AZaz"),
    ("alpha", b"AZaz"),
    ("ascii", b"\0\x7F"),
    ("blank", b"\t\t  "),
    ("cntrl", b"\0\x1F\x7F\x7F"),
    ("digit", b"09"),
    ("graph", b"!~"),
    ("lower", b"az"),
    ("print", b" ~"),
    ("punct", b"!/:@[`{~"),
    ("space", b"\t\r  "),
    ("upper", b"AZ"),
    ("word", b"09AZ__az"),
    ("xdigit", b"09AFaf"),
];

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Fault {
    #[error("`(?` must go on with `:`, `P<name>` or flags; Go has no lookaround")]
    UnknownGroup,
    #[error("`\\{0}` has no meaning here")]
    UnknownEscape(char),
    #[error("it ends too early")]
    Unfinished,
    #[error("it names a class that does not exist")]
    UnknownClass,
    #[error("a count is above {MOST_REPEATS}")]
    TooManyRepeats,
}

type Result<T> = std::result::Result<T, Fault>;

pub(crate) fn to_ecma(pattern: &str) -> Result<String> {
    let mut translator = Translator { rest: pattern, out: String::new(), dot_is_any: false, outer: Vec::new() };
    while !translator.rest.is_empty() {
        translator.token()?;
    }
    Ok(translator.out)
}

struct Translator<'a> {
    rest: &'a str,
    out: String,
    /// The flag `s`.
    dot_is_any: bool,
    /// That flag outside each open group.
    outer: Vec<bool>,
}

impl<'a> Translator<'a> {
    fn next(&mut self) -> Result<char> {
        let next = self.rest.chars().next().ok_or(Fault::Unfinished)?;
        self.rest = &self.rest[next.len_utf8()..];
        Ok(next)
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    /// Takes the text before `end`, and `end` too.
    fn until(&mut self, end: &str) -> Result<&'a str> {
        let (taken, rest) = self.rest.split_once(end).ok_or(Fault::Unfinished)?;
        self.rest = rest;
        Ok(taken)
    }

    fn token(&mut self) -> Result<()> {
        if let Some(class) = self.named_class()? {
            let _ = if class.starts_with(r"\p") { write!(self.out, "{class}") } else { write!(self.out, "[{class}]") };
            return Ok(());
        }
        match self.next()? {
            '\\' => self.escape()?,
            '[' => self.class()?,
            '(' => self.group()?,
            '{' => self.count()?,
            ')' => {
                self.dot_is_any = self.outer.pop().unwrap_or_default();
                self.out.push(')');
            }
            '.' => self.out.push_str(if self.dot_is_any { "[^]" } else { r"[^\n]" }),
            '^' => self.assertion("^"),
            '$' => self.assertion("$"),
            operator @ ('|' | '*' | '+' | '?') => self.out.push(operator),
            other => push_literal(&mut self.out, other.into()),
        }
        Ok(())
    }

    /// Go can repeat an assertion, where ECMA-262 needs a group around it.
    fn assertion(&mut self, ecma: &str) {
        let is_repeated = self.rest.starts_with(['*', '+', '?', '{']);
        let _ = if is_repeated { write!(self.out, "(?:{ecma})") } else { write!(self.out, "{ecma}") };
    }

    fn escape(&mut self) -> Result<()> {
        match self.next()? {
            'A' => self.out.push_str("(?-m:^)"),
            'z' => self.out.push_str("(?-m:$)"),
            'b' => self.assertion(r"\b"),
            'B' => self.assertion(r"\B"),
            'Q' => {
                let quoted = self.until(r"\E").unwrap_or_else(|_| std::mem::take(&mut self.rest));
                quoted.chars().for_each(|character| push_literal(&mut self.out, character.into()));
            }
            other => {
                let code = self.escaped_character(other)?;
                push_literal(&mut self.out, code);
            }
        }
        Ok(())
    }

    /// The code point of an escape, of which `first` is already taken.
    fn escaped_character(&mut self, first: char) -> Result<u32> {
        let is_octal = |digit: char| digit.is_digit(8);
        let code = match first {
            'a' => Some(0x07),
            't' => Some(0x09),
            'n' => Some(0x0A),
            'v' => Some(0x0B),
            'f' => Some(0x0C),
            'r' => Some(0x0D),
            'x' if self.eat("{") => hexadecimal(self.until("}")?),
            'x' => hexadecimal(&String::from_iter([self.next()?, self.next()?])),
            // One digit alone would be a back-reference.
            '0'..='7' if first == '0' || self.rest.starts_with(is_octal) => {
                let (digits, rest) =
                    self.rest.split_at(self.rest.chars().take(2).take_while(|&it| is_octal(it)).count());
                self.rest = rest;
                u32::from_str_radix(&format!("{first}{digits}"), 8).ok()
            }
            _ => (first.is_ascii() && !first.is_ascii_alphanumeric()).then_some(first.into()),
        };
        code.ok_or(Fault::UnknownEscape(first))
    }

    /// If an escape such as `\d` or `\pL` is next, what stands for it between brackets.
    fn named_class(&mut self) -> Result<Option<String>> {
        let [b'\\', letter @ (b'd' | b'D' | b'w' | b'W' | b's' | b'S' | b'p' | b'P'), ..] = *self.rest.as_bytes()
        else {
            return Ok(None);
        };
        self.rest = &self.rest[2..];
        Ok(Some(match letter {
            b's' | b'S' => ranges(SPACE, letter == b'S'),
            b'p' | b'P' => {
                let name = if self.eat("{") { self.until("}")?.to_owned() } else { self.next()?.to_string() };
                let letter = if (letter == b'P') == name.starts_with('^') { 'p' } else { 'P' };
                let name = name.strip_prefix('^').unwrap_or(&name);
                let spellings = [format!(r"\{letter}{{{name}}}"), format!(r"\{letter}{{Script={name}}}")];
                spellings.into_iter().find(|it| plumbline_core::is_ecma_regex(it)).ok_or(Fault::UnknownClass)?
            }
            _ => format!(r"\{}", char::from(letter)),
        }))
    }

    /// If a class such as `[:alpha:]` is next, what stands for it between brackets.
    fn posix_class(&mut self) -> Result<Option<String>> {
        let Some(inside) = self.rest.strip_prefix("[:") else { return Ok(None) };
        let (is_negated, inside) = inside.strip_prefix('^').map_or((false, inside), |inside| (true, inside));
        let (name, rest) = inside.split_at(inside.bytes().take_while(u8::is_ascii_alphabetic).count());
        let Some(rest) = rest.strip_prefix(":]") else { return Ok(None) };
        self.rest = rest;
        let (_, class) = POSIX_CLASSES.iter().find(|(known, _)| *known == name).ok_or(Fault::UnknownClass)?;
        Ok(Some(ranges(class, is_negated)))
    }

    fn class(&mut self) -> Result<()> {
        let opening = if self.eat("^") { "[^" } else { "[" };
        self.out.push_str(opening);
        // A `]` that comes first is a member.
        self.class_member()?;
        while !self.eat("]") {
            self.class_member()?;
        }
        self.out.push(']');
        Ok(())
    }

    fn class_member(&mut self) -> Result<()> {
        if let Some(class) = self.posix_class().transpose().or_else(|| self.named_class().transpose()) {
            self.out.push_str(&class?);
            return Ok(());
        }
        self.class_character()?;
        if !self.rest.starts_with("-]") && self.eat("-") {
            self.out.push('-');
            self.class_character()?;
        }
        Ok(())
    }

    fn class_character(&mut self) -> Result<()> {
        let code = match self.next()? {
            '\\' => self.next().and_then(|first| self.escaped_character(first))?,
            other => other.into(),
        };
        push_literal(&mut self.out, code);
        Ok(())
    }

    fn group(&mut self) -> Result<()> {
        let is_lookbehind = self.rest.starts_with("?<=") || self.rest.starts_with("?<!");
        if !is_lookbehind && (self.eat("?P<") || self.eat("?<")) {
            self.until(">")?;
        } else if self.eat("?") {
            return self.flags();
        }
        self.outer.push(self.dot_is_any);
        self.out.push_str("(?:");
        Ok(())
    }

    /// The rest of `(?i-s)` or `(?i-s:`.
    fn flags(&mut self) -> Result<()> {
        let (mut is_on, mut ignores_case, mut is_multiline, before) = (true, None, None, self.dot_is_any);
        let end = loop {
            match self.next()? {
                'i' => ignores_case = Some(is_on),
                'm' => is_multiline = Some(is_on),
                's' => self.dot_is_any = is_on,
                // Greed changes what is matched, but never whether anything is.
                'U' => {}
                '-' if is_on => is_on = false,
                end @ (':' | ')') => break end,
                _ => return Err(Fault::UnknownGroup),
            }
        };
        let [on, off] = [true, false].map(|state| {
            let flags = [('i', ignores_case), ('m', is_multiline)].into_iter();
            String::from_iter(flags.filter(|(_, set)| *set == Some(state)).map(|(flag, _)| flag))
        });
        if end == ':' {
            self.outer.push(before);
        }
        if end == ':' || !on.is_empty() || !off.is_empty() {
            let _ = write!(self.out, "(?{on}{}{off}{end}", if off.is_empty() { "" } else { "-" });
        }
        Ok(())
    }

    /// The rest of `{2,5}`. A brace that starts no count is a character.
    fn count(&mut self) -> Result<()> {
        let length = self.rest.bytes().take_while(|byte| matches!(byte, b'0'..=b'9' | b',')).count();
        let (inside, rest) = self.rest.split_at(length);
        let (least, most) = inside.split_once(',').unwrap_or((inside, ""));
        let Some(rest) = rest.strip_prefix('}').filter(|_| !least.is_empty() && !most.contains(',')) else {
            push_literal(&mut self.out, '{'.into());
            return Ok(());
        };
        if ![least, most].iter().all(|it| it.is_empty() || it.parse().is_ok_and(|count: u32| count <= MOST_REPEATS)) {
            return Err(Fault::TooManyRepeats);
        }
        self.rest = rest;
        let _ = write!(self.out, "{{{inside}}}");
        Ok(())
    }
}

fn hexadecimal(digits: &str) -> Option<u32> {
    u32::from_str_radix(digits, 16).ok().filter(|&code| code <= char::MAX.into() && !digits.starts_with('+'))
}

fn push_literal(out: &mut String, code: u32) {
    let _ = match char::from_u32(code) {
        Some('-') => write!(out, r"\x2D"),
        Some(special) if r"^$\.*+?()[]{}|".contains(special) => write!(out, r"\{special}"),
        Some(plain) if !plain.is_control() => write!(out, "{plain}"),
        _ => write!(out, r"\u{{{code:X}}}"),
    };
}

/// A class, or all that is not in it, as it is written between brackets.
fn ranges(class: &[u8], is_negated: bool) -> String {
    let mut bounds = Vec::from_iter(class.chunks(2).flat_map(|pair| [u32::from(pair[0]), u32::from(pair[1]) + 1]));
    if is_negated {
        bounds = [&[0], &bounds[..], &[u32::from(char::MAX) + 1]].concat();
    }
    let mut out = String::new();
    for range in bounds.chunks(2).filter(|range| range[0] < range[1]) {
        push_literal(&mut out, range[0]);
        out.push('-');
        push_literal(&mut out, range[1] - 1);
    }
    out
}
