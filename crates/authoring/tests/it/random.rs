//! Random schemas, in each syntax, from each draft to each other.

use plumbline::Draft;
use plumbline_authoring::{Source, Syntax, migrate};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Map, Value, json};

const SINGLE: [&str; 11] = [
    "not",
    "if",
    "then",
    "else",
    "items",
    "additionalItems",
    "contains",
    "propertyNames",
    "additionalProperties",
    "unevaluatedItems",
    "unevaluatedProperties",
];
const MAPS: [&str; 5] = ["properties", "patternProperties", "dependencies", "dependentSchemas", "$defs"];

fn keywords(draft: Draft) -> impl Strategy<Value = Value> {
    let bound = if draft == Draft::Draft4 {
        json!({"minimum": 1, "exclusiveMinimum": true})
    } else {
        json!({"exclusiveMinimum": 1})
    };
    select(vec![
        json!({}),
        bound,
        json!({"type": "object"}),
        json!({"type": ["array", "string"]}),
        json!({"const": 1}),
        json!({"enum": ["a", 2, [1]]}),
        json!({"required": ["a"]}),
        json!({"maxLength": 0}),
        json!({"minContains": 0}),
        json!({"pattern": "^a"}),
        json!({"dependencies": {"a": ["b"]}}),
        json!({"dependentRequired": {"b": ["c"]}}),
        json!({"additionalProperties": false}),
        json!({"unevaluatedProperties": false}),
        json!({"unevaluatedItems": false}),
        json!({"$ref": "#/definitions/shared"}),
    ])
}

fn merged(parts: Vec<Value>) -> Value {
    let members = parts.into_iter().filter_map(|part| part.as_object().cloned());
    members.flatten().collect::<Map<_, _>>().into()
}

fn schema(draft: Draft) -> impl Strategy<Value = Value> {
    let tuple = if draft == Draft::Draft2020 { "prefixItems" } else { "items" };
    let tree = keywords(draft).prop_recursive(3, 16, 4, move |inner| {
        let booleans = if draft == Draft::Draft4 { vec![json!({})] } else { vec![json!(true), json!(false)] };
        let child = prop_oneof![5 => inner, 1 => select(booleans)];
        let maps = select(&MAPS);
        let keyword = prop_oneof![
            2 => keywords(draft),
            3 => (select(&SINGLE), child.clone()).prop_map(|(keyword, child)| json!({keyword: child})),
            1 => (child.clone(), child.clone(), child.clone()).prop_map(|(a, b, c)| json!({"if": a, "then": b, "else": c})),
            2 => (select(vec!["allOf", "anyOf", "oneOf", tuple]), prop::collection::vec(child.clone(), 1..3))
                .prop_map(|(keyword, children)| json!({keyword: children})),
            2 => (maps, select(&["a", "b", "c"]), child).prop_map(|(keyword, name, child)| json!({keyword: {name: child}})),
        ];
        prop::collection::vec(keyword, 1..5).prop_map(merged)
    });
    let shared =
        json!({"definitions": {"shared": {"properties": {"b": {"type": "integer"}}, "contains": {"const": 1}}}});
    (tree, any::<Index>()).prop_map(move |(tree, target)| {
        // A reference to any subschema at all, which may move, or lose the keyword that holds it.
        let mut schema = merged(vec![tree, shared.clone()]);
        let reference = target.get(&subschemas(&schema, "#".to_owned())).clone();
        schema["properties"]["d"] = json!({"$ref": reference});
        schema
    })
}

/// References to a schema, if it is an object, and to those in it.
fn subschemas(schema: &Value, reference: String) -> Vec<String> {
    let Some(members) = schema.as_object() else { return Vec::new() };
    let mut found = Vec::new();
    for (keyword, value) in members {
        let children: Vec<_> = match value {
            Value::Array(items) => items.iter().enumerate().map(|(index, item)| (format!("/{index}"), item)).collect(),
            Value::Object(named) if MAPS.contains(&&**keyword) => {
                named.iter().map(|(name, it)| (format!("/{name}"), it)).collect()
            }
            _ if SINGLE.contains(&&**keyword) => vec![(String::new(), value)],
            _ => Vec::new(),
        };
        found.extend(
            children.into_iter().flat_map(|(step, child)| subschemas(child, format!("{reference}/{keyword}{step}"))),
        );
    }
    found.push(reference);
    found
}

