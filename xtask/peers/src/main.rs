//! The tasks that link other validators. `cargo xtask` builds and runs this.

mod bench;
mod differential;

use clap::Parser;
use serde_json::Value;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Measure speed beside the `jsonschema` crate and boon
    Bench(bench::Arguments),
    /// Compare every way of validating, and other implementations, on generated cases
    Differential(differential::Arguments),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(arguments) => bench::run(&arguments),
        Task::Differential(arguments) => differential::run(&arguments),
    }
}

/// Boon's verdicts, if it compiles the schema. It cannot switch formats off before 2019-09.
fn boon(schema: &Value) -> Option<impl Fn(&Value) -> bool + use<>> {
    const URI: &str = "https://example.com/measured.json";
    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    compiler.add_resource(URI, schema.clone()).ok()?;
    let index = compiler.compile(URI, &mut schemas).ok()?;
    Some(move |value: &Value| schemas.validate(value, index).is_ok())
}
