//! Each limit refuses by name, can be changed, and never lets a document pass.

use std::thread;

use plumbline::json::SyntaxErrorKind;
use plumbline::{Limit, Limits, Options, RetrieveError, ValidationError, Validator};
use serde_json::{Value, json};

fn options(change: impl FnOnce(&mut Limits)) -> Options {
    let mut limits = Limits::default();
    change(&mut limits);
    plumbline::options().limits(limits).stream_window(64)
}

fn nest(levels: usize, core: Value, wrap: fn(Value) -> Value) -> Value {
    (0..levels).fold(core, |inner, _| wrap(inner))
}

fn in_array(item: Value) -> Value {
    Value::Array(vec![item])
}

/// Takes the value as it is, where `json!` would copy it.
fn with(keyword: &str, value: Value) -> Value {
    Value::Object([(keyword.to_owned(), value)].into_iter().collect())
}

/// Of the value, of its text, and of a stream.
fn results(validator: &Validator, value: &Value) -> [Result<(), ValidationError>; 3] {
    let text = value.to_string();
    [validator.validate(value), validator.validate_json(&text), validator.validate_reader(text.as_bytes())]
}

#[track_caller]
fn limit_of(result: Result<(), ValidationError>) -> Limit {
    match result {
        Err(ValidationError::Undecided(limit)) => limit,
        other => panic!("no limit was reached: {other:?}"),
    }
}

#[test]
fn limits_on_schemas_refuse_and_can_be_raised() {
    let chain =
        json!({"$ref": "#/$defs/a", "$defs": {"a": {"$ref": "#/$defs/b"}, "b": {"$ref": "#/$defs/c"}, "c": {}}});
    let remote = json!({"allOf": [{"$ref": "urn:a"}, {"$ref": "urn:b"}, {"$ref": "urn:c"}]});
    type Setter = fn(&mut Limits, usize);
    let cases: [(Setter, Value, &str); 5] = [
        (|limits, to| limits.nesting = to, json!({"not": {"not": {"not": {}}}}), "nesting"),
        (|limits, to| limits.reference_chain = to, chain, "chain of references"),
        (|limits, to| limits.subschemas = to, json!({"anyOf": [{}, {}, {}]}), "subschemas"),
        (|limits, to| limits.retrieved_documents = to, remote, "retrieved documents"),
        (|limits, to| limits.pattern_length = to, json!({"pattern": "abc"}), "pattern"),
    ];
    for (set, schema, name) in cases {
        let retrieve = |_: &str| Ok::<_, RetrieveError>(json!({}));
        let compile = |to| options(|limits| set(limits, to)).retriever(retrieve).compile(&schema);
        let refusal = compile(2).unwrap_err().to_string();
        assert!(refusal.contains(name) && refusal.contains("limit of 2"), "{refusal}");
        compile(8).unwrap();
    }
}

#[test]
fn deep_text_is_undecided_and_not_malformed() {
    let value = nest(100, json!(1), in_array);
    let validate = |nesting| results(&options(|limits| limits.nesting = nesting).compile(&json!({})).unwrap(), &value);
    let [_, text, stream] = validate(99);
    for limit in [text, stream].map(limit_of) {
        assert!(matches!(limit, Limit::Text(error) if *error.kind() == SyntaxErrorKind::too_deep(99)));
    }
    assert!(validate(100).iter().all(Result::is_ok));
}

#[test]
fn a_stream_holds_only_so_much() {
    let text = json!(["a".repeat(1000)]).to_string();
    let validate = |bytes| {
        options(|limits| limits.held_bytes = bytes).compile(&json!({})).unwrap().validate_reader(text.as_bytes())
    };
    assert!(limit_of(validate(500)).to_string().contains("limit of 500 bytes"));
    validate(2000).unwrap();
}