/// Writes a value with a numbered comment wherever one fits. In YAML, every third container is a flow.
struct Writer {
    is_yaml: bool,
    comments: usize,
    containers: usize,
}

impl Writer {
    fn comment(&mut self) -> String {
        self.comments += 1;
        format!("{} <{}>", if self.is_yaml { "#" } else { "//" }, self.comments)
    }

    /// The value, and the comment at the end of its first or last line.
    fn value(&mut self, value: &Value, indent: usize, mut is_flow: bool, comma: &str) -> String {
        let children: Vec<_> = match value {
            Value::Array(items) => items.iter().map(|item| (None, item)).collect(),
            Value::Object(members) => members.iter().map(|(name, value)| (Some(name), value)).collect(),
            _ => Vec::new(),
        };
        if children.is_empty() {
            return format!("{value}{comma} {}", self.comment());
        }
        self.containers += 1;
        is_flow |= !self.is_yaml || self.containers.is_multiple_of(3);
        let (open, close) = if value.is_array() { ("[", "]") } else { ("{", "}") };
        let (pad, count) = (" ".repeat(indent + 2), children.len());
        let mut text = format!("{}{}", if is_flow { format!("{open} ") } else { String::new() }, self.comment());
        for (index, (name, child)) in children.into_iter().enumerate() {
            let head = name.map_or(if is_flow { "" } else { "- " }.to_owned(), |name| format!("{name:?}: "));
            let comma = if is_flow && index + 1 < count { "," } else { "" };
            text += &format!("\n{pad}{}\n{pad}{head}{}", self.comment(), self.value(child, indent + 2, is_flow, comma));
        }
        if is_flow { format!("{text}\n{pad}{close}{comma} {}", self.comment()) } else { text }
    }
}

fn instances() -> Vec<Value> {
    let scalars =
        [json!(1), json!(2), json!("a"), json!(""), json!(null), json!([]), json!({}), json!([1]), json!({"a": 1})];
    let shapes = |x: &Value, y: &Value| {
        [
            x.clone(),
            json!([x]),
            json!([x, y]),
            json!([1, x, y]),
            json!({"a": x}),
            json!({"d": x}),
            json!({"a": x, "b": y}),
            json!({"b": x, "c": y, "d": x}),
        ]
    };
    scalars.iter().flat_map(|x| scalars[..4].iter().flat_map(move |y| shapes(x, y))).collect()
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Config::default() })]

    #[test]
    fn verdicts_and_comments_are_kept(
        (from, schema) in select(Draft::ALL).prop_flat_map(|draft| (Just(draft), schema(draft))),
        to in select(Draft::ALL),
        is_yaml: bool,
    ) {
        let mut writer = Writer { is_yaml, comments: 0, containers: 0 };
        let (text, syntax) = (writer.value(&schema, 0, false, ""), if is_yaml { Syntax::Yaml } else { Syntax::Jsonc });
        let options = plumbline::options().draft(from);
        let new = match migrate(&[Source::parse("schema", &text, syntax).unwrap()], to, &options) {
            Ok(mut migration) => migration.texts.remove(0),
            Err(refusal) => {
                prop_assert!(to < from && refusal.to_string().contains("has no equivalent"), "{refusal}\n{text}");
                return Ok(());
            }
        };
        for comment in 1..=writer.comments {
            prop_assert_eq!(new.matches(&format!("<{comment}>")).count(), 1, "<{}> in\n{}\n-->\n{}", comment, text, new);
        }
        let old_validator = options.compile(&schema).unwrap();
        let new_validator = plumbline::options().compile_document(syntax.parse(&new, Default::default()).unwrap()).unwrap();
        prop_assert_eq!(Draft::of(&new_validator), Some(to));
        for instance in instances() {
            prop_assert_eq!(old_validator.is_valid(&instance), new_validator.is_valid(&instance), "{}\n{}", instance, new);
        }
    }
}
