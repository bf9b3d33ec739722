//! What is known of a keyword without compiling it.

use plumbline_json::{Node, Shape};

use crate::value::JsonType;

/// A keyword's part in the structure of a schema, which tells where subschemas, ids and anchors are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// None of the others.
    Plain,
    /// Its value is a subschema, or an array of them.
    Subschemas,
    /// Its value is an object of subschemas.
    NamedSubschemas,
    /// Gives a subschema a URI.
    Id,
    /// Gives a subschema a URI, and an anchor if the URI has a fragment.
    IdOrAnchor,
    /// Gives a subschema an anchor.
    Anchor,
    /// Gives a subschema an anchor that outer resources can override.
    DynamicAnchor,
    /// If `true`, lets outer resources override this one as the target of a recursive reference.
    RecursiveAnchor,
    /// A reference beside which all other keywords are ignored.
    ExclusiveReference,
}

impl Role {
    /// The subschemas in the value of a keyword with this role, in the order written.
    #[inline]
    pub fn subschemas(self, value: Node<'_>) -> impl Iterator<Item = Node<'_>> {
        let (mut items, mut members) = (value.items(), value.members());
        let mut whole = Some(value);
        let next = move || match self {
            Self::Subschemas => whole.take().or_else(|| items.next()),
            Self::NamedSubschemas => members.next().map(|(_, schema)| schema),
            _ => None,
        };
        std::iter::from_fn(next).filter(|node| matches!(node.shape(), Shape::Object | Shape::Boolean))
    }
}

/// What tools that read or rewrite schemas need to know of a keyword. No verdict depends on it.
///
/// ```
/// use plumbline_core::{Facts, JsonType};
///
/// let min_contains = Facts::default().about(JsonType::Array).needs("contains");
/// assert_eq!(min_contains.partner, Some("contains"));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct Facts {
    /// What the keyword is for.
    pub purpose: Purpose,
    /// What its value is.
    pub operand: Operand,
    /// The only type of value that it says anything about. Values of other types pass it.
    pub subject: Option<JsonType>,
    /// The keyword without which it does nothing, as `then` does nothing without `if`.
    pub partner: Option<&'static str>,
}

/// What a keyword is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// It can change a verdict, in none of the ways below.
    #[default]
    Constrain,
    /// It applies subschemas to the same value, and what they evaluate counts as evaluated: `allOf`.
    Combine,
    /// It applies a schema that is written elsewhere: `$ref`.
    Refer,
    /// It holds subschemas for references to use: `$defs`.
    Define,
    /// It gives a schema a name: `$id`.
    Identify,
    /// It changes no verdict: `title`.
    Describe,
}

/// What a keyword's value is, where that is not told by its [`Role`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operand {
    /// Nothing is stated.
    #[default]
    Unstated,
    /// A string.
    Text,
    /// A boolean.
    Flag,
    /// A value such as a document could have, however much it looks like a schema: `const`.
    Instance,
    /// An array of such values: `enum`.
    Instances,
}

impl Facts {
    /// Sets the [`purpose`](Self::purpose).
    pub fn to(self, purpose: Purpose) -> Self {
        Self { purpose, ..self }
    }

    /// Sets the [`operand`](Self::operand).
    pub fn takes(self, operand: Operand) -> Self {
        Self { operand, ..self }
    }

    /// Sets the [`subject`](Self::subject).
    pub fn about(self, subject: JsonType) -> Self {
        Self { subject: Some(subject), ..self }
    }

    /// Sets the [`partner`](Self::partner).
    pub fn needs(self, partner: &'static str) -> Self {
        Self { partner: Some(partner), ..self }
    }
}