#[test]
fn output_has_only_so_many_units() {
    let (schema, value) = (json!({"items": {"minimum": 0}}), json!(vec![1; 50]));
    let evaluate = |units| options(|limits| limits.output_units = units).compile(&schema).unwrap().evaluate(&value);
    assert_eq!(evaluate(20).err(), Some(Limit::OutputUnits(20)));
    assert!(evaluate(200).unwrap().is_valid());
}

/// The subschema fails on the value by default, and reaches `limit` once `lower` has lowered it.
fn assert_never_valid(subschema: Value, value: Value, lower: fn(&mut Limits), limit: Limit) {
    let costly = json!({"$ref": "#/$defs/costly"});
    for mut schema in [
        json!({"not": costly}),
        json!({"if": costly, "then": false}),
        json!({"oneOf": [true, costly]}),
        json!({"not": {"anyOf": [costly, {"type": "null"}]}}),
    ] {
        schema["$defs"] = json!({"costly": subschema});
        assert!(results(&options(|_| ()).compile(&schema).unwrap(), &value).iter().all(Result::is_ok), "{schema}");
        let validator = options(lower).compile(&schema).unwrap();
        assert!(!validator.is_valid(&value) && !validator.is_valid_json(value.to_string()), "{schema}");
        assert_eq!(validator.evaluate(&value).err().as_ref(), Some(&limit), "{schema}");
        for result in results(&validator, &value) {
            assert_eq!(limit_of(result), limit, "{schema}");
        }
    }
}

#[test]
fn running_out_of_backtracking_never_gives_valid() {
    let schema = json!({"items": {"pattern": r"^(a+)+b\1$"}});
    let hard = json!([format!("{0}b{0}a", "a".repeat(12)), "padding".repeat(10)]);
    assert_never_valid(schema, hard, |limits| limits.backtracking_steps = 10, Limit::BacktrackingSteps(10));
}

#[test]
fn running_out_of_steps_never_gives_valid() {
    let branches: Vec<_> = (2..500).map(|divisor| json!({"multipleOf": divisor})).collect();
    let (schema, value) = (json!({"contains": {"anyOf": branches}}), json!(vec![1; 40]));
    assert_never_valid(schema, value, |limits| limits.evaluation_steps = 100, Limit::EvaluationSteps(100));
}

#[test]
fn running_out_of_stack_never_gives_valid() {
    // Each level of the value takes many subschemas, so that even a window of a stream is too deep.
    let level = |inner| json!({"oneOf": [inner, {"type": "array", "maxItems": 0}]});
    let schema = nest(200, json!({"type": "array", "items": {"$ref": "#/$defs/costly"}}), level);
    assert_never_valid(schema, nest(20, json!(1), in_array), |limits| limits.stack_bytes = 1000, Limit::Stack(1000));
}

#[test]
fn five_hundred_levels_fit_a_default_thread() {
    let check = |schema: Value| {
        let (right, wrong) = (nest(500, json!([]), in_array), nest(500, json!(1), in_array));
        let validator = options(|_| ()).compile(&schema).unwrap();
        plumbline::options().compile_json(schema.to_string()).unwrap();
        assert!(results(&validator, &right).iter().all(Result::is_ok));
        for result in results(&validator, &wrong) {
            let explained = result.unwrap_err().to_string();
            assert!(explained.contains("expected") && explained.contains("found 1"), "{explained}");
        }
        assert!(validator.evaluate(&right).unwrap().is_valid() && !validator.evaluate(&wrong).unwrap().is_valid());
    };
    let run = move || {
        check(json!({"type": "array", "items": {"$ref": "#"}}));
        check(json!({"anyOf": [{"type": "null"}, {"type": "array", "items": {"$ref": "#"}}]}));
        check(nest(500, json!({"type": "array"}), |inner| with("items", inner)));
    };
    thread::Builder::new().stack_size(2 << 20).spawn(run).unwrap().join().unwrap();
}

