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
    /// The name of the resource that the pointer leads into.
    pub(crate) resource: Option<String>,
    pub(crate) help: Vec<String>,
    /// More help, from the [`Subject`](crate::Subject). The `message` of JSON leaves it out.
    pub(crate) advice: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
}

impl Severity {
    /// As GitHub, SARIF and the terminal all spell it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

impl Diagnostic {
    /// An error, so far with no place.
    pub fn error(message: impl Into<String>) -> Self {
        let (message, help, advice) = (message.into(), Vec::new(), Vec::new());
        Self {
            severity: Severity::Error,
            rule: None,
            message,
            place: None,
            pointer: None,
            resource: None,
            help,
            advice,
        }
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
        let at = self.pointer.as_deref().map(|pointer| match pointer {
            "" => "at the root".to_owned(),
            _ => format!("at {}", shortened(pointer)),
        });
        let within = self.resource.as_deref().map(|resource| format!("in {}", shortened(resource)));
        at.into_iter().chain(within).reduce(|at, within| format!("{at} {within}"))
    }

    pub(crate) fn all_help(&self) -> impl Iterator<Item = &String> {
        self.help.iter().chain(&self.advice)
    }

    /// The message and its own help.
    pub(crate) fn hinted(&self) -> String {
        joined(self.message.clone(), &self.help)
    }

    /// The pointer and then a message.
    pub(crate) fn located(&self, message: String) -> String {
        self.location().map(|location| format!("{location}: {message}")).unwrap_or(message)
    }

    /// The pointer, the message and all help, for formats that have one field for them all.
    pub(crate) fn sentence(&self) -> String {
        self.located(joined(self.hinted(), &self.advice))
    }
}

/// A message and lines of help, as one line.
pub(crate) fn joined(message: String, help: &[String]) -> String {
    help.iter().fold(message, |message, help| message + "; " + help)
}
