use plumbline::Draft::{self, Draft4, Draft7, Draft2020};
use plumbline_authoring::{Kind, Rule, Source, Syntax, check};
use serde_json::{Value, json};

use crate::{messages, source};

#[track_caller]
fn warns(rule: Rule, draft: Draft, schema: Value, expected: &[&str]) {
    let (source, options) = (source("a.json", &schema), plumbline::options().draft(draft));
    let found = check(&source, Rule::ALL, &options);
    assert_eq!(messages(&found, Kind::Warning(rule)), expected);
    assert_eq!(found.len(), expected.len(), "{found:?}");
    let others: Vec<_> = Rule::ALL.iter().copied().filter(|other| *other != rule).collect();
    assert_eq!(check(&source, &others, &options), []);
}

#[test]
fn every_error_has_its_position() {
    let text = "\
$schema: http://json-schema.org/draft-07/schema#
properties:
  a: {type: strng}
  b: {pattern: '(', minLength: -1}
  c: {$ref: '#/definitions/absent'}
definitions:
  unused: {$ref: absent.json, items: {patternProperties: {'[': {}}}}
";
    let found = check(&Source::parse("a.yaml", text, Syntax::Yaml).unwrap(), &[], &plumbline::options());
    let places: Vec<_> =
        found.iter().map(|it| it.place.map(|at| (it.kind, at.start.line, at.start.column)).unwrap()).collect();
    assert_eq!(
        places,
        [(3, 13), (4, 16), (4, 32), (5, 13), (7, 18), (7, 59)].map(|(line, column)| (Kind::Error, line, column))
    );
}

#[test]
fn misspelt_keywords() {
    let schema = json!({"requird": ["a"], "ref": "#", "x-type": 1, "markdownDescription": "", "example": 1, "properties": {"tpye": {}}});
    let expected = [
        "/ref: unknown keyword `ref`; did you mean `$ref`?",
        "/requird: unknown keyword `requird`; did you mean `required`?",
    ];
    warns(Rule::MisspeltKeyword, Draft2020, schema, &expected);
}

#[test]
fn misspelt_formats() {
    let schema =
        json!({"allOf": [{"format": "datetime"}, {"format": "uuid"}, {"format": "int32"}, {"format": "date"}]});
    let expected = [
        "/allOf/0/format: unknown format `datetime`; did you mean `date-time`?",
        "/allOf/1/format: draft 7 has no format `uuid`; it came with draft 2019-09",
    ];
    warns(Rule::MisspeltFormat, Draft7, schema, &expected);
}

#[test]
fn keywords_of_other_drafts() {
    let expected = ["/const: `const` means nothing in draft 4; use an `enum` of one value"];
    warns(Rule::OtherDraftKeyword, Draft4, json!({"const": 1, "$comment": "", "examples": []}), &expected);
}

#[test]
fn ignored_siblings() {
    let schema = json!({"$ref": "#/definitions/a", "title": "", "type": "string", "maxLength": 1, "definitions": {"a": {"type": "string"}}});
    let expected = ["/maxLength: draft 7 ignores `maxLength` beside `$ref`; put the `$ref` under `allOf`"];
    warns(Rule::IgnoredRefSibling, Draft7, schema.clone(), &expected);
    warns(Rule::IgnoredRefSibling, Draft2020, schema, &[]);
}

#[test]
fn keywords_that_cannot_apply() {
    let expected = ["/minLength: `minLength` applies only to strings, and the type is integer or null"];
    warns(
        Rule::InapplicableKeyword,
        Draft7,
        json!({"type": ["integer", "null"], "minimum": 1, "minLength": 1}),
        &expected,
    );
    warns(Rule::IdleKeyword, Draft7, json!({"then": {}}), &["/then: `then` does nothing without `if`"]);
}

#[test]
fn bounds_with_no_room() {
    let rule = Rule::ImpossibleBounds;
    warns(
        rule,
        Draft7,
        json!({"minItems": 3, "maxItems": 2}),
        &["/minItems: no array can meet both `minItems` 3 and `maxItems` 2"],
    );
    warns(rule, Draft7, json!({"minimum": 2, "maximum": 2, "minLength": 1, "maxLength": 1}), &[]);
    let flagged = json!({"minimum": 2, "maximum": 2, "exclusiveMaximum": true});
    warns(rule, Draft4, flagged, &["/minimum: no number can meet both `minimum` 2 and `maximum` 2"]);
    let narrow = json!({"type": "integer", "minimum": 1.2, "exclusiveMaximum": 2});
    warns(rule, Draft7, narrow, &["/minimum: no integer can meet both `minimum` 1.2 and `exclusiveMaximum` 2"]);
}

