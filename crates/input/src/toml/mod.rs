//! TOML. The parser gives events; the `toml` crate's own tables stop at 80 levels and lose the
//! order of keys, so they are put together here.

mod tables;

use std::borrow::Cow;
use std::ops::Range;
use std::{panic, thread};

use plumbline_json::{Document, SyntaxError, SyntaxErrorKind};
use toml_datetime::Datetime;
use toml_parser::decoder::ScalarKind;
use toml_parser::lexer::Token;
use toml_parser::parser::{Event, EventKind, RecursionGuard, ValidateWhitespace, parse_document};
use toml_parser::{Expected, ParseError, Raw};

use self::tables::{Key, Tables};
use crate::Options;
use crate::number;
use crate::quota::Quota;
use crate::source::Source;
use crate::tree::Value;

/// The parser recurses into arrays and inline tables. It goes this deep on the caller's stack.
const SHALLOW: usize = 64;
/// And at most this deep on a stack of its own.
const DEEPEST: usize = 16_384;
/// Four times what one level takes in an unoptimised build.
const STACK_PER_LEVEL: usize = 16 << 10;

pub(crate) fn parse(source: Source<'_>, options: Options) -> Result<Document<'_>, SyntaxError> {
    let mut tables = Tables::new(source, options.scan);
    for event in events(source, &tokens(source, options)?, options.scan.max_depth.min(DEEPEST))? {
        let span = event.span().start()..event.span().end();
        let raw = || Raw::new_unchecked(&source.0[span.clone()], event.encoding(), event.span());
        match event.kind() {
            EventKind::SimpleKey => {
                let mut name = Cow::Borrowed("");
                checked(source, |error| raw().decode_key(&mut name, error))?;
                tables.key(Key { name, span });
            }
            EventKind::Scalar => tables.value(scalar(raw(), span.clone(), source)?, span)?,
            EventKind::ArrayOpen => tables.value(Value::Array(Vec::new()), span)?,
            EventKind::InlineTableOpen => tables.value(Value::Object(Vec::new()), span)?,
            EventKind::ArrayClose | EventKind::InlineTableClose => tables.close(),
            EventKind::StdTableClose => tables.header()?,
            EventKind::ArrayTableClose => tables.array_header()?,
            _ => {}
        }
    }
    tables.finish()
}

fn tokens(source: Source<'_>, options: Options) -> Result<Vec<Token>, SyntaxError> {
    let mut quota = Quota::new(source, options);
    let tokens = toml_parser::Source::new(source.0).lex();
    tokens.map(|token| quota.count(token.span().start()).map(|()| token)).collect()
}

fn events(source: Source<'_>, tokens: &[Token], max_depth: usize) -> Result<Vec<Event>, SyntaxError> {
    match events_within(source, tokens, max_depth.min(SHALLOW)) {
        Err(too_deep) if too_deep.is_limit() && max_depth > SHALLOW => thread::scope(|scope| {
            let roomy = thread::Builder::new().stack_size(max_depth * STACK_PER_LEVEL);
            match roomy.spawn_scoped(scope, || events_within(source, tokens, max_depth)) {
                Ok(parser) => parser.join().unwrap_or_else(|payload| panic::resume_unwind(payload)),
                Err(_) => Err(too_deep),
            }
        }),
        outcome => outcome,
    }
}

fn events_within(source: Source<'_>, tokens: &[Token], max_depth: usize) -> Result<Vec<Event>, SyntaxError> {
    let text = toml_parser::Source::new(source.0);
    let mut events = Vec::new();
    let mut whitespace = ValidateWhitespace::new(&mut events, text);
    let mut guard = RecursionGuard::new(&mut whitespace, max_depth as u32);
    let mut first_error = None::<ParseError>;
    parse_document(tokens, &mut guard, &mut first_error);
    match first_error {
        Some(error) if error.description().contains("recursion") => {
            Err(source.error(SyntaxErrorKind::too_deep(max_depth), offset(&error)))
        }
        Some(error) => Err(explain(&error, source)),
        None => Ok(events),
    }
}

fn scalar<'a>(raw: Raw<'a>, span: Range<usize>, source: Source<'a>) -> Result<Value<'a>, SyntaxError> {
    let mut text = Cow::Borrowed("");
    Ok(match checked(source, |error| raw.decode_scalar(&mut text, error))? {
        // A file reads the same whichever line ends it was saved with.
        ScalarKind::String if raw.as_str().contains("\r\n") => {
            let unix = raw.as_str().replace("\r\n", "\n");
            let mut text = String::new();
            let _ = Raw::new_unchecked(&unix, raw_encoding(&unix), toml_parser::Span::default())
                .decode_scalar(&mut text, &mut ());
            Value::String(text.into())
        }
        ScalarKind::String => Value::String(text),
        ScalarKind::Boolean(value) => Value::Boolean(value),
        ScalarKind::DateTime => {
            let refuse = |error| source.malformed(format!("invalid TOML: {error}"), span.start);
            let mut moment: Datetime = text.parse().map_err(refuse)?;
            // TOML 1.1 lets seconds be left out, and RFC 3339 does not.
            if let Some(time) = &mut moment.time {
                time.second.get_or_insert(0);
            }
            Value::String(moment.to_string().into())
        }
        ScalarKind::Integer(radix) if radix.value() != 10 => Value::number(number::from_radix(&text, radix.value())),
        ScalarKind::Float if matches!(number::split_sign(&text).1, "inf" | "nan") => Value::NotFinite(text.into()),
        ScalarKind::Integer(_) | ScalarKind::Float => {
            Value::number(number::decimal(&text).map(Cow::into_owned).ok_or(SyntaxErrorKind::InvalidNumber))
        }
    })
}

fn raw_encoding(string: &str) -> Option<toml_parser::decoder::Encoding> {
    toml_parser::Source::new(string).lex().next()?.kind().encoding()
}

/// Runs a step that reports errors on the side.
fn checked<T>(source: Source<'_>, step: impl FnOnce(&mut Option<ParseError>) -> T) -> Result<T, SyntaxError> {
    let mut first_error = None;
    let output = step(&mut first_error);
    first_error.map_or(Ok(output), |error| Err(explain(&error, source)))
}

fn offset(error: &ParseError) -> usize {
    error.unexpected().or(error.context()).map_or(0, |span| span.start())
}

fn explain(error: &ParseError, source: Source<'_>) -> SyntaxError {
    let name = |expected: &Expected| match expected {
        Expected::Literal("\n") => Some("a new line".to_owned()),
        Expected::Literal(text) => Some(format!("`{text}`")),
        Expected::Description(text) => Some((*text).to_owned()),
        _ => None,
    };
    let expected: Vec<_> = error.expected().unwrap_or_default().iter().filter_map(name).collect();
    let lead = if expected.is_empty() { "" } else { "; expected " };
    source.malformed(format!("invalid TOML: {}{lead}{}", error.description(), expected.join(" or ")), offset(error))
}
