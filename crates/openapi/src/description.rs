//! Where an OpenAPI description has its schemas, and their examples.

use std::collections::HashMap;

use plumbline_core::json::{Node, Shape, pointer};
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

        let mut targets = Targets::default();
        // Each object comes with its key.
        let mut pending = vec![(Object::Root, "", root)];
        while let Some((object, key, node)) = pending.pop() {
            let is_own_schema = version == Version::V2_0 && object == Object::Parameter && node.get("type").is_some();
            if object == Object::Schema || is_own_schema {
                contents.schemas.push(node);
                continue;
            }
            contents.others.extend((object != Object::Root).then_some(node));
            if let Some(schema) = node.get("schema") {
                let values = examples(object, key, node, schema, &mut targets);
                contents.examples.extend(values.into_iter().map(|value| Example::new(schema, value)));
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
fn examples<'a>(
    object: Object,
    key: &str,
    owner: Node<'a>,
    schema: Node<'a>,
    targets: &mut Targets<'a>,
) -> Vec<Node<'a>> {
    if !matches!(object, Object::Parameter | Object::Body | Object::MediaType) {
        return Vec::new();
    }
    // Each comes with its media type, if it may be serialised.
    let mut found = Vec::from_iter(owner.get("example").map(|value| (Some(key), value)));
    for (name, example) in owner.get("examples").into_iter().flat_map(Node::entries) {
        // In 2.0, a response has one example for each media type.
        if object == Object::Body {
            found.push((Some(name), example));
        } else {
            let example = targets.follow(example);
            let value = example.get("value").map(|value| (Some(key), value));
            found.extend(example.get("dataValue").map(|data| (None, data)).or(value));
        }
    }
    found.retain(|&(media_type, value)| match media_type.filter(|_| value.shape() == Shape::String) {
        None => true,
        Some(_) if object == Object::Parameter => {
            !matches!(targets.follow(schema).get("type").and_then(Node::as_str), Some("array" | "object"))
        }
        Some(media_type) => media_type.contains("json"),
    });
    found.into_iter().map(|(_, value)| value).collect()
}

/// The members of each object that references have led into, so that a large one is searched only once.
#[derive(Default)]
struct Targets<'a>(HashMap<&'a str, HashMap<&'a str, Node<'a>>>);

impl<'a> Targets<'a> {
    /// What an object refers to in the same file, or else the object itself.
    fn follow(&mut self, object: Node<'a>) -> Node<'a> {
        let mut target = || {
            let fragment = object.get("$ref")?.as_str()?.strip_prefix('#')?;
            let (outer, last) = fragment.split_at(fragment.rfind('/')?);
            let parent = || object.document().root().pointer(&uri::decode_fragment(outer));
            let members = self.0.entry(outer).or_insert_with(|| parent().into_iter().flat_map(Node::entries).collect());
            let member =
                pointer::segments(&uri::decode_fragment(last)).next().and_then(|name| members.get(&*name).copied());
            member.or_else(|| parent()?.items().nth(pointer::index(&last[1..])?))
        };
        target().unwrap_or(object)
    }
}