#[test]
fn explaining_an_invalid_document_does_not_cost_it_its_verdict() {
    let branches: Vec<_> = (0..500).map(|at| json!({"required": [format!("a{at}")]})).collect();
    let validator = options(|limits| limits.evaluation_steps = 100_000).compile(&json!({"items": {"anyOf": branches}}));
    for result in results(&validator.unwrap(), &json!([{}, {}, {}])) {
        let Err(ValidationError::Invalid(invalid)) = result else { panic!("{result:?}") };
        assert_eq!(invalid.errors()[0].instance_location(), "/0");
        assert_eq!(invalid.errors()[0].message(), "matches none of the alternatives");
        assert!(invalid.is_truncated());
    }
}

#[test]
fn many_dependencies_take_one_pass_over_many_keys() {
    let dependencies: Value = (0..2000).map(|at| (format!("k{at}"), json!([format!("k{}", at + 1)]))).collect();
    let object = |len: usize| (0..len).map(|at| (format!("k{at}"), at)).collect::<Value>();
    let options = options(|limits| limits.evaluation_steps = 1_000_000);
    let validator = options.compile(&json!({"items": {"dependentRequired": dependencies}})).unwrap();
    for result in results(&validator, &json!([object(2001), object(1500), object(2001)])) {
        let error = result.unwrap_err();
        let [only] = error.errors() else { panic!("{error}") };
        assert_eq!(only.instance_location(), "/1");
        assert_eq!(only.message(), "missing property `k1500`, which is required when `k1499` is present");
    }
}

#[test]
fn alternatives_that_pass_leave_room_for_the_errors_after_them() {
    let schema = nest(14, json!({"anyOf": [{"type": "string"}, {"type": "integer"}]}), |items| with("items", items));
    let items: Value = [json!(null)].into_iter().chain(vec![json!(1); 5000]).chain([json!(true)]).collect();
    let validator = options(|limits| limits.evaluation_steps = 500_000).compile(&schema).unwrap();
    for result in results(&validator, &nest(13, items, in_array)) {
        let Err(ValidationError::Invalid(invalid)) = result else { panic!("{result:?}") };
        assert_eq!((invalid.errors().len(), invalid.is_truncated()), (2, false));
    }
}

#[test]
fn keys_that_need_escapes_cost_no_more_than_others() {
    let schema = json!({"type": "object", "additionalProperties": {"$ref": "#"}});
    let document = with(&"~".repeat(2000), nest(100, json!({"a": {}, "b": 1}), |inner| with("/", inner)));
    let validator = options(|limits| limits.evaluation_steps = 250_000).compile(&schema).unwrap();
    let Err(ValidationError::Invalid(invalid)) = validator.validate(&document) else { panic!() };
    assert_eq!(invalid.errors()[0].instance_location(), format!("/{}{}/b", "~0".repeat(2000), "/~1".repeat(100)));
    assert!(!invalid.is_truncated());
}

#[test]
fn errors_without_limit_are_cut_short_in_a_stream_too() {
    let options = options(|limits| limits.evaluation_steps = 100_000).stream_window(4096).max_errors(usize::MAX);
    let validator = options.compile(&json!({"items": {"items": {"type": "string"}}})).unwrap();
    for result in results(&validator, &json!([[1], vec![1; 1000], [2], vec![""; 3000]])) {
        let Err(ValidationError::Invalid(invalid)) = result else { panic!("{result:?}") };
        assert!(invalid.is_truncated() && invalid.errors().len() > 10);
    }
}

#[test]
fn limits_inside_patterns_and_content_have_their_own_names() {
    let limit = |schema: Value, text: String| {
        let options = options(|limits| limits.evaluation_steps = u64::MAX).assert_content(true);
        limit_of(options.compile(&schema).unwrap().validate(&text.into()))
    };
    let choices = limit(json!({"pattern": "^(?<!b)(?:a|ab)*$"}), "a".repeat(2_200_000));
    assert_eq!(choices, Limit::BacktrackingChoices(1 << 21));
    let content = limit(json!({"contentMediaType": "application/json"}), format!("1e{}", "9".repeat(19)));
    assert!(matches!(content, Limit::Content(_)), "{content}");
}
