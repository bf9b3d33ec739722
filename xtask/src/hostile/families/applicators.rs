//! Subschemas that multiply: by nesting, and by references.

use super::{array, family, fill, key, nest, object, quoted, with};
use crate::hostile::case::Limit::{OutputUnits, ReferenceChain, Steps, Subschemas};
use crate::hostile::case::{Family, invalid, valid};

const STRING: &str = r#"{"type":"string","minLength":1}"#;
const HAS_A: &str = r#"{"properties":{"a":{"type":"string"}}}"#;
const ALL: &str = r#"{"allOf":[@,@]}"#;
const ANY: &str = r#"{"anyOf":[@,@]}"#;
const CLOSED: &str = r#"{"anyOf":[@,@],"unevaluatedProperties":false}"#;

pub(super) const FAMILIES: &[Family] = &[
    family("reference chain", 1000, |n| invalid(chain(n, "@", STRING), "1")),
    family("longer reference chain", 200_000, |n| invalid(chain(n, "@", STRING), "1").or(ReferenceChain)),
    family("reference chain through items", 100_000, |n| valid(chain(n, r#"{"items":@}"#, STRING), "[[1]]")),
    family("many anchors", 100_000, |n| {
        let each = |at| fill(r##"{"$id":"urn:@","$dynamicAnchor":"a","items":{"$dynamicRef":"#a"}}"##, at);
        valid(with("anyOf", array(n, each)), "[[1]]")
    }),
    family("dynamic scopes that double", 100, |n| valid(dynamic_scopes(n), "1").or(Subschemas)),
    family("allOf that doubles, valid", 400, |n| valid(chain(n, ALL, STRING), quoted("a"))),
    family("allOf that doubles, invalid", 400, |n| invalid(chain(n, ALL, STRING), "1")),
    family("allOf that doubles, verbose", 400, |n| valid(chain(n, ALL, STRING), quoted("a")).verbose().or(OutputUnits)),
    family("anyOf that doubles, invalid", 400, |n| invalid(chain(n, ANY, HAS_A), r#"{"a":1}"#)),
    family("anyOf that doubles, verbose", 400, |n| invalid(chain(n, ANY, STRING), "1").verbose().or(OutputUnits)),
    family("oneOf that doubles", 200, |n| invalid(chain(n, r#"{"oneOf":[@,{"not":{"not":@}}]}"#, STRING), quoted("a"))),
    family("if that triples", 400, |n| invalid(chain(n, r#"{"if":@,"then":@,"else":@}"#, STRING), "1")),
    family("items that double", 1000, |n| {
        invalid(chain(n, r#"{"allOf":[{"items":@},{"prefixItems":[@]}]}"#, STRING), nest(n, "[", "1", "]"))
    }),
    family("properties that double", 1000, |n| {
        let level = r#"{"properties":{"a":@},"patternProperties":{"a":@}}"#;
        invalid(chain(n, level, STRING), nest(n, r#"{"a":"#, "1", "}"))
    }),
    family("recursive alternatives", 1000, |n| {
        let branch = |at| fill(r##"{"type":"array","items":{"$ref":"#"},"maxItems":@}"##, at + 1);
        invalid(with("anyOf", array(4, branch)), nest(n, "[", "1", "]"))
    }),
    family("unevaluated that doubles, valid", 400, |n| valid(chain(n, CLOSED, HAS_A), r#"{"a":""}"#)),
    family("unevaluated that doubles, invalid", 400, |n| invalid(chain(n, CLOSED, HAS_A), r#"{"a":"","b":1}"#)),
    family("unevaluatedItems, nested", 400, |n| {
        let level = r#"{"unevaluatedItems":false,"anyOf":[{"contains":{"const":0}},"#;
        invalid(nest(n, level, r#"{"prefixItems":[true]}"#, "]}"), "[1,0,2]")
    }),
    family("unevaluated beside many branches", 20_000, |n| {
        let branches = array(n, |at| with("properties", with(&key(at), with("minimum", 0))));
        valid(fill(r#"{"anyOf":@,"unevaluatedProperties":false}"#, branches), object(n, key, |_| 1)).or(Steps)
    }),
    family("wide allOf", 100_000, |n| {
        invalid(with("allOf", array(n, |at| with("properties", with(&key(at), false)))), with(&key(n - 1), 1))
    }),
    family("wide allOf on many items", 100_000, |n| {
        valid(with("items", with("allOf", array(n, |at| with("maximum", at)))), array(n, |_| 0)).or(Steps)
    }),
    family("many annotations, verbose", 100_000, |n| valid(object(n, key, |_| 1), "1").verbose()),
    family("wide oneOf with tags", 50_000, |n| {
        let branch = |at| fill(r#"{"properties":{"tag":{"const":"t@"},"a@":{"type":"null"}},"required":["a@"]}"#, at);
        invalid(with("oneOf", array(n, branch)), r#"{"tag":"none"}"#)
    }),
    family("wide anyOf on many items", 30_000, |n| {
        let branches = array(n, |at| with("minimum", n - at));
        valid(with("items", with("anyOf", branches)), array(n, |_| 1)).or(Steps)
    }),
    family("wide anyOf, many errors", 50_000, |n| {
        let branches = array(n, |at| with("required", array(1, |_| quoted(key(at)))));
        invalid(with("items", with("anyOf", branches)), array(200, |_| "{}"))
    }),
    family("many uses of a large definition", 20_000, |n| {
        let uses = object(n, key, |at| fill(r##"{"$ref":"#/$defs/a","properties":{"x@":false}}"##, at));
        let large = with("properties", object(n, key, |_| STRING));
        valid(format!(r#"{{"properties":{uses},"$defs":{{"a":{large}}}}}"#), object(n, key, |_| "{}"))
    }),
];

/// Definitions in a row. In `level`, each `@` is a reference to the next.
fn chain(len: usize, level: &str, last: &str) -> String {
    let reference = |to: usize| fill(r##"{"$ref":"#/$defs/@"}"##, to);
    let definition = |at| if at < len { fill(level, reference(at + 1)) } else { last.to_owned() };
    fill(r##"{"$ref":"#/$defs/0","$defs":@}"##, object(len + 1, |at| at.to_string(), definition))
}

/// Each level is passed through one of two resources that bind its anchor, and the last uses them all.
fn dynamic_scopes(levels: usize) -> String {
    let either = |level| fill(r#"[{"$ref":"urn:0:@"},{"$ref":"urn:1:@"}]"#, level);
    let uses = array(levels, |level| fill(r#"{"$dynamicRef":"urn:0:@#a@"}"#, level));
    let resource = |at: usize| {
        let (level, side) = (at / 2, at % 2);
        let next = if level + 1 < levels { either(level + 1) } else { uses.clone() };
        let anchor = fill(r#"{"a":{"$dynamicAnchor":"a@","minimum":0}}"#, level);
        format!(r#"{{"$id":"urn:{side}:{level}","$defs":{anchor},"allOf":{next}}}"#)
    };
    format!(r#"{{"allOf":{},"$defs":{}}}"#, either(0), object(2 * levels, key, resource))
}
