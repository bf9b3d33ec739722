use plumbline::json::{Document, ScanOptions, Scanner};
use plumbline_report::{basic, detailed, verbose};
use serde_json::{Value, json};

use crate::parse;

/// The keyword locations of an output's units, with brackets around children.
fn outline(unit: &Value) -> String {
    let children = unit.get("errors").or(unit.get("annotations")).and_then(Value::as_array);
    let children = children.map(|units| format!("[{}]", units.iter().map(outline).collect::<Vec<_>>().join(" ")));
    format!("{}{}", unit["keywordLocation"].as_str().unwrap(), children.unwrap_or_default())
}

fn outlines(schema: Value, document: Value) -> [String; 3] {
    let evaluation = plumbline::compile(&schema).unwrap().evaluate(&document).unwrap();
    [basic(&evaluation), detailed(&evaluation), verbose(&evaluation)].map(|output| outline(&parse(&output)))
}

#[test]
fn errors_are_listed_condensed_or_given_in_full() {
    let schema = json!({"items": {"maximum": 1, "multipleOf": 2, "type": "number"}});
    assert_eq!(
        outlines(schema, json!([3])),
        [
            "[/items/maximum /items/multipleOf]",
            "[/items[/items/maximum /items/multipleOf]]",
            "[/items[/items[/items/maximum /items/multipleOf /items/type]]]"
        ]
    );
    assert_eq!(outlines(json!(false), json!(1)), ["[]", "", ""]);
}

#[test]
fn a_failed_branch_that_is_not_the_cause_is_left_out() {
    let [basic, detailed, _] = outlines(json!({"oneOf": [{"type": "null"}, true, true]}), json!(1));
    assert_eq!([basic, detailed], ["[/oneOf]", "[/oneOf]"]);

    let [basic, detailed, _] = outlines(json!({"anyOf": [{"type": "null", "title": "a"}, {"title": "b"}]}), json!(1));
    assert_eq!([basic, detailed], ["[/anyOf/1/title]", "[/anyOf/1/title]"]);
}

#[test]
fn deep_output_needs_no_deep_stack() {
    let validator = plumbline::compile(&json!({"type": "array", "items": {"$ref": "#"}})).unwrap();
    let text = format!("{}1{}", "[".repeat(500), "]".repeat(500));
    let evaluation = validator.evaluate(&Document::parse(text.as_bytes()).unwrap()).unwrap();
    let mut options = ScanOptions::default();
    options.max_depth = 10_000;
    for output in [basic(&evaluation), detailed(&evaluation), verbose(&evaluation)] {
        let output = Scanner::new().scan(output.as_bytes(), options).unwrap();
        assert_eq!(output.root().get("valid").and_then(|valid| valid.as_bool()), Some(false));
    }
}
