use anyhow::{Result, bail, ensure};
use plumbline::json::{SyntaxError, SyntaxErrorKind};
use plumbline::{Error, ErrorKind, Limit, Options, Unit, ValidationError, Validator};
use serde_json::Value;

/// One schema, compiled in each way that must give the same results.
pub struct Ways {
    optimized: Validator,
    plain: Validator,
}

impl Ways {
    /// Compiles a schema. Streams will be read through windows of a few bytes, chosen by `seed`.
    pub fn compile(options: &Options, schema: &Value, seed: u64) -> Result<Self> {
        let window = |salt: u64| 1 + (seed / salt % 48) as usize;
        Ok(Self {
            optimized: options.clone().stream_window(window(1)).compile(schema)?,
            plain: options.clone().stream_window(window(7)).optimize(false).compile_json(schema.to_string())?,
        })
    }

    /// The verdict on a value and a text that spells it, if every way gives the same.
    pub fn verdict(&self, value: &Value, text: &str) -> Result<bool> {
        let valid = self.optimized.is_valid(value);
        for validator in [&self.optimized, &self.plain] {
            ensure!(validator.is_valid(value) == valid, "the plain schema's verdict differs");
            ensure!(validator.is_valid_json(text) == valid, "the verdict on text differs");
            let (result, evaluation) = (validator.validate(value), validator.evaluate(value)?);
            ensure!(result.is_ok() == valid, "the errors and the verdict differ");
            ensure!(evaluation.is_valid() == valid, "the evaluation and the verdict differ");
            // An evaluation skips nothing, where errors are sought only in what a verdict has failed.
            if let Err(ValidationError::Invalid(invalid)) = result
                && !invalid.is_truncated()
            {
                compare_errors(&invalid.tree(), evaluation.root())?;
            }
        }
        ensure!(self.check_text(text.as_bytes())?.is_ok() == valid, "the errors and the verdict on text differ");
        Ok(valid)
    }

    /// The result for any bytes, if it is the same in memory and streamed, optimised and plain.
    pub fn check_text(&self, text: &[u8]) -> Result<Result<(), ValidationError>> {
        let expected = self.optimized.validate_json(text);
        if let Err(ValidationError::Invalid(invalid)) = &expected {
            ensure!(!invalid.errors().is_empty() && !invalid.tree().is_empty(), "invalid, with no errors");
        }
        let others = [
            ("plain", self.plain.validate_json(text)),
            ("streamed", self.optimized.validate_reader(text)),
            ("plain and streamed", self.plain.validate_reader(text)),
        ];
        let description = describe(&expected);
        for (way, result) in others {
            if describe(&result) != description && !may_differ(&expected, &result) {
                bail!("{way}:\n{}\nin memory:\n{description}", describe(&result));
            }
        }
        Ok(expected)
    }
}

fn compare_errors(sought: &[Error], evaluated: Unit<'_>) -> Result<()> {
    let mut all = Vec::new();
    list_errors(evaluated, &mut all);
    // A large evaluation only points to what it has shown before.
    if all.iter().any(|error| matches!(error.kind(), ErrorKind::Repeated { .. })) {
        return Ok(());
    }
    let [sought, all] = [sought.iter().collect(), all].map(|errors: Vec<&Error>| {
        let mut locations: Vec<_> = errors.iter().map(|it| (it.instance_location(), it.keyword_location())).collect();
        locations.sort_unstable();
        locations
    });
    ensure!(sought == all, "the errors are {sought:?}, and those of the evaluation {all:?}");
    Ok(())
}

/// The errors under a unit, leaving out those that only cause another.
fn list_errors<'a>(unit: Unit<'a>, errors: &mut Vec<&'a Error>) {
    errors.extend(unit.errors());
    if !unit.is_valid() && unit.errors().is_empty() {
        unit.children().for_each(|child| list_errors(child, errors));
    }
}

fn may_differ(in_memory: &Result<(), ValidationError>, other: &Result<(), ValidationError>) -> bool {
    use ValidationError::{Invalid, Malformed, Undecided};
    let is_duplicate = |error: &SyntaxError| matches!(error.kind(), SyntaxErrorKind::DuplicateKey { .. });
    match (in_memory, other) {
        // Each way counts its own steps, so one may have to leave out errors that another keeps.
        (Err(Invalid(first)), Err(Invalid(second))) => first.is_truncated() || second.is_truncated(),
        // A stream cannot go back for the errors that it left out, once later members replace those it kept.
        (Ok(()) | Err(Invalid(_) | Malformed(_)), Err(Undecided(Limit::ReplacedErrors(_)))) => true,
        // Of two faults, memory names a bad encoding first, and a repeated key last. A stream names
        // the one that it can tell first.
        (Err(Malformed(first)), Err(Malformed(_) | Undecided(_))) if *first.kind() == SyntaxErrorKind::InvalidUtf8 => {
            true
        }
        (Err(Malformed(first)), Err(Malformed(second))) => {
            is_unnamed(first, second)
                || (is_duplicate(second) && (!is_duplicate(first) || first.position() < second.position()))
        }
        (Err(Undecided(_)), Err(Malformed(second))) => is_duplicate(second),
        _ => false,
    }
}

/// Whether a stream has found the same repeated key, and has not kept its text.
fn is_unnamed(in_memory: &SyntaxError, streamed: &SyntaxError) -> bool {
    use SyntaxErrorKind::DuplicateKey;
    let (DuplicateKey { first, .. }, DuplicateKey { key: None, first: theirs, .. }) =
        (in_memory.kind(), streamed.kind())
    else {
        return false;
    };
    (first, in_memory.position()) == (theirs, streamed.position())
}

/// All that a result says: each error, explained and not, with its locations and its place.
pub fn describe(result: &Result<(), ValidationError>) -> String {
    match result {
        Ok(()) => "valid".to_owned(),
        Err(ValidationError::Invalid(invalid)) => {
            let tree = invalid.tree();
            let line = |error: &Error| format!("{error} ({}, {:?})\n", error.keyword_location(), error.place());
            invalid.errors().iter().chain(&tree).map(line).collect()
        }
        Err(other) => other.to_string(),
    }
}
