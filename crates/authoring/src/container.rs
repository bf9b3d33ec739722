//! Documents that hold schemas without being one, such as an OpenAPI description.

use plumbline::json::Node;
use plumbline::{Options, Purpose};

use crate::diagnostic::code;
use crate::model::{Model, Note};
use crate::{Diagnostic, Kind, Source, keywords, uri};

/// A container, or a part of one that is above its schemas, such as `#/paths`.
pub(crate) struct Holder<'a> {
    /// What messages call the container.
    kind: &'static str,
    node: Node<'a>,
    pub(crate) schemas: Vec<Node<'a>>,
}

impl<'a> Holder<'a> {
    /// `None` if the source names a schema.
    pub(crate) fn of(source: &'a Source, options: &Options) -> Option<Self> {
        let (root, pointer) = (source.document.root(), uri::decode(&source.fragment));
        let mut contents = options.contents_of(root)?;
        let node = root.pointer(&pointer).filter(|_| uri::anchor(&source.fragment).is_none())?;
        contents.schemas.retain(|schema| node.contains(schema.index()));
        let is_above = contents.schemas.first().is_some_and(|first| first.index() != node.index());
        (is_above || !source.is_part()).then_some(Self { kind: contents.kind, node, schemas: contents.schemas })
    }
}

/// Refuses a source that only holds schemas, since to rewrite it as one would spoil it.
pub(crate) fn expect_schema(source: &Source, options: &Options) -> Result<(), Diagnostic> {
    let Some(Holder { kind, node, schemas }) = Holder::of(source, options) else { return Ok(()) };
    // People put a `$ref` at the root to make a schema of the file.
    let applies = |keyword| matches!(keywords::facts(keyword).purpose, Purpose::Refer | Purpose::Combine);
    if !source.is_part() && node.entries().any(|(keyword, _)| applies(keyword)) {
        return Ok(());
    }
    let model = Model::of_values(std::slice::from_ref(source));
    let shallowest = schemas.iter().map(|&it| model.id_of(0, it)).min_by_key(|&it| model.tree.ancestors(it).count());
    let advice = match shallowest.and_then(|schema| model.tree.pointer(model.files[0].root, schema)) {
        Some(pointer) => {
            format!("name one in it, by adding a pointer such as {}", code(&format!("#{}", uri::encode(&pointer))))
        }
        None => "it holds none either".to_owned(),
    };
    let message = format!("this is {}{kind}, not a schema; {advice}", if source.is_part() { "a part of " } else { "" });
    Err(model.place_one(Note::new(Kind::Error, model.id_of(0, node), message)))
}
