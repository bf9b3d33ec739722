//! The macro as users call it. `xtask/generated` compares its verdicts with the evaluator's on many more schemas.

#![forbid(unsafe_code)]
#![deny(missing_docs, unused, unused_qualifications, unused_results, clippy::pedantic, clippy::nursery)]

use std::thread;

use plumbline::{Draft, Limit, ValidationError};
use plumbline_macros::validator;
use serde_json::{Value, json};

/// Its functions are public too.
#[validator(path = "tests/schemas/order.json")]
#[derive(Debug)]
pub struct Order;

#[test]
fn results_are_the_ordinary_validators() {
    let ordinary = plumbline::compile_json(include_str!("schemas/order.json")).unwrap();
    for text in [r#"{"item": "tea", "quantity": 2.0}"#, r#"{"itm": "", "quantity": 0}"#, r#"{"a": 1, "a": 1}"#, "{", ""]
    {
        assert_eq!(Order::is_valid_json(text), ordinary.is_valid_json(text), "{text}");
        assert_eq!(format!("{:?}", Order::validate_json(text)), format!("{:?}", ordinary.validate_json(text)));
    }
    let error = Order::validate(&json!({"item": "tea"})).unwrap_err();
    assert_eq!(error.to_string(), ordinary.validate(&json!({"item": "tea"})).unwrap_err().to_string());
    assert!(Order::validate(&json!({"item": "tea", "quantity": 1})).is_ok());
}

#[test]
fn arguments_set_the_options() {
    #[validator(path = "tests/schemas/order.json", formats = true)]
    struct Dated;
    #[validator(path = "tests/schemas/order.json", draft = "7", formats = false)]
    struct Undated;
    #[validator(path = "tests/schemas/integer.json", draft = "4")]
    struct Spelt;
    #[validator(path = "tests/schemas/content.json", content = true)]
    struct Content;

    let order = json!({"item": "tea", "quantity": 1, "placed": "today"});
    assert!(Order::is_valid(&order) && Undated::is_valid(&order) && !Dated::is_valid(&order));
    assert!(Spelt::is_valid_json("1") && !Spelt::is_valid_json("1.0") && !Spelt::is_valid(&json!(1.0)));
    assert_eq!(Draft::of(Spelt::validator()), Some(Draft::Draft4));
    assert!(Content::is_valid(&json!("[]")) && !Content::is_valid(&json!("[")));
}

#[test]
fn references_lead_to_files_and_errors_do_not_tell_where_those_were() {
    #[validator(path = "tests/schemas/invoice.json")]
    struct Invoice;
    #[validator(path = "tests/schemas/vendor/published.json", map("https://example.org/v1/" = "tests/schemas"))]
    struct Published;

    assert!(Invoice::is_valid(&json!({"id": "A"})));
    let error = Invoice::validate(&json!({"id": "a"})).unwrap_err();
    assert_eq!(error.errors()[0].absolute_keyword_location(), "json-schema:///common/id.json#/pattern");

    assert!(Published::is_valid(&json!({"id": "A", "order": {"item": "tea", "quantity": 1}})));
    assert!(!Published::is_valid(&json!({"id": "a"})) && !Published::is_valid(&json!({"order": {}})));
}

#[test]
fn a_reference_may_climb_out_of_its_folder_and_back() {
    #[validator(path = "tests/schemas/common/climbs.json")]
    struct Climbs;

    assert!(Climbs::is_valid(&json!(["A", 1])) && !Climbs::is_valid(&json!([1, 1])));
    let error = Climbs::validate(&json!(["a"])).unwrap_err();
    assert_eq!(error.errors()[0].absolute_keyword_location(), "json-schema:///common/id.json#/pattern");
}

#[test]
fn a_reference_leads_to_the_file_beside_whatever_the_id() {
    #[validator(path = "tests/schemas/relative_id.json")]
    struct Relative;
    #[validator(path = "tests/schemas/rooted_id.json")]
    struct Rooted;
    #[validator(path = "tests/schemas/vendor/in_full.json", map("https://example.org/v1/" = "tests/schemas"))]
    struct InFull;

    assert!(Relative::is_valid_json("1") && !Relative::is_valid_json("null"));
    assert!(Rooted::is_valid_json("1") && !Rooted::is_valid_json("null"));
    assert!(InFull::is_valid(&json!({"id": "A"})) && !InFull::is_valid(&json!({"id": "a"})));
}

#[test]
fn odd_names_and_extreme_limits_keep_their_meaning() {
    #[validator(path = "tests/schemas/edges.json")]
    struct Edges;

    let schema: Value = serde_json::from_str(include_str!("schemas/edges.json")).unwrap();
    let names = schema["properties"]["names"]["properties"].as_object().unwrap();
    let mut documents = Vec::new();
    for (name, other) in names.keys().flat_map(|name| names.keys().map(move |other| (name, other))) {
        documents.extend([json!({"names": {name: other}}), json!({"names": {format!("{name}{other}"): name}})]);
    }
    for long in [199, 200].map(|len| "x".repeat(len)) {
        documents.extend([json!({"long": {&long: "short"}}), json!({"long": {"x".repeat(200): long}})]);
    }
    let numbers = [json!(i64::MIN), json!(-1e19), json!(2), json!(3), json!(i64::MAX), json!(u64::MAX)];
    for (position, number) in (0..4).flat_map(|position| numbers.iter().map(move |number| (position, number))) {
        let mut items = vec![&Value::Null; position];
        items.push(number);
        documents.push(json!({"bounds": items}));
    }
    documents.extend(["a", "😀", "ab", "😀😀😀", "abcd", "😀a"].map(|text| json!({"lengths": [text]})));
    documents.extend([json!(1), json!(1.0), json!("1"), json!(2)].map(|tag| json!({"tagged": [{"v": tag, "x": ""}]})));

    let ordinary = plumbline::options().optimize(false).compile(&schema).unwrap();
    for document in &documents {
        let expected = ordinary.is_valid(document);
        assert_eq!(
            [Edges::is_valid(document), Edges::is_valid_json(document.to_string())],
            [expected; 2],
            "{document}"
        );
    }
    assert!(documents.iter().filter(|document| Edges::is_valid(document)).count() > 30);
}

fn nested(depth: usize, innermost: Value) -> Value {
    (0..depth).fold(innermost, |inner, _| Value::Array(vec![inner]))
}

#[validator(path = "tests/schemas/nested.json")]
struct Nested;

#[test]
fn a_deep_value_does_not_overflow_a_small_stack() {
    let check = || {
        // Dropping these would overflow it.
        let [valid, invalid, too_deep] = [(5_000, json!([])), (5_000, json!(1)), (2_000_000, json!([]))]
            .map(|(depth, innermost)| std::mem::ManuallyDrop::new(nested(depth, innermost)));
        assert!(Nested::is_valid(&valid) && !Nested::is_valid(&invalid) && !Nested::is_valid(&too_deep));
        assert!(matches!(Nested::validate(&too_deep), Err(ValidationError::Undecided(Limit::Stack(_)))));
    };
    thread::Builder::new().stack_size(512 << 10).spawn(check).unwrap().join().unwrap();
    assert!(!Nested::is_valid_json("[".repeat(2000) + &"]".repeat(2000)));
}

#[test]
fn the_schema_is_not_compiled_deep_in_the_stack() {
    // Each is compiled once, and one of them is first needed when little of the stack is left.
    macro_rules! at_depths {
        ($($depth:literal)*) => {$({
            #[validator(path = "tests/schemas/groups.json")]
            struct Groups;

            let value = nested($depth, json!("aab"));
            let small = thread::Builder::new().stack_size(256 << 10);
            assert!(thread::scope(|scope| small.spawn_scoped(scope, || Groups::is_valid(&value)).unwrap().join().unwrap()));
        })*};
    }
    at_depths!(800 900 1000 1100 1200 1300 1400 1500);
}

#[test]
fn nested_alternatives_do_not_take_exponential_time() {
    #[validator(path = "tests/schemas/alternatives.json")]
    struct Alternatives;

    for (innermost, is_valid) in [(json!([]), true), (json!(1), false)] {
        let value = nested(100, innermost);
        assert_eq!([Alternatives::is_valid(&value), Alternatives::is_valid_json(value.to_string())], [is_valid; 2]);
    }
}

#[test]
fn a_limit_under_not_never_gives_valid() {
    #[validator(path = "tests/schemas/backtracking.json")]
    struct Backtracking;

    assert!(Backtracking::is_valid(&json!("c")));
    let value = json!("a".repeat(40) + "b" + &"a".repeat(41));
    assert!(!Backtracking::is_valid(&value) && !Backtracking::is_valid_json(value.to_string()));
    assert!(matches!(Backtracking::validate(&value), Err(ValidationError::Undecided(Limit::BacktrackingSteps(_)))));
}

#[test]
fn a_huge_schema_gets_a_bounded_amount_of_code() {
    let object = |member: &Value| {
        let members = (0..300).map(|name| (name.to_string(), member.clone()));
        json!({"properties": members.collect::<serde_json::Map<_, _>>()})
    };
    let validator = plumbline::compile(&object(&object(&json!({"type": "string"})))).unwrap();
    let [tests, delegated] = plumbline::generated::Outline::of(&validator).size();
    assert!(tests < 30_000 && delegated > 200, "{tests} tests and {delegated} delegated checks");
}
