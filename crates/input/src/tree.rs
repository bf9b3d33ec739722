//! Values in an arena, for the syntaxes that do not give them in JSON's order: TOML adds to a table
//! long after opening it, and YAML uses one value in many places.

use std::borrow::Cow;
use std::ops::{Index, IndexMut, Range};

use plumbline_json::{Builder, Document, ScanOptions, SyntaxError, SyntaxErrorKind};

use crate::source::Source;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Id(usize);

pub(crate) enum Value<'a> {
    Null,
    Boolean(bool),
    /// Spelt as JSON spells it.
    Number(Cow<'a, str>),
    /// Infinity or NaN, as it is written.
    NotFinite(Box<str>),
    String(Cow<'a, str>),
    Array(Vec<Id>),
    /// Keys and values by turns.
    Object(Vec<Id>),
    /// Another value, used again in this place.
    Alias(Id),
    /// Something that JSON cannot hold. It is an error only if the document comes to hold it.
    Refused(Box<SyntaxErrorKind>),
}

impl<'a> Value<'a> {
    pub(crate) fn number(json: Result<impl Into<Cow<'a, str>>, SyntaxErrorKind>) -> Self {
        json.map_or_else(|kind| Self::Refused(kind.into()), |json| Self::Number(json.into()))
    }
}

pub(crate) struct Entry<'a> {
    pub(crate) value: Value<'a>,
    pub(crate) span: Range<usize>,
    /// Whether it only stands in for a value that cannot be known.
    pub(crate) is_unknown: bool,
    /// Whether it is a YAML scalar with no quotes and no tag, whose type goes by its spelling.
    pub(crate) is_bare: bool,
}

#[derive(Default)]
pub(crate) struct Tree<'a>(Vec<Entry<'a>>);

impl<'a> Tree<'a> {
    pub(crate) fn add(&mut self, value: Value<'a>, span: Range<usize>) -> Id {
        self.0.push(Entry { value, span, is_unknown: false, is_bare: false });
        Id(self.0.len() - 1)
    }

    /// Appends to an array or an object.
    pub(crate) fn append(&mut self, parent: Id, new: &[Id]) {
        if let Value::Array(children) | Value::Object(children) = &mut self[parent].value {
            children.extend_from_slice(new);
        }
    }

    /// This entry, or the one that the alias here stands for.
    pub(crate) fn target(&self, id: Id) -> Id {
        if let Value::Alias(target) = self[id].value { target } else { id }
    }

    /// The value of the [`target`](Self::target).
    pub(crate) fn resolve(&self, id: Id) -> &Value<'a> {
        &self[self.target(id)].value
    }

    pub(crate) fn to_document(
        &self,
        root: Id,
        source: Source<'a>,
        options: ScanOptions,
    ) -> Result<Document<'a>, SyntaxError> {
        let mut builder = Builder::new(source.0, options);
        let root = [root];
        let mut open = vec![root.iter()];
        while let Some(siblings) = open.last_mut() {
            let Some(&id) = siblings.next() else {
                open.pop();
                if !open.is_empty() {
                    builder.close()?;
                }
                continue;
            };
            let (span, target) = (self[id].span.clone(), &self[self.target(id)]);
            match &target.value {
                Value::Null => builder.null(span)?,
                Value::Boolean(value) => builder.boolean(*value, span)?,
                Value::Number(json) => builder.number(json, span)?,
                Value::NotFinite(spelling) => builder.not_finite(spelling, span)?,
                Value::String(value) => builder.string(value, span)?,
                Value::Array(children) => builder.open_array(span).map(|()| open.push(children.iter()))?,
                Value::Object(children) => builder.open_object(span).map(|()| open.push(children.iter()))?,
                Value::Alias(_) => return Err(source.malformed("an alias cannot stand for an alias", span.start)),
                Value::Refused(kind) => return Err(source.error(SyntaxErrorKind::clone(kind), span.start)),
            }
            if target.is_unknown {
                builder.mark_unknown();
            }
        }
        builder.finish()
    }
}

impl<'a> Index<Id> for Tree<'a> {
    type Output = Entry<'a>;

    fn index(&self, id: Id) -> &Entry<'a> {
        &self.0[id.0]
    }
}

impl IndexMut<Id> for Tree<'_> {
    fn index_mut(&mut self, id: Id) -> &mut Self::Output {
        &mut self.0[id.0]
    }
}
