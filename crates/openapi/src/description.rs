//! Where an OpenAPI description has its schemas, and their examples.

use plumbline_core::json::{Node, Shape};
use plumbline_core::{Container, Contents, Example, uri};

use crate::Version;

pub(crate) struct Description;

/// The specification's objects that can lead to a schema.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Object {
    Root,
    Components,
    Paths,
    PathItem,
    Operation,
    Responses,
    /// Or a header.
    Parameter,
    /// A request body or a response.
    Body,
    MediaType,
    Encoding,
    Schema,
}

/// What the value of an object's field is.
enum Field {
    One(Object),
    /// A list or a map of them.
    Many(Object),
}

impl Object {
    /// The versions share one table, as no field has two meanings.
    fn field(self, name: &str) -> Option<Field> {
        use Field::{Many, One};
        Some(match (self, name) {
            (Self::Root, "paths") => One(Self::Paths),
            (Self::Root, "components") => One(Self::Components),
            (Self::Root, "webhooks") | (Self::Components, "pathItems") => Many(Self::PathItem),
            (Self::Root, "definitions") | (Self::Components, "schemas") => Many(Self::Schema),
            (Self::Root | Self::Components, "responses") | (Self::Components, "requestBodies") => Many(Self::Body),
            (Self::Root | Self::Components | Self::PathItem | Self::Operation, "parameters")
            | (Self::Components | Self::Body | Self::Encoding, "headers") => Many(Self::Parameter),
            // A callback maps expressions to path items, as `paths` maps paths.
            (Self::Components | Self::Operation, "callbacks") => Many(Self::Paths),
            (Self::Components, "mediaTypes") | (Self::Parameter | Self::Body, "content") => Many(Self::MediaType),
            (Self::Paths, _) if !name.starts_with("x-") => One(Self::PathItem),
            (Self::PathItem, "get" | "put" | "post" | "delete" | "options" | "head" | "patch" | "trace" | "query") => {
                One(Self::Operation)
            }
            (Self::PathItem, "additionalOperations") => Many(Self::Operation),
            (Self::Operation, "requestBody") => One(Self::Body),
            (Self::Operation, "responses") => One(Self::Responses),
            (Self::Responses, _) if !name.starts_with("x-") => One(Self::Body),
            (Self::Parameter | Self::Body | Self::MediaType, "schema") | (Self::MediaType, "itemSchema") => {
                One(Self::Schema)
            }
            (Self::MediaType | Self::Encoding, "encoding" | "prefixEncoding") => Many(Self::Encoding),
            (Self::MediaType | Self::Encoding, "itemEncoding") => One(Self::Encoding),
            _ => return None,
        })
    }
}

impl Container for Description {
    fn open<'a>(&self, root: Node<'a>) -> Option<Contents<'a>> {
        let version = Version::of(root)?;
        let mut contents = Contents::new("an OpenAPI description", dialect_of(root, version));
        contents.id = root.get("$self").filter(|_| version >= Version::V3_2);

        // Each object comes with its key.
        let mut pending = vec![(Object::Root, "", root)];
        while let Some((object, key, node)) = pending.pop() {
            let is_own_schema = version == Version::V2_0 && object == Object::Parameter && node.get("type").is_some();
            if object == Object::Schema || is_own_schema {
                contents.schemas.push(node);
                continue;
            }
            if let Some(schema) = node.get("schema") {
                contents.examples.extend(examples(object, key, node, schema).map(|value| Example::new(schema, value)));
            }
            for (name, value) in node.entries() {
                match object.field(name) {
                    Some(Field::One(inner)) => pending.push((inner, name, value)),
                    Some(Field::Many(inner)) => {
                        let children = value.entries().chain(value.items().map(|item| (name, item)));
                        pending.extend(children.map(|(key, child)| (inner, key, child)));
                    }
                    None => {}
                }
            }
        }
        contents.schemas.sort_unstable_by_key(|schema| schema.index());
        Some(contents)
    }
}

fn dialect_of(root: Node<'_>, version: Version) -> &str {
    // OpenAPI's own dialect is also published under dates.
    let is_own = |uri: &&str| uri.starts_with("https://spec.openapis.org/oas/3.") && uri.contains("/dialect/");
    let stated = root.get("jsonSchemaDialect").filter(|_| version >= Version::V3_1).and_then(Node::as_str);
    stated.filter(|uri| !is_own(uri)).unwrap_or(version.dialect_uri())
}

/// The examples beside a schema, less those that are a serialised form such as XML or `a,b`.
fn examples<'a>(object: Object, key: &'a str, owner: Node<'a>, schema: Node<'a>) -> impl Iterator<Item = Node<'a>> {
    let is_data = move |media_type: &str, value: Node<'_>| match object {
        _ if value.shape() != Shape::String => true,
        Object::Parameter => !matches!(followed(schema).get("type").and_then(Node::as_str), Some("array" | "object")),
        _ => media_type.contains("json"),
    };
    let named = owner.get("examples").into_iter().flat_map(Node::entries).filter_map(move |(name, example)| {
        // In 2.0, a response has one example for each media type.
        if object == Object::Body {
            return is_data(name, example).then_some(example);
        }
        let example = followed(example);
        example.get("dataValue").or(example.get("value").filter(|&value| is_data(key, value)))
    });
    let may_have_examples = matches!(object, Object::Parameter | Object::Body | Object::MediaType);
    let single = owner.get("example").filter(|&value| is_data(key, value));
    single.into_iter().chain(named).filter(move |_| may_have_examples)
}

/// What an object refers to in the same file, or else the object itself.
fn followed(object: Node<'_>) -> Node<'_> {
    let target = || {
        let fragment = object.get("$ref")?.as_str()?.strip_prefix('#')?;
        object.document().root().pointer(&uri::decode_fragment(fragment))
    };
    target().unwrap_or(object)
}
