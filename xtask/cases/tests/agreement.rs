//! Every way of validating gives the same result, and an invalid document always has an error.

use cases::{Ways, damage, schema, spell, value};
use fastrand::Rng;
use plumbline::json::DuplicateKeys;
use plumbline::{Draft, ValidationError};

#[test]
fn on_generated_schemas_and_documents() {
    let mut verdicts = [0, 0];
    for (seed, draft) in (0..600).zip(Draft::ALL.iter().cycle()) {
        let random = &mut Rng::with_seed(seed);
        let schema = schema(random, *draft);
        let ways =
            Ways::compile(&plumbline::options(), &schema, seed).unwrap_or_else(|error| panic!("{schema}\n{error}"));
        for _ in 0..12 {
            let value = value(random, 3);
            let text = spell(random, &value);
            let valid = ways.verdict(&value, &text).unwrap_or_else(|error| panic!("{schema}\n{text}\n{error}"));
            verdicts[usize::from(valid)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 1500), "the cases are lopsided: {verdicts:?}");
}

#[test]
fn on_damaged_text() {
    let mut malformed = 0;
    for seed in 0..400 {
        let random = &mut Rng::with_seed(seed);
        let policy = if seed % 2 == 0 { DuplicateKeys::Refuse } else { DuplicateKeys::LastWins };
        let schema = schema(random, Draft::Draft2020);
        let ways = Ways::compile(&plumbline::options().duplicate_keys(policy), &schema, seed).unwrap();
        for _ in 0..20 {
            let value = value(random, 3);
            let text = spell(random, &value);
            let text = damage(random, &text);
            let result = ways.check_text(&text);
            let result = result.unwrap_or_else(|error| panic!("{schema}\n{}\n{error}", text.escape_ascii()));
            malformed += usize::from(matches!(result, Err(ValidationError::Malformed(_))));
        }
    }
    assert!((2000..7500).contains(&malformed), "the cases are lopsided: {malformed}");
}
