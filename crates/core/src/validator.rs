use std::cell::Cell;
use std::fmt;
use std::io::Read;
use std::sync::Arc;

use plumbline_json::{Document, Locator, Scanner, SyntaxError};
use serde_json::Value;

use crate::budget::Stack;
use crate::evaluate::Evaluator;
use crate::instance::Instance;
use crate::json_ref::with_instance;
use crate::program::{Program, SchemaId};
use crate::trace::{Detail, Recorder, Trace};
use crate::{Dialect, Evaluation, Invalid, JsonRef, Limit, ValidationError, defaults, stream};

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
        matches!(verdict(&self.program, value, 0), Ok(true))
    }

    /// Whether JSON text is valid. It is `false` also when the text is malformed, or a limit leaves
    /// no verdict.
    ///
    /// This is the quickest way from bytes to a verdict: no `Value` is built.
    pub fn is_valid_json(&self, text: impl AsRef<[u8]>) -> bool {
        matches!(self.decide_bytes(text.as_ref()), Ok(true))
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
        Ok(self.scan(text, |document| verdict(&self.program, document.root(), text.len()))??)
    }

    /// Validates a value.
    ///
    /// # Errors
    ///
    /// The value is invalid, or a limit leaves no verdict.
    pub fn validate(&self, value: &Value) -> Result<(), ValidationError> {
        validate(&self.program, "", value)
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

    /// Validates JSON text of any size in bounded memory, with the results of
    /// [`validate_json`](Self::validate_json). The reader needs no buffer of its own.
    ///
    /// Memory grows only by 22 bytes for each key of a huge object and each item under
    /// `uniqueItems`, and for a value that must be [held whole](crate::Limits::held_bytes).
    ///
    /// # Errors
    ///
    /// The text is invalid or malformed, the reader fails, or a limit leaves no verdict.
    pub fn validate_reader(&self, mut reader: impl Read) -> Result<(), ValidationError> {
        stream::validate(&self.program, &mut reader)
    }

    /// Validates a document that is already read, as from YAML. Errors have lines and columns.
    ///
    /// # Errors
    ///
    /// The document is invalid, or a limit leaves no verdict.
    pub fn validate_document(&self, document: &Document<'_>) -> Result<(), ValidationError> {
        validate(&self.program, document.source(), document.root())
    }

    /// Evaluates a `&Value` or a `&Document` in full, for its annotations or for standard output.
    /// This is far slower than validating.
    ///
    /// # Errors
    ///
    /// A limit is reached.
    pub fn evaluate<'a>(&self, value: impl Into<JsonRef<'a>>) -> Result<Evaluation, Limit> {
        let value = value.into();
        let (program, text) = (&self.program, value.source());
        let mut evaluator = evaluator_for(program, text.len());
        Evaluation::new(&with_instance!(value, |root| trace(&mut evaluator, program, Detail::Everything, text, root))?)
    }

    /// Adds the members that a value lacks and that have a `default` under `properties`.
    ///
    /// Defaults come from the subschemas that apply to the value as it was given: through `$ref`
    /// and `allOf`, the `then` or `else` that its `if` picks, and the alternative of `anyOf` or
    /// `oneOf` that it first satisfies. Of two defaults for one member, the outer wins. A default is
    /// added as it is written, and is neither validated nor filled in turn.
    ///
    /// # Errors
    ///
    /// A limit is reached. The value is then unchanged.
    pub fn fill_defaults(&self, value: &mut Value) -> Result<(), Limit> {
        defaults::fill_value(&self.program, value)
    }

    /// A copy of a document with its [defaults filled](Self::fill_defaults). Numbers stay exact and
    /// values keep their places. What is added takes the place of its object.
    ///
    /// # Errors
    ///
    /// A limit is reached.
    pub fn with_defaults<'a>(&self, document: &'a Document<'_>) -> Result<Document<'a>, Limit> {
        defaults::fill_document(&self.program, document)
    }

    /// Scans text with this thread's scanner, whose buffers are warm.
    #[inline(always)]
    fn scan<T>(&self, text: &[u8], read: impl FnOnce(&Document<'_>) -> T) -> Result<T, SyntaxError> {
        thread_local! {
            static SPARE: Cell<Option<Box<Scanner>>> = const { Cell::new(None) };
        }
        // There is none if a custom keyword validates text of its own, or the thread is ending.
        let mut scanner = SPARE.try_with(Cell::take).ok().flatten().unwrap_or_else(new_scanner);
        let result = scanner.read(text, self.program.settings.scan, read);
        let _ = SPARE.try_with(|spare| spare.set(Some(scanner)));
        result
    }
}

#[cold]
#[inline(never)]
fn new_scanner() -> Box<Scanner> {
    Box::default()
}

impl fmt::Debug for Validator {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Validator").field("dialect", &self.dialect).finish_non_exhaustive()
    }
}

#[inline(always)]
fn verdict(program: &Program, instance: impl Instance, text_len: usize) -> Result<bool, Limit> {
    evaluator_for(program, text_len).attempt(move |evaluator| evaluator.holds(SchemaId::ROOT, instance))
}

/// `text` is that of the document, or empty.
pub(crate) fn validate(program: &Arc<Program>, text: &str, root: impl Instance) -> Result<(), ValidationError> {
    let mut evaluator = evaluator_for(program, text.len());
    if evaluator.attempt(move |evaluator| evaluator.holds(SchemaId::ROOT, root))? {
        return Ok(());
    }
    let trace = trace(&mut evaluator, program, Detail::Errors, text, root)?;
    // Only a custom keyword that changes its mind can make it valid.
    if trace.root().outcome.valid { Ok(()) } else { Err(ValidationError::Invalid(Invalid::new(trace))) }
}

#[inline(always)]
fn trace(
    evaluator: &mut Evaluator<'_>,
    program: &Arc<Program>,
    detail: Detail,
    text: &str,
    root: impl Instance,
) -> Result<Arc<Trace>, Limit> {
    evaluator.attempt(move |evaluator| {
        let locator = (!text.is_empty()).then(|| Locator::new(text.as_bytes()));
        Recorder::new(program, detail, locator).trace(evaluator, SchemaId::ROOT, root)
    })
}

#[inline(always)]
fn evaluator_for(program: &Program, text_len: usize) -> Evaluator<'_> {
    let mut evaluator = Evaluator::new(program, Stack::borrowed());
    evaluator.budget.allow_for_text(text_len);
    evaluator
}
