//! A stream read through tiny windows has the results of the same text in memory.
//!
//! The input is a byte that picks a schema, and then JSON text.

#![no_main]

use std::sync::OnceLock;

use cases::Ways;
use fastrand::Rng;
use plumbline::{Draft, Limits};
use serde_json::json;

static SCHEMAS: [OnceLock<Ways>; 256] = [const { OnceLock::new() }; 256];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [choice, text @ ..] = input else { return };
    let ways = SCHEMAS[usize::from(*choice)].get_or_init(|| compile(*choice));
    if let Err(difference) = ways.check_text(text) {
        panic!("{difference}");
    }
});

/// The first choices are the meta-schemas, and the others are seeded schemas.
fn compile(choice: u8) -> Ways {
    let mut random = Rng::with_seed(choice.into());
    let index = usize::from(choice);
    let draft = Draft::ALL[index % Draft::ALL.len()];
    let schema =
        if index < 2 * Draft::ALL.len() { json!({"$ref": draft.uri()}) } else { cases::schema(&mut random, draft) };
    // A stream follows every alternative, so a low limit on steps would end it sooner than the others.
    let mut limits = fuzz::limits();
    limits.evaluation_steps = Limits::default().evaluation_steps;
    let options =
        plumbline::options().limits(limits).draft(draft).duplicate_keys(fuzz::duplicate_keys(choice % 2 == 1));
    Ways::compile(&options, &schema, random.u64(..)).expect("these schemas compile")
}
