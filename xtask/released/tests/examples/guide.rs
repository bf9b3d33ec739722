//! The examples of the `plumbline` crate's guide.

#[test]
fn errors() -> Result<(), plumbline::SchemaError> {
    use plumbline::ValidationError;

    let validator = plumbline::compile_json(r#"{"anyOf": [{"type": "null"}, {"items": {"type": "string"}}]}"#)?;
    match validator.validate_json("[7]") {
        Err(ValidationError::Invalid(invalid)) => {
            // One error for each mistake.
            assert_eq!(invalid.errors()[0].instance_location(), "/0");
            // Every keyword that failed, with the errors of each alternative under it.
            let tree = invalid.tree();
            assert_eq!((tree[0].keyword(), tree[0].causes().len()), ("anyOf", 2));
        }
        other => panic!("valid, malformed or undecided: {other:?}"),
    }
    Ok(())
}

#[test]
fn other_documents() -> Result<(), plumbline::SchemaError> {
    use plumbline::{Registry, RetrieveError};
    use serde_json::{Value, json};

    let mut registry = Registry::new();
    registry.insert("https://example.com/port.json", &json!({"type": "integer", "maximum": 65535}))?;

    let fetch = |uri: &str| -> Result<Value, RetrieveError> {
        match uri {
            "https://example.com/host.json" => Ok(json!({"type": "string"})),
            _ => Err("not one of ours".into()),
        }
    };

    let validator = plumbline::options().registry(registry).retriever(fetch).compile(&json!({
        "$id": "https://example.com/server.json",
        "properties": {"host": {"$ref": "host.json"}, "port": {"$ref": "port.json"}}
    }))?;
    assert!(!validator.is_valid(&json!({"host": "db", "port": 70000})));
    Ok(())
}

#[test]
fn asynchronous_retrieval() -> Result<(), plumbline::SchemaError> {
    use plumbline::{Registry, SchemaError, Validator};
    use serde_json::{Value, json};

    async fn download(_uri: &str) -> Value {
        json!({"type": "integer"})
    }

    async fn compile(schema: &Value) -> Result<Validator, SchemaError> {
        let mut registry = Registry::new();
        loop {
            match plumbline::options().registry(registry.clone()).compile(schema) {
                Err(error) if !error.missing_documents().is_empty() => {
                    for uri in error.missing_documents() {
                        registry.insert(uri, &download(uri).await)?;
                    }
                }
                result => return result,
            }
        }
    }
    let schema = json!({"$ref": "https://example.com/count.json"});
    let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    let std::task::Poll::Ready(validator) = std::pin::pin!(compile(&schema)).poll(&mut context) else { panic!() };
    assert!(!validator?.is_valid(&json!("seven")));
    Ok(())
}

#[test]
fn one_part_of_a_document() -> Result<(), plumbline::SchemaError> {
    use serde_json::json;

    let api = json!({"openapi": "3.1.0", "components": {"schemas": {
        "Pet": {"properties": {"tag": {"$ref": "#/components/schemas/Tag"}}},
        "Tag": {"type": "string"}
    }}});
    let pet = plumbline::options().subschema("/components/schemas/Pet").compile(&api)?;
    assert!(!pet.is_valid(&json!({"tag": 7})));
    Ok(())
}

#[test]
fn annotations() -> Result<(), Box<dyn std::error::Error>> {
    use serde_json::json;

    let validator = plumbline::compile(&json!({"properties": {"fax": {"deprecated": true}}}))?;
    let evaluation = validator.evaluate(&json!({"fax": "555-0100"}))?;
    let deprecated = evaluation.annotations().find(|unit| unit.keyword() == Some("deprecated"));
    assert_eq!(deprecated.map(|unit| unit.instance_location()), Some("/fax"));
    Ok(())
}

#[test]
fn keyword_in_one_closure() -> Result<(), plumbline::SchemaError> {
    use serde_json::json;

    let validator = plumbline::options()
        .keyword_fn("startsWith", |prefix, value| match (prefix.as_str(), value.as_str()) {
            (Some(prefix), Some(text)) if !text.starts_with(prefix) => Err(format!("must start with {prefix}")),
            _ => Ok(()),
        })
        .compile(&json!({"startsWith": "SKU-"}))?;

    let error = validator.validate(&json!("17")).unwrap_err();
    assert_eq!(error.errors()[0].message(), "must start with SKU-");
    Ok(())
}

#[test]
fn keyword_with_subschemas() -> Result<(), Box<dyn std::error::Error>> {
    use plumbline::{AssertionContext, Keyword, KeywordContext, Role, SchemaError};
    use serde_json::json;

    /// Applies a subschema to an array's last item, and annotates the array with that item's index.
    struct LastItem;

    impl Keyword for LastItem {
        fn compile(&self, context: &mut KeywordContext<'_>) -> Result<(), SchemaError> {
            let schema = context.subschema(context.value())?;
            context.assert(move |context: &mut AssertionContext<'_>| {
                if let Some(last) = context.instance().items().count().checked_sub(1) {
                    context.apply_to_items(|index, _| (index == last).then_some(schema));
                    context.annotate(last);
                }
            });
            Ok(())
        }

        // So that an `$id` or `$anchor` inside the value is found.
        fn role(&self) -> Role {
            Role::Subschemas
        }
    }

    let validator =
        plumbline::options().keyword("lastItem", LastItem).compile(&json!({"lastItem": {"const": "end"}}))?;

    let error = validator.validate(&json!(["start", "stop"])).unwrap_err();
    assert_eq!(error.errors()[0].instance_location(), "/1");
    assert_eq!(error.errors()[0].keyword_location(), "/lastItem/const");

    let evaluation = validator.evaluate(&json!(["start", "end"]))?;
    assert_eq!(evaluation.annotations().find_map(|unit| unit.annotation()), Some(&json!(1)));
    Ok(())
}

