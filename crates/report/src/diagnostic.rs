use plumbline_core::json::Position;
use plumbline_core::{Error, Place, SchemaError, SchemaErrorKind};

use crate::escape::shortened;

/// One thing to say about a place in a file.
///
/// Its texts may hold anything: they are escaped when they are shown.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Diagnostic {
    pub(crate) severity: Severity,
    pub(crate) rule: Option<String>,
    pub(crate) message: String,
    pub(crate) place: Option<Place>,
    pub(crate) pointer: Option<String>,
    pub(crate) help: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
}

impl Diagnostic {
    /// An error, so far with no place.
    pub fn error(message: impl Into<String>) -> Self {
        let message = message.into();
        Self { severity: Severity::Error, rule: None, message, place: None, pointer: None, help: Vec::new() }
    }

    /// A warning, so far with no place.
    pub fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    /// What is wrong with a schema: one error, or one for each way that it breaks its meta-schema.
    /// Their places are in the error's [`source_text`](SchemaError::source_text).
    pub fn of_schema(error: &SchemaError) -> Vec<Self> {
        let whole = Self::error(error.kind().to_string()).place(error.place()).pointer(error.pointer());
        let diagnostics = match error.kind() {
            SchemaErrorKind::MetaSchema { errors, .. } if !errors.is_empty() => {
                // The schema that was checked may be only a part of its document.
                let root = error.pointer().strip_suffix(errors[0].instance_location()).unwrap_or_default();
                let rooted =
                    |error: &Error| Self::of_keyword(error).pointer(format!("{root}{}", error.instance_location()));
                errors.iter().map(rooted).collect()
            }
            SchemaErrorKind::Malformed(_) => vec![Self { pointer: None, ..whole }],
            _ => vec![whole],
        };
        diagnostics.into_iter().map(|diagnostic| diagnostic.rule("schema")).collect()
    }

    /// Sets the name of the rule that was broken.
    pub fn rule(self, rule: impl Into<String>) -> Self {
        Self { rule: Some(rule.into()), ..self }
    }

    /// Sets the place in the text.
    pub fn place(self, place: impl Into<Option<Place>>) -> Self {
        Self { place: place.into(), ..self }
    }

    /// Sets the JSON Pointer to the value.
    pub fn pointer(self, pointer: impl Into<String>) -> Self {
        Self { pointer: Some(pointer.into()), ..self }
    }

    /// Adds a line of advice.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    pub(crate) fn of_keyword(error: &Error) -> Self {
        let diagnostic = Self { help: error.hints(), ..Self::error(error.headline()) };
        diagnostic.rule(error.keyword()).place(error.place()).pointer(error.instance_location())
    }

    /// This diagnostic of a text that is itself found at `origin` in a file.
    pub(crate) fn within(mut self, origin: Position) -> Self {
        if let Some(place) = &mut self.place {
            place.start = place.start.within(origin);
        }
        self
    }

    pub(crate) fn rule_name(&self) -> &str {
        self.rule.as_deref().unwrap_or_default()
    }

    /// The pointer in words.
    pub(crate) fn location(&self) -> Option<String> {
        self.pointer.as_deref().map(|pointer| match pointer {
            "" => "at the root".to_owned(),
            _ => format!("at {}", shortened(pointer)),
        })
    }

    /// The message and its advice.
    pub(crate) fn advised(&self) -> String {
        self.help.iter().fold(self.message.clone(), |message, help| message + "; " + help)
    }

    /// The pointer, the message and its advice, for formats that have one field for them all.
    pub(crate) fn sentence(&self) -> String {
        self.location().map_or_else(|| self.advised(), |location| format!("{location}: {}", self.advised()))
    }
}
