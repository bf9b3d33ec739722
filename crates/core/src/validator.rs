use std::cell::RefCell;
use std::fmt;
use std::sync::Arc;

use plumbline_json::{Document, Position, Scanner, SyntaxError};
use serde_json::Value;

use crate::budget::Stack;
use crate::evaluate::Evaluator;
use crate::instance::Instance;
use crate::json_ref::with_instance;
use crate::program::{Program, SchemaId};
use crate::trace::{Detail, Outcome, Recorder};
use crate::{Dialect, Evaluation, Invalid, JsonRef, Limit, ValidationError};

/// A compiled schema. It is immutable, cheap to clone, and can be shared among threads.
#[derive(Clone)]
pub struct Validator {
    program: Arc<Program>,
    dialect: Dialect,
}

impl Validator {
    pub(crate) fn new(program: Arc<Program>, dialect: Dialect) -> Self {
        Self { program, dialect }
    }

    pub(crate) fn into_program(self) -> Arc<Program> {
        self.program
    }

    /// The dialect that the schema was taken to have, from its `$schema` or else from the options.
    pub fn dialect(&self) -> &Dialect {
        &self.dialect
    }

    /// Whether a value is valid. It is `false` also when a limit leaves no verdict.
    pub fn is_valid(&self, value: &Value) -> bool {
        matches!(verdict(&self.program, value), Ok(true))
    }

    /// Whether JSON text is valid. It is `false` also when the text is malformed, or a limit leaves
    /// no verdict.
    ///
    /// This is the quickest way from bytes to a verdict: no `Value` is built.
    pub fn is_valid_json(&self, text: impl AsRef<[u8]>) -> bool {
        self.is_valid_bytes(text.as_ref())
    }

    fn is_valid_bytes(&self, text: &[u8]) -> bool {
        matches!(self.scan(text, |document| verdict(&self.program, document.root())), Ok(Ok(true)))
    }

    /// Whether JSON text is valid, for callers that need no errors but must not take the lack of a
    /// verdict for `false`. It is as quick as [`is_valid_json`](Self::is_valid_json).
    ///
    /// # Errors
    ///
    /// The text is malformed, or a limit leaves no verdict.
    pub fn decide_json(&self, text: impl AsRef<[u8]>) -> Result<bool, ValidationError> {
        self.decide_bytes(text.as_ref())
    }

    fn decide_bytes(&self, text: &[u8]) -> Result<bool, ValidationError> {
        Ok(self.scan(text, |document| verdict(&self.program, document.root()))??)
    }

    /// Validates a value.
    ///
    /// # Errors
    ///
    /// The value is invalid, or a limit leaves no verdict.
    pub fn validate(&self, value: &Value) -> Result<(), ValidationError> {
        verdict_with_errors(&self.program, value.into())
    }

    /// Validates JSON text. Numbers are exact, and errors have lines and columns.
    ///
    /// # Errors
    ///
    /// The text is invalid or malformed, or a limit leaves no verdict.
    pub fn validate_json(&self, text: impl AsRef<[u8]>) -> Result<(), ValidationError> {
        self.validate_bytes(text.as_ref())
    }

    fn validate_bytes(&self, text: &[u8]) -> Result<(), ValidationError> {
        self.scan(text, |document| self.validate_document(document))?
    }

    /// Validates a document that is already read, as from YAML. Errors have lines and columns.
    ///
    /// # Errors
    ///
    /// The document is invalid, or a limit leaves no verdict.
    pub fn validate_document(&self, document: &Document<'_>) -> Result<(), ValidationError> {
        verdict_with_errors(&self.program, document.into())
    }

    /// Evaluates a `&Value` or a `&Document` in full, for its annotations or for standard output.
    /// This is far slower than validating.
    ///
    /// # Errors
    ///
    /// A limit is reached.
    pub fn evaluate<'a>(&self, value: impl Into<JsonRef<'a>>) -> Result<Evaluation, Limit> {
        Evaluation::new(&self.program, &trace(&self.program, value.into(), Detail::Everything)?.0)
    }

    /// Scans text with this thread's scanner, whose buffers are warm.
    #[inline]
    fn scan<T>(&self, text: &[u8], read: impl Fn(&Document<'_>) -> T) -> Result<T, SyntaxError> {
        thread_local! {
            static SCANNER: RefCell<Scanner> = RefCell::default();
        }
        let scan = |scanner: &mut Scanner| {
            let document = scanner.scan(text, self.program.settings.scan)?;
            let result = read(&document);
            scanner.recycle(document);
            Ok(result)
        };
        // The scanner is busy if a custom keyword validates text of its own.
        let with_own = SCANNER.try_with(|scanner| scanner.try_borrow_mut().ok().map(|mut scanner| scan(&mut scanner)));
        with_own.ok().flatten().unwrap_or_else(|| scan(&mut Scanner::new()))
    }
}

impl fmt::Debug for Validator {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Validator").field("dialect", &self.dialect).finish_non_exhaustive()
    }
}

#[inline]
fn verdict(program: &Program, instance: impl Instance) -> Result<bool, Limit> {
    Stack::with_enough(&program.settings.limits, move |stack| {
        let mut evaluator = Evaluator::new(program, stack);
        let holds = evaluator.holds(SchemaId::ROOT, instance);
        evaluator.budget.vouch_for(holds)
    })
}

pub(crate) fn verdict_with_errors(program: &Arc<Program>, value: JsonRef<'_>) -> Result<(), ValidationError> {
    if with_instance!(value, |instance| verdict(program, instance))? {
        return Ok(());
    }
    let (outcome, is_truncated) = trace(program, value, Detail::Errors)?;
    if outcome.valid {
        // Only a custom keyword that changes its mind can get here.
        return Ok(());
    }
    Err(ValidationError::Invalid(Invalid::new(program, outcome, is_truncated)))
}

/// The trace of a value, and whether it stopped at the limit on errors.
fn trace(program: &Program, value: JsonRef<'_>, detail: Detail) -> Result<(Arc<Outcome>, bool), Limit> {
    Stack::with_enough(&program.settings.limits, |stack| {
        let mut evaluator = Evaluator::new(program, stack);
        let mut recorder = Recorder::new(program, detail).reading(value.source(), Position::START);
        let outcome = with_instance!(value, |instance| recorder.record(&mut evaluator, SchemaId::ROOT, instance));
        evaluator.budget.vouch_for((outcome, recorder.is_truncated))
    })
}
