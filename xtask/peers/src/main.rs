//! The tasks that link other validators. `cargo xtask` builds and runs this.

mod bench;
mod differential;
#[allow(dead_code)]
#[path = "../../src/store_layout.rs"]
mod store_layout;

use clap::Parser;
use serde_json::Value;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Measure speed beside the `jsonschema` crate and boon
    Bench(bench::Arguments),
    /// Measure generated validators, and their builds, beside those of the `jsonschema` crate's macro
    BenchMacros(bench::macros::Arguments),
    /// Compare every way of validating, and other implementations, on generated cases
    Differential(differential::Arguments),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(arguments) => bench::run(&arguments),
        Task::BenchMacros(arguments) => bench::macros::run(&arguments),
        Task::Differential(arguments) => differential::run(&arguments),
    }
}

/// A schema that boon has compiled.
struct Boon(boon::Schemas, boon::SchemaIndex);

impl Boon {
    fn compile(mut compiler: boon::Compiler, schema: &Value) -> Option<Self> {
        const URI: &str = "https://example.com/measured.json";
        let mut schemas = boon::Schemas::new();
        compiler.add_resource(URI, schema.clone()).ok()?;
        let index = compiler.compile(URI, &mut schemas).ok()?;
        Some(Self(schemas, index))
    }

    fn is_valid(&self, value: &Value) -> bool {
        self.0.validate(value, self.1).is_ok()
    }
}
