//! Errors that say how to mend the mistake.

use serde_json::{Value, json};

/// The errors of a document, which must be the same as a value, as text and as a stream.
#[track_caller]
fn errors(schema: &Value, document: Value) -> Vec<String> {
    let validator = plumbline::options().stream_window(3).compile(schema).unwrap();
    let text = document.to_string();
    let results =
        [validator.validate(&document), validator.validate_json(&text), validator.validate_reader(text.as_bytes())];
    let [value, text, stream] = results.map(|result| {
        let failure = result.unwrap_err();
        let mut lines =
            Vec::from_iter(failure.errors().iter().map(|it| format!("{}: {}", it.instance_location(), it.message())));
        lines.sort();
        lines
    });
    assert_eq!((&value, &value), (&text, &stream));
    value
}

fn closed(properties: Value) -> Value {
    json!({"type": "object", "properties": properties, "additionalProperties": false})
}

fn job() -> Value {
    let step = closed(json!({"run": {"type": "string"}}));
    let mut schema = closed(json!({
        "status": {"type": "string"},
        "permissions": {"$ref": "#/$defs/permissions"},
        "steps": {"items": step}
    }));
    schema["$defs"] = json!({"permissions": closed(json!({"network": {"type": "boolean"}}))});
    schema
}

#[test]
fn a_key_at_the_wrong_depth_is_told_where_it_belongs() {
    for (document, location, home) in [
        (json!({"permissions": {"status": "a"}}), "/permissions/status", "one level up, beside `permissions`"),
        (json!({"permissions": {}, "network": true}), "/network", "under `permissions`"),
        (json!({"network": true}), "/network", "under `permissions`"),
        (json!({"steps": [{}], "run": "make"}), "/run", "in an item of `steps`"),
        (json!({"steps": [{"status": "a"}]}), "/steps/0/status", "further up, beside `steps`"),
    ] {
        let name = location.rsplit('/').next().unwrap();
        assert_eq!(
            errors(&job(), document),
            [format!("{location}: unknown property `{name}`; `{name}` belongs {home}")]
        );
    }
}

#[test]
fn a_key_is_not_sent_where_it_is_already_or_where_its_value_would_be_wrong() {
    let listed = ["/permissions/status: unknown property `status`; the only allowed property is `network`"];
    assert_eq!(errors(&job(), json!({"status": "a", "permissions": {"status": "b"}})), listed);
    assert_eq!(errors(&job(), json!({"permissions": {"status": 1}})), listed);
}

#[test]
fn of_several_homes_those_in_the_document_are_named() {
    let side = json!({"properties": {"port": {}}});
    let schema = closed(json!({"admin": side, "public": side, "test": side}));
    let message = "/port: unknown property `port`; `port` belongs under `admin` or under `test`";
    assert_eq!(errors(&schema, json!({"admin": {}, "test": {}, "port": 1})), [message]);
    assert!(!errors(&schema, json!({"port": 1}))[0].contains("belongs"));
}

#[test]
fn a_required_key_at_the_wrong_depth_is_one_error() {
    let mut schema = job();
    (schema["required"], schema["$defs"]["permissions"]["required"]) = (json!(["status"]), json!(["network"]));
    assert_eq!(
        errors(&schema, json!({"permissions": {"status": "a"}, "network": true})),
        [
            "/network: unknown property `network`; `network` belongs under `permissions`",
            "/permissions/status: unknown property `status`; `status` belongs one level up, beside `permissions`"
        ]
    );
    let map = json!({"required": ["steps"], "properties": {"env": {"additionalProperties": {"type": "string"}}}});
    assert_eq!(
        errors(&map, json!({"env": {"steps": []}})),
        ["/env/steps: expected a string, found an array; `steps` belongs one level up, beside `env`"]
    );
}

