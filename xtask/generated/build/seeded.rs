//! Seeded schemas and documents, with the evaluator's verdicts.

use anyhow::Result;
use fastrand::Rng;
use plumbline::Draft;
use serde_json::{Map, Value, json};

use crate::Case;

const DOCUMENTS: usize = 60;

pub(crate) fn small(count: u64) -> Result<Vec<Case>> {
    let of_seed = |(seed, draft): (u64, &Draft)| {
        let random = &mut Rng::with_seed(seed);
        let schema = cases::schema(random, *draft);
        case(format!("seed {seed}"), &schema, DOCUMENTS, random, |random| cases::value(random, 3))
    };
    (0..count).zip(Draft::ALL.iter().cycle()).map(of_seed).collect()
}

/// Schemas that get code only in part: one of `count` small ones, and some with a keyword that is too wide.
pub(crate) fn oversized(count: u64) -> Result<Vec<Case>> {
    const WIDE: usize = 1500;
    let random = &mut Rng::with_seed(count);
    let part = |number: u64| {
        let mut schema = cases::schema(random, Draft::Draft7);
        schema["$id"] = format!("https://example.com/{number}").into();
        // Beside a `$ref`, the id would be ignored.
        schema.as_object_mut().map(|keywords| keywords.remove("$ref"));
        (number.to_string(), schema)
    };
    let parts = json!({"$schema": Draft::Draft7.uri(), "properties": Map::from_iter((0..count).map(part))});
    let document = |random: &mut Rng| json!({random.u64(..count.max(1)).to_string(): cases::value(random, 3)});
    let mut all = vec![case("many parts".to_owned(), &parts, DOCUMENTS * count as usize / 4, random, document)?];

    let each = |schema: fn(usize) -> Value| Vec::from_iter((0..WIDE).map(schema));
    let names = Map::from_iter((0..WIDE).map(|number| (number.to_string(), json!({"maximum": number}))));
    let wide = [
        ("properties", names.into()),
        ("propertyNames", json!({"enum": each(|number| number.to_string().into())})),
        ("oneOf", each(|number| json!({"required": [number.to_string()]})).into()),
        ("allOf", each(|number| json!({"not": {"required": [number.to_string()]}})).into()),
    ];
    for (keyword, value) in wide {
        let document = |random: &mut Rng| json!({random.usize(..2 * WIDE).to_string(): random.usize(..2 * WIDE)});
        all.push(case(format!("wide {keyword}"), &json!({keyword: value}), DOCUMENTS, random, document)?);
    }
    Ok(all)
}

fn case(
    name: String,
    schema: &Value,
    count: usize,
    random: &mut Rng,
    value: impl Fn(&mut Rng) -> Value,
) -> Result<Case> {
    let validator = plumbline::compile(schema)?;
    let document = |_| {
        let value = value(random);
        (cases::spell(random, &value), validator.is_valid(&value))
    };
    Ok(Case {
        name,
        schema: schema.to_string(),
        arguments: String::new(),
        documents: (0..count).map(document).collect(),
    })
}
