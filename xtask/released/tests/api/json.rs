//! `plumbline-json`.

use std::cmp::Ordering;
use std::error::Error as StdError;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;
use std::str::FromStr;

use plumbline_json::{
    Decimal, Document, DuplicateKeys, Expected, Items, Members, Node, Number, Position, ScanOptions, Scanner, Shape,
    SyntaxError, SyntaxErrorKind,
};
use serde_json::Value;

use super::macros::Auto;

traits!(Decimal: Clone + Debug + Display + Eq + From<Number<'a>> + FromStr<Err = SyntaxError> + Auto);
methods! { impl Decimal {
    fn as_number(&self) -> Number<'_>;
    fn as_str(&self) -> &str;
}}

traits!(Document<'a>: Clone + Debug + Auto);
covariant!(Document);
methods! { impl<'a> Document<'a> {
    fn parse(text: &'a [u8]) -> Result<Document<'a>, SyntaxError>;
    fn root(&self) -> Node<'_>;
    fn source(&self) -> &str;
    fn into_owned(self) -> Document<'static>;
}}
methods! { impl Document<'static> {
    fn from_value(value: &Value, options: ScanOptions) -> Result<Document<'static>, SyntaxError>;
}}

traits!(DuplicateKeys: Copy + Debug + Default + Eq + Auto);
variants! { DuplicateKeys { Refuse, LastWins } }

traits!(Expected: Copy + Debug + Display + Eq + Auto);
variants! { Expected { Value, Key, Colon, CommaOrBracket, CommaOrBrace } }

traits!(Items<'a>: Clone + Debug + Iterator<Item = Node<'a>> + ExactSizeIterator + Auto);
covariant!(Items);

traits!(Members<'a>: Clone + Debug + Iterator<Item = (Node<'a>, Node<'a>)> + ExactSizeIterator + Auto);
covariant!(Members);

traits!(Node<'a>: Copy + Debug + Display + Auto);
covariant!(Node);
methods! { impl<'a> Node<'a> {
    fn document(self) -> &'a Document<'a>;
    fn shape(self) -> Shape;
    fn as_bool(self) -> Option<bool>;
    fn as_number(self) -> Option<Number<'a>>;
    fn as_str(self) -> Option<&'a str>;
    fn as_bytes(self) -> Option<&'a [u8]>;
    fn items(self) -> Items<'a>;
    fn members(self) -> Members<'a>;
    fn entries(self) -> impl ExactSizeIterator<Item = (&'a str, Node<'a>)> + Clone + Send + Sync;
    fn child_count(self) -> usize;
    fn get(self, name: &str) -> Option<Node<'a>>;
    fn span(self) -> Option<Range<usize>>;
    fn pointer(self, pointer: &str) -> Option<Node<'a>>;
    fn to_value(self) -> Value;
}}

traits!(Number<'a>: Copy + Debug + Display + Ord + Hash + From<&'a serde_json::Number> + Auto);
covariant!(Number);
methods! { impl<'a> Number<'a> {
    fn is_integer(self) -> bool;
    fn as_i64(self) -> Option<i64>;
    fn as_u64(self) -> Option<u64>;
    fn to_f64(self) -> f64;
    fn compare(self, other: &Decimal) -> Ordering;
    fn is_multiple_of(self, divisor: &Decimal) -> bool;
}}

traits!(Position: Copy + Debug + Display + Ord + Hash + Auto);
fields! { Position { line: u64, column: u64 } }
const _: Position = Position::START;
const _: Position = Position::new(1, 1);
methods! { impl Position {
    fn new(line: u64, column: u64) -> Position;
    fn within(self, origin: Position) -> Position;
}}

traits!(ScanOptions: Copy + Debug + Default + Eq + Auto);
fields! { ScanOptions { duplicate_keys: DuplicateKeys, max_depth: usize } }

traits!(Scanner: Debug + Default + Auto);
methods! { impl Scanner {
    fn new() -> Scanner;
    fn scan<'a>(&mut self, text: &'a [u8], options: ScanOptions) -> Result<Document<'a>, SyntaxError>;
    fn read<T>(
        &mut self, text: &[u8], options: ScanOptions, read: impl FnOnce(&Document<'_>) -> T,
    ) -> Result<T, SyntaxError>;
}}

traits!(Shape: Copy + Debug + Default + Eq + Hash + Auto);
exhaustive! { Shape { Null = 1, Boolean = 2, Integer = 4, Decimal = 8, String = 16, Array = 32, Object = 64 } }
methods! { impl Shape {
    fn is_container(self) -> bool;
}}

traits!(SyntaxError: Clone + StdError + Eq + Auto);
methods! { impl SyntaxError {
    fn kind(&self) -> &SyntaxErrorKind;
    fn position(&self) -> Position;
    fn is_limit(&self) -> bool;
    fn within(self, origin: Position) -> SyntaxError;
}}

traits!(SyntaxErrorKind: Clone + StdError + Eq + Auto);
variants! { SyntaxErrorKind {
    Empty,
    UnexpectedEnd,
    InvalidUtf8,
    ByteOrderMark,
    Unexpected { expected: Expected, found: char, .. },
    Comment,
    TrailingComma,
    TrailingContent,
    ControlCharacter,
    InvalidEscape,
    LoneSurrogate,
    InvalidNumber,
    DuplicateKey { key: Option<String>, first: Position, .. },
    TooDeep { limit: usize, .. },
    TooLarge,
    TooLargeToHold { limit: usize, .. },
    ExponentTooLong,
    TooManyDigits { radix: u32, limit: usize, .. },
    TooManyValues { limit: usize, .. },
    TooManyAliasValues { limit: u64, .. },
    Other(String),
}}

#[test]
fn constants_stay() {
    assert_eq!((Position::START.line, Position::START.column), (1, 1));
    assert_eq!(ScanOptions::default().duplicate_keys, DuplicateKeys::Refuse);
    assert_eq!(DuplicateKeys::default(), DuplicateKeys::Refuse);
}

/// What a crate that has `plumbline_json` as its module `json` offers there.
macro_rules! reexports_json {
    ($krate:ident) => {
        reexports! { $krate::json = plumbline_json:
            Decimal, Document, DuplicateKeys, Expected, Items, Members, Node, Number, Position, ScanOptions, Scanner,
            Shape, SyntaxError, SyntaxErrorKind,
        }
    };
}
