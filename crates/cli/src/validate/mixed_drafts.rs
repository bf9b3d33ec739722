//! A schema that is checked as a document may embed resources with another `$schema`. Each answers
//! to its own meta-schema, and not to the one around it, just as when the schema is compiled.

use std::collections::BTreeMap;
use std::sync::Arc;

use plumbline::json::{Document, Node, NodeIndex, Shape};
use plumbline::{Dialect, Draft, Options, Role, SchemaError, Validator};
use plumbline_input::Syntax;
use plumbline_project::{File, Loaded, Location, Project};
use serde_json::{Map, Value, json};

use super::check::draft_at;

/// Resources that lie inside equally many others, each with its `$schema`.
type Layer<'a> = BTreeMap<NodeIndex, &'a str>;

/// What to validate in place of a schema with such resources, and with what.
pub(super) struct Substitute<'a> {
    pub(super) validator: Validator,
    /// The schema, with the resources of the next layer emptied.
    pub(super) document: Document<'a>,
}

/// The outermost layer that fails its meta-schemas, or else the root's. A document has no substitute
/// unless it names a draft, whose meta-schema `own` is, and embeds a resource that names another.
pub(super) fn substitute<'a>(
    document: &'a Document<'a>,
    own: &Validator,
    file: &File,
    project: &Project,
) -> Result<Option<Substitute<'a>>, SchemaError> {
    let Some(draft) = declaration(document.root()).and_then(draft_at) else { return Ok(None) };
    let layers = layers(document.root(), draft);
    if layers.is_empty() {
        return Ok(None);
    }
    let without = |depth: usize| {
        let resources = layers.get(depth).into_iter().flat_map(Layer::keys);
        document.with_emptied(&resources.copied().collect::<Vec<_>>())
    };
    let outermost = Substitute { validator: own.clone(), document: without(0) };
    if outermost.passes() {
        let options = options_for(document, file, project);
        for (depth, layer) in layers.iter().enumerate() {
            let validator = options.compile(&meta_schema_of(document.root(), layer))?;
            let inner = Substitute { validator, document: without(depth + 1) };
            if !inner.passes() {
                return Ok(Some(inner));
            }
        }
    }
    Ok(Some(outermost))
}

impl Substitute<'_> {
    fn passes(&self) -> bool {
        self.validator.validate_document(&self.document).is_ok()
    }
}

/// A custom meta-schema is found from where the file is.
fn options_for(document: &Document<'_>, file: &File, project: &Project) -> Options {
    let (location, syntax) = (Location::of_path(&file.absolute), file.syntax.unwrap_or(Syntax::Json));
    project.options_for(&Arc::new(Loaded::new(location, document.clone(), syntax)))
}

/// A `$schema` with no version says no more than a missing one.
fn declaration(schema: Node<'_>) -> Option<&str> {
    schema.get("$schema")?.as_str().filter(|uri| !uri.trim_end_matches('#').ends_with("://json-schema.org/schema"))
}

fn layers(root: Node<'_>, draft: Draft) -> Vec<Layer<'_>> {
    let mut layers: Vec<Layer<'_>> = Vec::new();
    let mut pending = vec![(root, draft, 0)];
    while let Some((schema, mut draft, mut depth)) = pending.pop() {
        if let Some(uri) = declaration(schema).filter(|&uri| draft_at(uri) != Some(draft)) {
            let named = draft_at(uri).unwrap_or(draft);
            if [named, draft].into_iter().any(|draft| starts_resource(schema, &draft.dialect())) {
                layers.resize_with(layers.len().max(depth + 1), Layer::new);
                layers[depth].insert(schema.index(), uri);
                (draft, depth) = (named, depth + 1);
            }
        }
        pending.extend(subschemas(schema, &draft.dialect()).into_iter().map(|child| (child, draft, depth)));
    }
    layers
}

fn starts_resource(schema: Node<'_>, dialect: &Dialect) -> bool {
    let roles = || schema.entries().filter_map(|(keyword, value)| Some((dialect.role_of(keyword)?, value)));
    let has_address = |id: Node<'_>| id.as_str().is_some_and(|id| !id.is_empty() && !id.starts_with('#'));
    roles().any(|(role, value)| matches!(role, Role::Id | Role::IdOrAnchor) && has_address(value))
        && roles().all(|(role, _)| role != Role::ExclusiveReference)
}

fn subschemas<'a>(schema: Node<'a>, dialect: &Dialect) -> Vec<Node<'a>> {
    let mut found = Vec::new();
    for (keyword, value) in schema.entries() {
        match dialect.role_of(keyword) {
            Some(Role::Subschemas) => found.extend(value.items().chain([value])),
            Some(Role::NamedSubschemas) => found.extend(value.entries().map(|(_, child)| child)),
            _ => {}
        }
    }
    found
}

/// A schema for the whole document that applies each resource's `$schema` at its place, so that errors
/// are located from the root. Each step of the way is a definition, which keeps it flat at any depth.
fn meta_schema_of<'a>(root: Node<'a>, layer: &Layer<'_>) -> Value {
    let name = |node: Node<'_>| node.index().get().to_string();
    let reference = |node| json!({"$ref": format!("#/$defs/{}", name(node))});
    let (mut definitions, mut pending) = (Map::new(), vec![root]);
    while let Some(container) = pending.pop() {
        let mut way_into = |child: Node<'a>| match layer.range(child.index()..).next() {
            Some((&index, uri)) if index == child.index() => {
                Some(json!({"$ref": draft_at(uri).map_or(*uri, |draft| draft.uri())}))
            }
            Some((&index, _)) if child.contains(index) => {
                pending.push(child);
                Some(reference(child))
            }
            _ => None,
        };
        let step = if container.shape() == Shape::Array {
            json!({"prefixItems": Vec::from_iter(container.items().map(|item| way_into(item).unwrap_or(true.into())))})
        } else {
            let ways = container.entries().filter_map(|(key, value)| Some((key.to_owned(), way_into(value)?)));
            json!({"properties": Map::from_iter(ways)})
        };
        definitions.insert(name(container), step);
    }
    json!({"$schema": Draft::Draft2020.uri(), "allOf": [reference(root)], "$defs": definitions})
}
