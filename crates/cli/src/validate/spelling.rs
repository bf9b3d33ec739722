//! Help for YAML that does not mean what its author thinks: `yes`, `0644`, `!reference` and `{{ … }}`.

use std::cell::{OnceCell, RefCell};

use plumbline::{Error, ErrorKind};
use plumbline_input::{Hint, Hints, Part};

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
            // The key is at fault, however its value is read.
            _ if matches!(error.kind(), ErrorKind::UnknownProperty { .. }) => return None,
            Hint::OtherIn1_1(value) => format!("YAML 1.1 reads this as {value}; write `{value}`, or use `--yaml 1.1`"),
            Hint::StringIn1_2(text) => format!("YAML 1.1 does not read `{text}` as a string; put it in quotes"),
        })
    }
}
