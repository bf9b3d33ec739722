//! What a custom keyword can do while it evaluates a value.

use plumbline::{
    AssertionContext, Keyword, KeywordContext, Limit, Limits, Options, SchemaError, Segment, ValidationError,
};
use serde_json::json;

struct Custom(fn(&mut AssertionContext<'_>));

impl Keyword for Custom {
    fn compile(&self, context: &mut KeywordContext<'_>) -> Result<(), SchemaError> {
        context.assert(self.0);
        Ok(())
    }
}

fn options(assertion: fn(&mut AssertionContext<'_>)) -> Options {
    plumbline::options().keyword("custom", Custom(assertion))
}

#[test]
fn an_error_below_the_value_is_at_the_deepest_part_that_exists() {
    let options = options(|context| {
        context.fail_at(&[Segment::Member("a/b"), Segment::Item(1)], "item");
        context.fail_at(&[Segment::Member("a/b"), Segment::Item(2), Segment::Member("c")], "array");
        context.fail_at(&[Segment::Item(0)], "object");
    });
    let validator = options.compile(&json!({"items": {"type": "object", "custom": true}})).unwrap();
    let Err(ValidationError::Invalid(invalid)) = validator.validate_json("[{\n\"a/b\": [0,\n1]}]") else { panic!() };
    let mut found = Vec::new();
    for error in invalid.errors() {
        assert_eq!(error.keyword_location(), "/items/custom");
        found.push(format!("{} {} {}", error.place().unwrap().start.line, error.instance_location(), error.message()));
    }
    found.sort();
    assert_eq!(found, ["1 /0 object", "2 /0/a~1b array", "3 /0/a~1b/1 item"]);

    let evaluation = validator.evaluate(&json!([{"a/b": [0, 1]}])).unwrap();
    let (mut units, mut found) = (vec![evaluation.root()], Vec::new());
    while let Some(unit) = units.pop() {
        found.extend(unit.errors().iter().map(|_| (unit.keyword_location(), unit.instance_location())));
        assert!(!unit.is_valid() || unit.instance_location() == "/0" && unit.keyword() == Some("type"));
        units.extend(unit.children());
    }
    found.sort();
    assert_eq!(found, ["/0", "/0/a~1b", "/0/a~1b/1"].map(|location| ("/items/custom", location)));
}

#[test]
fn a_keyword_knows_whether_values_are_masked() {
    for masks in [false, true] {
        let options = options(|context| _ = context.masks_values().then(|| context.fail("masked")));
        let validator = options.mask_values(masks).compile(&json!({"custom": true})).unwrap();
        assert_eq!(validator.is_valid(&json!(1)), !masks);
    }
}

#[test]
fn steps_are_counted_over_the_whole_document() {
    let mut limits = Limits::default();
    limits.expression_steps = 20;
    let options = options(|context| _ = context.spend(10)).limits(limits);
    let validator = options.compile(&json!({"items": {"not": {"not": {"custom": true}}}})).unwrap();
    assert!(validator.validate_json("[1, 2]").is_ok());
    let result = validator.validate_json("[1, 2, 3]");
    assert!(matches!(result, Err(ValidationError::Undecided(Limit::ExpressionSteps(20)))), "{result:?}");
}

#[test]
fn a_keyword_that_gives_up_leaves_no_verdict() {
    let options = options(|context| context.give_up(Limit::Unsupported("too hard".into())));
    let result = options.compile(&json!({"not": {"custom": true}})).unwrap().validate_json("1");
    assert!(matches!(result, Err(ValidationError::Undecided(limit)) if limit.to_string() == "too hard"));
}
