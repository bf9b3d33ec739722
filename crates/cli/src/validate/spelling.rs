//! Help for YAML that does not mean what its author thinks: `yes`, `0644`, `!reference` and `{{ … }}`.

use std::cell::{OnceCell, RefCell};

use plumbline::json::Document;
use plumbline::{Error, ErrorKind, JsonRef, JsonType};
use plumbline_input::{Hint, Hints, Part};
use serde_json::Value;

/// How the values of a document were written. The text is read again for that, but only once an error asks.
pub(super) struct Spelling<'a> {
    part: Option<&'a Part<'a>>,
    hints: OnceCell<Option<RefCell<Hints<'a>>>>,
}

impl<'a> Spelling<'a> {
    pub(super) fn of(part: Option<&'a Part<'a>>) -> Self {
        Self { part, hints: OnceCell::new() }
    }

    pub(super) fn help(&self, error: &Error) -> Option<String> {
        let hints = self.hints.get_or_init(|| self.part?.hints().map(RefCell::new)).as_ref()?;
        let hint = hints.borrow_mut().at(error.instance_location())?;
        Some(match hint {
            Hint::Tagged(tag) => {
                format!("the tag `{tag}` was dropped; to leave tagged values unchecked, use `--yaml-tags unchecked`")
            }
            Hint::Template => {
                "this is a template's `{{ … }}`; render the file first, or put the value in quotes".into()
            }
            Hint::OtherIn1_1(json) if may_be_mended_by(error, &json) => {
                format!("YAML 1.1 reads this as {json}; write `{json}`, or use `--yaml 1.1`")
            }
            Hint::StringIn1_2(text) if may_be_mended_by(error, &Value::from(&*text).to_string()) => {
                format!("YAML 1.1 reads `{text}` as a string only if it is in quotes")
            }
            Hint::NumberIn1_2 if may_be_mended_by(error, "1") => {
                "YAML 1.1 reads this as a string; it writes numbers like `1000`, `0.001` and `1.0e-3`".into()
            }
            _ => return None,
        })
    }
}

/// Whether the error might be gone if its value were this one.
fn may_be_mended_by(error: &Error, json: &str) -> bool {
    let Ok(value) = Document::parse(json.as_bytes()) else { return false };
    let json_type = JsonRef::from(value.root()).json_type();
    match error.kind() {
        ErrorKind::Type { expected, .. } => {
            expected.contains(json_type) || json_type == JsonType::Number && expected.contains(JsonType::Integer)
        }
        ErrorKind::Const { expected, .. } => expected.to_string() == json,
        ErrorKind::Enum { allowed, .. } => allowed.iter().any(|value| value.to_string() == json),
        ErrorKind::Bound { .. } | ErrorKind::MultipleOf { .. } => json_type == JsonType::Number,
        ErrorKind::AnyOf | ErrorKind::OneOfNone => {
            error.causes().iter().flatten().any(|cause| may_be_mended_by(cause, json))
        }
        _ => false,
    }
}