#[test]
fn quotes_and_arrays() {
    for (schema, document, cure) in [
        (json!({"type": "integer"}), json!("8080"), Some("remove the quotes")),
        (json!({"type": "integer"}), json!("80.5"), None),
        (json!({"type": "number"}), json!("true"), None),
        (json!({"type": "array", "items": {"type": "integer"}}), json!("[1]"), None),
        (json!({"enum": [1, 2, "x"]}), json!("2"), Some("remove the quotes")),
        (
            json!({"anyOf": [{"type": "boolean"}, {"type": "string", "pattern": "^\\$"}]}),
            json!("true"),
            Some("remove the quotes"),
        ),
        (json!({"type": "string"}), json!(3.5), Some("put it in quotes")),
        (json!({"enum": ["1", "2"]}), json!(2), Some("put it in quotes")),
        (json!({"enum": ["1", "2"]}), json!(3), None),
        (json!({"type": "string", "pattern": "^v"}), json!(3), None),
        (
            json!({"type": "array", "items": {"type": "string"}}),
            json!("a\"b"),
            Some(r#"even one value goes in an array: ["a\"b"]"#),
        ),
        (json!({"type": "array"}), json!(null), None),
    ] {
        let found = errors(&schema, document);
        assert_eq!(found[0].split("; ").nth(1), cure, "{found:?}");
    }
}

#[test]
fn a_masked_value_is_in_no_cure() {
    let validator = plumbline::options().mask_values(true).compile(&json!({"items": {"type": "array"}})).unwrap();
    let message = validator.validate(&json!(["hunter2"])).unwrap_err().to_string();
    assert!(message.contains("goes in an array") && !message.contains("hunter2"), "{message}");
}

#[test]
fn a_closed_object_lists_what_it_allows_if_that_is_little() {
    let mut schema = closed(json!({"host": {}, "old": false, "port": {}}));
    assert_eq!(
        errors(&schema, json!({"x": 1})),
        ["/x: unknown property `x`; the allowed properties are `host` and `port`"]
    );
    schema["patternProperties"] = json!({"^x-": {}});
    assert!(errors(&schema, json!({"x": 1}))[0].ends_with("name must be `host` or `port`, or match `^x-`"));
    let many = closed((0..13).map(|number| (format!("key{number}"), json!({}))).collect());
    assert_eq!(errors(&many, json!({"x": 1})), ["/x: unknown property `x`"]);
}

#[test]
fn not_says_what_it_forbids() {
    let either =
        json!({"allOf": [{"not": {"anyOf": [{"required": ["x"]}, {"required": ["y", "z"]}, {"required": ["y"]}]}}]});
    assert_eq!(errors(&either, json!({"a": 1, "y": 1})), [": property `y` is not allowed here"]);
    assert_eq!(
        errors(&json!({"items": either}), json!([{"y": 1, "z": 1}])),
        ["/0: properties `y` and `z` cannot be used together"]
    );
    assert!(errors(&json!({"not": {"pattern": "^_"}}), json!("_a"))[0].ends_with("; it must not match `^_`"));
    assert!(errors(&json!({"not": {"enum": [1, 2]}}), json!(1))[0].ends_with("; it must not be 1 or 2"));
}

#[test]
fn alternatives_are_named_by_title_or_by_reference() {
    let mut schema = json!({"oneOf": [{"$ref": "#/$defs/disc"}, {"title": "Box"}], "$defs": {"disc": {}}});
    assert_eq!(errors(&schema, json!({})), [": must match exactly one alternative, but matches both `disc` and `Box`"]);
    schema["$defs"]["disc"] = json!({"title": "Disc", "required": ["r"]});
    schema["oneOf"][1]["minProperties"] = json!(1);
    let each = "as `Disc`, missing required property `r`; as `Box`, expected at least 1 property, found none";
    assert_eq!(errors(&schema, json!({})), [format!(": matches none of the alternatives: {each}")]);
}

#[test]
fn a_wrong_value_is_not_also_blamed_on_the_alternatives_that_it_fails() {
    let task = |pattern| json!({"properties": {"task": {"pattern": pattern}}});
    let schema = json!({"properties": {"task": {"enum": ["Build@1", "Test@1"]}}, "anyOf": [task("^Build@1$"), task("^Test@1$")]});
    let only = r#"/task: expected "Build@1" or "Test@1", found "Build@9"; did you mean "Build@1"?"#;
    assert_eq!(errors(&schema, json!({"task": "Build@9"})), [only]);
}

#[test]
fn a_member_that_needs_a_condition_names_it() {
    let font = json!({"properties": {"font": true}});
    let mode = json!({"properties": {"mode": {"const": "text"}}, "required": ["mode"]});
    for (mut schema, condition) in [
        (json!({"dependentSchemas": {"text": font}}), "only when `text` is present"),
        (json!({"if": mode, "then": font}), r#"only when `mode` is "text""#),
        (json!({"if": {"required": ["link"]}, "else": font}), "unless `link` is present"),
    ] {
        (schema["properties"], schema["unevaluatedProperties"]) = (json!({"link": true}), json!(false));
        let message = format!("/font: property `font` is not allowed here; `font` is allowed {condition}");
        assert_eq!(errors(&schema, json!({"link": 1, "font": 1})), [message]);
    }
}

#[test]
fn a_missing_tag_is_the_mistake_when_its_conditions_contradict_each_other() {
    let case = |kind, key| json!({"if": {"properties": {"kind": {"const": kind}}}, "then": {"required": [key]}});
    let schema = json!({"items": {"allOf": [case("disc", "r"), case("box", "w"), case("line", "l")]}});
    let message = r#"/0: missing required property `kind`; it decides which other rules apply, and can be "disc", "box" or "line""#;
    assert_eq!(errors(&schema, json!([{"r": 1}])), [message]);
    let failure = plumbline::compile(&schema).unwrap().validate_json("[ {}]").unwrap_err();
    assert_eq!((failure.errors()[0].keyword(), failure.errors()[0].place().unwrap().start.column), ("then", 3));

    let alone = errors(&case("disc", "r"), json!({}));
    assert_eq!(alone, [": missing required property `r`; this applies because `kind` is absent"]);
}

#[test]
fn an_error_message_may_be_an_object() {
    let schema = json!({
        "required": ["a", "b"],
        "maxProperties": 1,
        "properties": {"n": {"minimum": 1}, "s": {"maxLength": 1, "errorMessage": {"pattern": "unused"}}},
        "propertyNames": {"maxLength": 1},
        "errorMessage": {"required": {"a": "give a"}, "properties": {"n": "n is low"}, "maxProperties": "too many"}
    });
    let expected = [
        "/n: n is low",
        "/s: expected at most 1 character, found 2",
        ": give a",
        ": missing required property `b`",
        ": too many",
    ];
    assert_eq!(errors(&schema, json!({"n": 0, "s": "ab"})), expected);
    assert_eq!(errors(&json!({"items": {"type": "null"}, "errorMessage": {"_": "wrong"}}), json!([1])), ["/0: wrong"]);
}

#[test]
fn an_object_in_a_map_s_entry_may_be_the_next_entry() {
    let schema = json!({"additionalProperties": closed(json!({"dir": {}}))});
    assert!(
        errors(&schema, json!({"csv": {"json": {}}}))[0]
            .ends_with("belongs one level up, if it is an entry like `csv`")
    );
    assert!(!errors(&schema, json!({"csv": {"json": 1}}))[0].contains("belongs"));
}

#[test]
fn a_declared_key_is_no_misspelling_of_a_missing_one() {
    let schema = json!({"properties": {"cwd": {}}, "oneOf": [{"required": ["cmd"]}, {"required": ["shell"]}]});
    assert_eq!(errors(&schema, json!({"cwd": "."})), [": missing a required property: add `cmd` or `shell`"]);
}

#[test]
fn the_key_that_a_member_belongs_under_gets_no_error_of_its_own() {
    let mut schema = closed(json!({"attributes": closed(json!({"label": {}})), "with": {"type": "object"}}));
    schema["required"] = json!(["attributes"]);
    let label = ["/label: unknown property `label`; `label` belongs under `attributes`"];
    assert_eq!(errors(&schema, json!({"label": "a"})), label);
    assert_eq!(errors(&schema, json!({"attributes": null, "label": "a"})), label);
    let token = ["/z: unknown property `z`; `z` belongs under `with`"];
    assert_eq!(errors(&schema, json!({"attributes": {}, "with": null, "z": 1})), token);
    assert_eq!(errors(&schema, json!({"attributes": {}, "b": 1, "with": null})).len(), 2);
}

#[test]
fn several_values_in_one_string_are_not_made_one_item() {
    let validator = plumbline::compile(&json!({"type": "array"})).unwrap();
    for (yaml, is_several) in [("a b", false), ("a\nb", true), ("-a\n-b", true), ("a, b", true), ("--x --y", true)] {
        let document = plumbline_input::Syntax::Yaml.parse(yaml, Default::default()).unwrap();
        let message = validator.validate_document(&document).unwrap_err().to_string();
        assert_eq!(message.contains("make each value an item"), is_several, "{message}");
    }
}

#[test]
fn only_quotes_that_are_there_are_to_be_removed() {
    let validator = plumbline::compile(&json!({"type": "number"})).unwrap();
    for (yaml, has_quotes) in [("'80'", true), ("\"80\"", true), ("!!str 80", false), ("|-\n  80", false)] {
        let document = plumbline_input::Syntax::Yaml.parse(yaml, Default::default()).unwrap();
        let message = validator.validate_document(&document).unwrap_err().to_string();
        assert_eq!(message.contains("remove the quotes"), has_quotes, "{yaml}: {message}");
    }
}

#[test]
fn the_alternative_that_has_been_begun_is_the_one_to_finish() {
    let schema = json!({"oneOf": [{"required": ["run", "shell"]}, {"required": ["uses"]}]});
    assert_eq!(errors(&schema, json!({"run": "make"})), [": missing required property `shell`"]);
}

#[test]
fn a_masked_value_is_not_said_to_be_merely_present() {
    let schema = json!({"if": {"properties": {"k": {"const": 1}}}, "else": {"required": ["q"]}});
    let failure = plumbline::options().mask_values(true).compile(&schema).unwrap().validate(&json!({"k": 2}));
    assert!(failure.unwrap_err().to_string().ends_with("this applies because of `k`"));
}

#[test]
fn what_one_error_has_learnt_of_the_schema_does_not_mislead_the_next() {
    let case = |tag: &str, value: String| {
        let condition = json!({"properties": {tag: {"const": value}}});
        json!({"if": condition, "then": {"required": [value]}})
    };
    let tags = ["a", "b", "c", "d", "e"];
    let cases = Vec::from_iter(tags.iter().flat_map(|tag| [1, 2].map(|number| case(tag, format!("{tag}{number}")))));
    let colour = json!({"anyOf": [{"enum": ["red", "green"]}, {"enum": ["cyan", "black"]}]});
    let schema = json!({
        "properties": {"tagged": {"allOf": cases}, "any": colour, "first": {"$ref": "#/properties/any/anyOf/0"}}
    });
    let mut expected = vec![
        (json!({"first": "gren"}), r#"expected "red" or "green", found "gren"; did you mean "green"?"#.to_owned()),
        (json!({"first": "blak"}), r#"expected "red" or "green", found "blak""#.to_owned()),
        (
            json!({"any": "blak"}),
            r#"expected one of "red", "green", "cyan" or "black", found "blak"; did you mean "black"?"#.to_owned(),
        ),
    ];
    for tag in tags {
        let others = Value::from_iter(tags.into_iter().filter(|&other| other != tag).map(|other| (other, 0)));
        let hint = format!(r#"it decides which other rules apply, and can be "{tag}1" or "{tag}2""#);
        expected.push((json!({"tagged": others}), format!("missing required property `{tag}`; {hint}")));
    }
    let validator = plumbline::compile(&schema).unwrap();
    for (document, message) in expected.iter().chain(expected.iter().rev()) {
        let failure = validator.validate(document).unwrap_err();
        assert_eq!(Vec::from_iter(failure.errors().iter().map(|it| it.message())), [message.as_str()]);
    }
}
