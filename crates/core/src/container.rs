//! Documents that hold schemas without being one, such as the description of an API.

use plumbline_json::Node;

/// A kind of document that holds schemas. Add one with [`Options::container`](crate::Options::container).
///
/// Wherever such a document is compiled or referred to, it gives its schemas their dialect, and their
/// ids and anchors are known. They are checked against the meta-schema only with
/// [`compile_unused`](crate::Options::compile_unused).
///
/// ```
/// use plumbline_core::json::Node;
/// use plumbline_core::{Container, Contents};
///
/// /// `{"tables": {"users": {"row": SCHEMA}}}`
/// struct Database;
///
/// impl Container for Database {
///     fn open<'a>(&self, root: Node<'a>) -> Option<Contents<'a>> {
///         let mut contents = Contents::new("a list of tables", "http://json-schema.org/draft-07/schema#");
///         contents.schemas.extend(root.get("tables")?.entries().filter_map(|(_, table)| table.get("row")));
///         Some(contents)
///     }
/// }
/// ```
pub trait Container: Send + Sync + 'static {
    /// What a document holds, or `None` if it is not of this kind.
    fn open<'a>(&self, root: Node<'a>) -> Option<Contents<'a>>;
}

/// What a [`Container`] finds in a document. Nodes of any other document are ignored.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Contents<'a> {
    /// What messages call the document, with its article.
    pub kind: &'static str,
    /// The `$schema` of those schemas that have none of their own.
    pub dialect: &'a str,
    /// The document's own URI, if it states one.
    pub id: Option<Node<'a>>,
    /// The schemas that are not inside another.
    pub schemas: Vec<Node<'a>>,
    /// Values that are known to be no schemas, though they may look like one: a response that is only a `$ref`, say.
    pub others: Vec<Node<'a>>,
    /// The examples that stand outside their schemas.
    pub examples: Vec<Example<'a>>,
}

impl<'a> Contents<'a> {
    /// Contents with a [`kind`](Self::kind) and a [`dialect`](Self::dialect), and nothing else yet.
    pub fn new(kind: &'static str, dialect: &'a str) -> Self {
        Self { kind, dialect, id: None, schemas: Vec::new(), others: Vec::new(), examples: Vec::new() }
    }
}

/// A value that should satisfy one of the [`Contents::schemas`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Example<'a> {
    /// The schema.
    pub schema: Node<'a>,
    /// The value.
    pub value: Node<'a>,
}

impl<'a> Example<'a> {
    /// An example of `schema`.
    pub fn new(schema: Node<'a>, value: Node<'a>) -> Self {
        Self { schema, value }
    }
}