#[test]
fn required_and_forbidden() {
    let schema = json!({
        "required": ["a", "b", "c", "x-d"], "properties": {"a": true, "b": false},
        "patternProperties": {"^x-": true}, "additionalProperties": false
    });
    let expected = [
        "/required/1: `b` is required, but `properties` forbids it",
        "/required/2: `c` is required, but `additionalProperties` forbids it",
    ];
    warns(Rule::ForbiddenRequired, Draft7, schema, &expected);
}

#[test]
fn failing_examples() {
    let schema = json!({"items": {"$ref": "#/$defs/a", "default": "1"}, "examples": [[1], [1, null]], "$defs": {"a": {"type": "integer"}}});
    let found = check(&source("a.json", &schema), Rule::ALL, &plumbline::options());
    let starts: Vec<_> = found.iter().map(|it| (&*it.pointer, it.message.split(':').next().unwrap())).collect();
    assert_eq!(
        starts,
        [("/examples/1", "this example fails its schema at /1"), ("/items/default", "the default fails its schema")]
    );
}

#[test]
fn a_schemas_text_stays_text() {
    let found = check(
        &source("a.json", &json!({"required": ["\u{1b}[2J\n"], "additionalProperties": false})),
        Rule::ALL,
        &plumbline::options(),
    );
    assert!(found[0].message.starts_with(r"`\u001b[2J\u000a` is required"), "{}", found[0]);
}

#[test]
fn a_dialect_is_read_by_its_keywords_and_lineage_and_not_by_its_name() {
    use plumbline::{Dialect, Draft, Vocabulary};
    use plumbline_authoring::{bundle, migrate};
    use plumbline_keywords::{any, strings};

    let messages = |dialect: &Dialect, schema| {
        let found = check(&source("s.json", &schema), Rule::ALL, &plumbline::options().draft(dialect.clone()));
        Vec::from_iter(found.into_iter().map(|it| it.message))
    };
    let house = Draft::Draft4.dialect().extend("urn:house").name("house").build();
    assert_eq!(messages(&house, json!({"const": 1})), ["`const` means nothing in draft 4; use an `enum` of one value"]);

    let keywords = Vocabulary::new("urn:words").keyword("shortest", strings::MinLength);
    let keywords = keywords.keyword("kind", any::Type(plumbline::Integers::ByValue));
    let own = Dialect::builder("urn:own").name("7").vocabulary(keywords).build();
    let schema = json!({"kind": "null", "shortest": 1, "dependencies": {}});
    assert_eq!(messages(&own, schema.clone()), ["`shortest` applies only to strings, and the type is null"]);

    let (options, source) = (plumbline::options().draft(own), source("s.json", &schema));
    for refusal in [bundle(&source, &options).unwrap_err(), migrate(&[source], Draft::Draft7, &options).unwrap_err()] {
        assert!(refusal.to_string().contains("`urn:own` extends no draft"), "{refusal}");
    }
}

#[test]
fn inline_flags_are_not_portable() {
    let schema = json!({"pattern": "(?i)tcp", "patternProperties": {"(?i)x": {}, "y": {}}});
    let found = check(&source("a.json", &schema), Rule::ALL, &plumbline::options());
    assert!(found.iter().all(|it| it.kind == Kind::Warning(Rule::NonPortablePattern)));
    assert_eq!(Vec::from_iter(found.iter().map(|it| &*it.pointer)), ["/pattern", "/patternProperties/(?i)x"]);
}

#[test]
fn nullable_is_warned_of_on_request_and_only_where_null_is_refused() {
    let schema = json!({"items": {"type": "string", "nullable": true}, "not": {"type": ["null"], "nullable": true}});
    let (source, options) = (source("a.json", &schema), plumbline::options());
    assert_eq!(check(&source, Rule::ALL, &options), []);
    assert_eq!(
        messages(&check(&source, Rule::ADVISORY, &options), Kind::Warning(Rule::OpenapiKeyword)),
        [
            r#"/items/nullable: `nullable` means nothing outside OpenAPI 3.0, so null is refused; write `"type": ["string", "null"]`"#
        ]
    );
}
