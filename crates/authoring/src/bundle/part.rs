//! A part of a file, which is bundled by way of a stand-in: a schema that only refers to it.

use plumbline::json::Document;
use plumbline::{Options, Registry};
use plumbline_input::Syntax;

use crate::model::Model;
use crate::tree::Id;
use crate::{Diagnostic, Source, uri};

const STAND_IN: &str = "json-schema:///part";

/// The stand-in, and the options under which it reads the file as compiling the part would.
pub(super) fn stand_in(source: &Source, options: &Options) -> Result<(Source, Options), Diagnostic> {
    let (document, fragment) = (|| Document::clone(&source.document), format!("#{}", source.fragment));
    let graph = options.clone().base_uri(source.uri()).subschema(&*fragment).check_schemas(false).graph(document())?;
    let dialect = graph.get("").unwrap_or(graph.root()).dialect().clone();

    let mut registry = Registry::new();
    registry.insert_document(source.uri(), document())?;
    let text = serde_json::json!({"$ref": format!("{}{fragment}", source.uri())}).to_string();
    Ok((Source::parse(STAND_IN, &text, Syntax::Json)?, options.clone().registry(registry).draft(dialect)))
}

/// Puts the part in the place of the stand-in, unless a schema around the part is needed too.
pub(super) fn make_root(model: &mut Model) {
    let is_free = |&part: &Id| !model.tree.ancestors(part).skip(1).any(|outer| model.is_schema(outer));
    let part = model.tree.get(model.files[0].root, "$ref").and_then(|reference| model.target(reference));
    if let Some(part) = part.filter(|&part| model.tree.is_object(part)).filter(is_free) {
        model.tree.take(part);
        model.files[0].root = part;
    }
}

/// Moves what is said of a text that the user never sees to the part that it was made from.
pub(crate) fn reassign(diagnostics: &mut [Diagnostic], source: &Source) {
    for diagnostic in diagnostics.iter_mut().filter(|it| it.uri == STAND_IN) {
        let pointer = uri::anchor(&source.fragment).map_or(uri::decode(&source.fragment), |_| "".into());
        (diagnostic.uri, diagnostic.pointer, diagnostic.place) = (source.uri().to_owned(), pointer.into(), None);
    }
}

/// The bundle of a part as a source, whose diagnostics are for [`reassign`].
pub(crate) fn as_source(bundle: &str, part: &Source) -> Result<Source, Diagnostic> {
    Source::parse_with(STAND_IN, bundle, Syntax::Json, part.reading)
}
