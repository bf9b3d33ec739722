//! An expression that is ready to run: its variables, functions and literal patterns are resolved.

use super::functions::{Function, Pattern};
use super::operators::Operator;

pub(super) enum Expr {
    Literal(Literal),
    /// A position on the stack of variables, which starts with `self` and `oldSelf`.
    Variable(usize),
    List(Vec<Element>),
    Map(Vec<(Expr, Element)>),
    Select(Box<Expr>, Field, Access),
    Has(Box<Expr>, Field),
    Index(Box<[Expr; 2]>, Access),
    And(Box<[Expr; 2]>),
    Or(Box<[Expr; 2]>),
    Conditional(Box<[Expr; 3]>),
    Not(Box<Expr>),
    Negate(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    /// A method's receiver is its first argument.
    Call(Function, Vec<Expr>),
    /// `a.or(b)`, which evaluates `b` only if `a` is empty.
    OptionalOr(Box<[Expr; 2]>),
    /// `a.orValue(b)`, likewise.
    OptionalOrValue(Box<[Expr; 2]>),
    /// `a.optFlatMap(x, b)`. In `optMap`, `b` is wrapped in `optional.of`.
    OptionalFlatMap(Box<[Expr; 2]>),
    Loop(Box<Loop>),
}

pub(super) enum Literal {
    Null,
    Bool(bool),
    Int(i64),
    Uint(u64),
    Double(f64),
    String(Box<str>),
    Bytes(Box<[u8]>),
    Type(&'static str),
    /// A string that is used as a regular expression.
    Pattern(Box<Pattern>),
}

/// Whether a `?` is written, as in `a.?b`, `a[?b]` and `[?a]`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    Plain,
    Optional,
}

/// An item of a list, or a value of a map. An optional one is left out if it is empty.
pub(super) struct Element(pub(super) Expr, pub(super) Access);

/// The name after a dot.
pub(super) struct Field {
    /// As it is written, which is the key in a map.
    pub(super) key: Box<str>,
    /// With escapes such as `__dash__` undone, which is the property of an object.
    pub(super) property: Box<str>,
}

/// A macro that goes over a list or a map.
pub(super) struct Loop {
    pub(super) fold: Fold,
    pub(super) range: Expr,
    pub(super) binding: Binding,
    pub(super) filter: Option<Expr>,
    pub(super) body: Expr,
}

/// The variables that each turn of a loop gets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Binding {
    /// A list's item, or a map's key.
    Single,
    /// An index and an item, or a key and a value.
    Pair,
}

/// What a loop makes of the results of its body.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fold {
    All,
    Exists,
    ExistsOne,
    /// `map`, `filter` and `transformList`.
    List,
    /// `transformMap`: each result is the value for its key.
    MapValues,
    /// `transformMapEntry`: each result is a map of entries.
    MapEntries,
    SortBy,
}
