//! Valid documents of any size, each with its schema.

use std::io::{self, Write};

use serde_json::{Value, json};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Shape {
    /// A root array of records
    Array,
    /// That array, two objects deep
    Nested,
    /// One object with a member for each record
    Map,
    /// GeoJSON's root `oneOf`, with each `type` last
    OneOf,
    /// `unevaluatedItems` and `unevaluatedProperties`, behind alternatives
    Unevaluated,
    /// A tree of nodes that refer to the root schema
    Recursive,
}

impl Shape {
    pub(super) fn schema(self) -> Value {
        let record = json!({
            "type": "object",
            "required": ["id", "name"],
            "properties": {
                "id": {"type": "integer", "minimum": 0},
                "name": {"type": "string", "maxLength": 40},
                "tags": {"type": "array", "items": {"enum": ["new", "sale", "rare"]}},
                "price": {"type": "number"}
            }
        });
        let tagged = |name: &str, member: &str, schema: Value| json!({"required": ["type", member], "properties": {"type": {"const": name}, member: schema}});
        let point = json!({"type": "array", "minItems": 2, "items": {"type": "number"}});
        let geometry = json!({"oneOf": [
            tagged("Point", "coordinates", point.clone()),
            tagged("LineString", "coordinates", json!({"type": "array", "items": point}))
        ]});
        let feature = tagged("Feature", "geometry", geometry.clone());
        match self {
            Self::Array => json!({"type": "array", "items": record}),
            Self::Nested => {
                json!({"required": ["count"], "properties": {"data": {"properties": {"rows": {"items": record}}}}})
            }
            Self::Map => json!({"propertyNames": {"pattern": "^key-\\d+$"}, "additionalProperties": record}),
            Self::OneOf => {
                json!({"oneOf": [geometry, feature, tagged("FeatureCollection", "features", json!({"items": feature}))]})
            }
            Self::Unevaluated => json!({
                "anyOf": [{"required": ["other"], "properties": {"other": true}}, {"properties": {"count": true, "data": {
                    "properties": {"rows": {
                        "anyOf": [{"prefixItems": [{"required": ["id"]}]}, {"contains": {"type": "string"}}],
                        "unevaluatedItems": {"allOf": [record], "unevaluatedProperties": false}
                    }}
                }}}],
                "unevaluatedProperties": false
            }),
            Self::Recursive => {
                json!({"allOf": [record], "properties": {"children": {"type": "array", "items": {"$ref": "#"}}}})
            }
        }
    }

    /// Writes about this many bytes, and returns the number of keys in the largest object.
    pub(super) fn write(self, out: &mut impl Write, bytes: u64) -> io::Result<u64> {
        let (start, end) = match self {
            Self::Array => ("[", "]"),
            Self::Nested | Self::Unevaluated => (r#"{"data": {"rows": ["#, r#"]}, "count": 1}"#),
            Self::Map => ("{", "}"),
            Self::OneOf => (r#"{"features": ["#, r#"], "type": "FeatureCollection"}"#),
            Self::Recursive => return write_tree(out, bytes, 0).map(|()| 0),
        };
        out.write_all(start.as_bytes())?;
        let (mut written, mut count) = (0, 0);
        while written < bytes {
            let child = match self {
                Self::Map => format!(r#""key-{count}": {{{}}}"#, members(count)),
                Self::OneOf => feature(count),
                _ => format!("{{{}}}", members(count)),
            };
            write!(out, "{}{child}", if count == 0 { "" } else { ",\n" })?;
            (written, count) = (written + child.len() as u64 + 2, count + 1);
        }
        out.write_all(end.as_bytes())?;
        Ok(if self == Self::Map { count } else { 0 })
    }
}

fn members(id: u64) -> String {
    let tags = [r#""new""#, "", r#""sale", "rare""#][id as usize % 3];
    format!(r#""id": {id}, "name": "Item number {}", "tags": [{tags}], "price": {}.{}5"#, id * 7, id % 500, id % 10)
}

/// Most are small, and one in a hundred thousand is a line that outgrows the window.
fn feature(id: u64) -> String {
    let point = |at: u64| format!("[{}.{}1, -{}.25]", at % 180, at % 9973, at % 90);
    let line = |len: u64| format!("[{}]", (id..id + len).map(point).collect::<Vec<_>>().join(", "));
    let (coordinates, name) = match id % 100_000 {
        0 => (line(100_000), "LineString"),
        rest if rest % 2 == 0 => (line(8), "LineString"),
        _ => (point(id), "Point"),
    };
    format!(r#"{{"geometry": {{"coordinates": {coordinates}, "type": "{name}"}}, "type": "Feature"}}"#)
}

fn write_tree(out: &mut impl Write, bytes: u64, id: u64) -> io::Result<()> {
    const NODE: u64 = 100;
    let below = bytes.saturating_sub(NODE) / NODE;
    let children = below.min(4);
    out.write_all(br#"{"children": ["#)?;
    for child in 0..children {
        out.write_all(if child == 0 { b"" } else { b",\n" })?;
        write_tree(out, (below + child) / children * NODE, id * 4 + child + 1)?;
    }
    write!(out, "], {}}}", members(id))
}
