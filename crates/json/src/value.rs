//! Conversions to and from `serde_json::Value`.

use std::borrow::Cow;
use std::fmt::Write;

use serde_json::{Map, Value, map};

use crate::document::{Store, Tape, Token};
use crate::walk::{Visit, walk};
use crate::{Document, Node, Position, ScanOptions, Shape, SyntaxError, SyntaxErrorKind};

enum Children<'a> {
    Items(std::slice::Iter<'a, Value>),
    Members(map::Iter<'a>),
}

impl Document<'static> {
    /// Copies a value. The copy has no source, and so no spans.
    ///
    /// # Errors
    ///
    /// The value passes a limit: on nesting, on size, or on a number's exponent.
    pub fn from_value(value: &Value, options: ScanOptions) -> Result<Self, SyntaxError> {
        let refusal = |kind| SyntaxError::new(kind, Position::START);
        let mut tape = Tape::default();
        let mut open: Vec<(usize, Children<'_>)> = Vec::new();
        let mut next = Some(value);
        loop {
            if let Some(value) = next {
                let index = tape.tokens.len();
                match value {
                    Value::Array(items) => open.push((index, Children::Items(items.iter()))),
                    Value::Object(members) => open.push((index, Children::Members(members.iter()))),
                    _ => {}
                }
                if open.len() > options.max_depth {
                    return Err(refusal(SyntaxErrorKind::TooDeep { limit: options.max_depth }));
                }
                tape.push_value(value).map_err(refusal)?;
            }
            let Some((container, children)) = open.last_mut() else { break };
            next = match children {
                Children::Items(items) => items.next(),
                Children::Members(members) => members.next().map(|(name, value)| {
                    tape.push_decoded(Shape::String, name);
                    value
                }),
            };
            if next.is_none() {
                tape.tokens[*container].extent = (tape.tokens.len() - *container) as u32;
                open.pop();
            }
        }
        tape.check_size().map_err(refusal)?;
        Ok(Self { source: Cow::Borrowed(""), tape })
    }
}

impl Tape {
    /// Appends one token: a scalar, or a container whose extent is yet to be set.
    fn push_value(&mut self, value: &Value) -> Result<(), SyntaxErrorKind> {
        let shape = Shape::of(value);
        let start = self.decoded.len();
        let len = match value {
            Value::Array(items) => items.len(),
            Value::Object(members) => members.len(),
            Value::String(text) => {
                self.decoded.push_str(text);
                text.len()
            }
            scalar => {
                // Writing to a `String` cannot fail.
                let _ = write!(self.decoded, "{scalar}");
                if scalar.is_number() {
                    crate::number::shape_of(&self.decoded[start..])?;
                }
                self.decoded.len() - start
            }
        };
        self.tokens.push(Token { shape, store: Store::Decoded, start: start as u32, len: len as u32, extent: 1 });
        Ok(())
    }

    #[inline]
    pub(crate) fn push_decoded(&mut self, shape: Shape, text: &str) {
        let (start, len) = (self.decoded.len() as u32, text.len() as u32);
        self.tokens.push(Token { shape, store: Store::Decoded, start, len, extent: 1 });
        self.decoded.push_str(text);
    }

    /// Tokens count in 32 bits, so those of a larger tape have wrapped.
    pub(crate) fn check_size(&self) -> Result<(), SyntaxErrorKind> {
        let fits = u32::try_from(self.decoded.len().max(self.tokens.len())).is_ok();
        if fits { Ok(()) } else { Err(SyntaxErrorKind::TooLarge) }
    }
}

impl Node<'_> {
    /// Copies this value. A number that a `Value` cannot hold becomes the nearest that it can.
    ///
    /// Nothing is near a number that is not [finite](crate::Number::is_finite), so that becomes the string
    /// `"Infinity"`, `"-Infinity"` or `"NaN"`.
    pub fn to_value(self) -> Value {
        // Each open container, with the key under which its next value goes.
        let mut open: Vec<(Value, &str)> = Vec::new();
        for visit in walk(self) {
            let value = match visit {
                Visit::Open(node) if node.shape() == Shape::Array => {
                    open.push((Value::Array(Vec::with_capacity(node.items().len())), ""));
                    continue;
                }
                Visit::Open(_) => {
                    open.push((Value::Object(Map::new()), ""));
                    continue;
                }
                Visit::Key(key) => {
                    if let Some((_, name)) = open.last_mut() {
                        *name = key.text();
                    }
                    continue;
                }
                Visit::Close(_) => open.pop().unwrap_or_default().0,
                Visit::Scalar(node) => node.scalar_to_value(),
            };
            match open.last_mut() {
                Some((Value::Array(items), _)) => items.push(value),
                Some((Value::Object(members), name)) => drop(members.insert((*name).to_owned(), value)),
                _ => return value,
            }
        }
        Value::Null
    }

    fn scalar_to_value(self) -> Value {
        if let Some(number) = self.not_finite() {
            return number.name().into();
        }
        let number = || self.as_number().map(|number| Value::Number(number.to_serde()));
        let boolean = || self.as_bool().map(Value::Bool);
        self.as_str().map(Value::from).or_else(number).or_else(boolean).unwrap_or_default()
    }
}