#[test]
fn formats() -> Result<(), plumbline::SchemaError> {
    use serde_json::json;

    let options = plumbline::options()
        .assert_formats(true)
        .refuse_unknown_formats(true)
        .formats(plumbline::formats::cidr())
        .format("even-length", |text| text.len() % 2 == 0);

    assert!(!options.compile(&json!({"format": "even-length"}))?.is_valid(&json!("odd")));
    assert!(options.compile(&json!({"format": "ipv4-cidr"}))?.is_valid(&json!("192.0.2.0/24")));
    assert!(options.compile(&json!({"format": "emial"})).is_err());
    Ok(())
}

#[test]
fn encodings_and_media_types() -> Result<(), plumbline::SchemaError> {
    use plumbline::{Encoding, MediaType};
    use serde_json::{Value, json};

    let reversed = Encoding::new("reversed", |text| Some(text.chars().rev().collect::<String>().into_bytes()));
    let words =
        MediaType::parsed("text/x-words", |bytes| Some(Value::from_iter(str::from_utf8(bytes).ok()?.split(' '))));

    let validator = plumbline::options().assert_content(true).encoding(reversed).media_type(words).compile(&json!({
        "contentEncoding": "reversed",
        "contentMediaType": "text/x-words",
        "contentSchema": {"contains": {"const": "oak"}}
    }))?;
    assert!(validator.is_valid(&json!("kao hsa")));
    assert!(!validator.is_valid(&json!("ash oak")));
    Ok(())
}

#[test]
fn dialects_and_vocabularies() -> Result<(), plumbline::SchemaError> {
    use plumbline::{Draft, Keyword, KeywordContext, Registry, SchemaError, Size, Vocabulary};
    use serde_json::json;

    struct NonEmpty;

    impl Keyword for NonEmpty {
        fn compile(&self, context: &mut KeywordContext<'_>) -> Result<(), SchemaError> {
            if context.value().as_bool().ok_or_else(|| context.error("expected a boolean"))? {
                context.check_size(Size::MinLength, 1);
                context.check_size(Size::MinItems, 1);
            }
            Ok(())
        }
    }

    let house = Vocabulary::new("https://example.com/vocab/house").keyword("nonEmpty", NonEmpty);

    // In code: draft 7 and one more vocabulary.
    let dialect = Draft::Draft7.dialect().extend("https://example.com/house-7").vocabulary(house.clone()).build();
    let schema = json!({"$schema": "https://example.com/house-7", "nonEmpty": true});
    assert!(!plumbline::options().dialect(dialect).compile(&schema)?.is_valid(&json!([])));

    // Or in a meta-schema, whose `$vocabulary` picks from those that the options know.
    let mut registry = Registry::new();
    registry.insert("https://example.com/house", &json!({
    "$schema": "https://json-schema.org/draft/2020-12/schema",
    "$vocabulary": {"https://json-schema.org/draft/2020-12/vocab/core": true, "https://example.com/vocab/house": true}
}))?;
    let schema = json!({"$schema": "https://example.com/house", "nonEmpty": true});
    assert!(!plumbline::options().vocabulary(house).registry(registry).compile(&schema)?.is_valid(&json!("")));
    Ok(())
}
