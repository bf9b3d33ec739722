use std::cell::Cell;
use std::fmt;
use std::io::Read;
use std::sync::Arc;

use plumbline_json::{Document, Locator, Node, ScanOptions, Scanner, SyntaxError};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::budget::Stack;
use crate::dialect::Dialect;
use crate::evaluate::Evaluator;
use crate::graph::{Graph, Schema};
use crate::invalid::{Invalid, ValidationError};
use crate::limits::Limit;
use crate::output::Evaluation;
use crate::program::Program;
use crate::schema_id::SchemaId;
use crate::trace::{Detail, Recorder, Trace};
use crate::value::{Foreign, InPlace, Instance, JsonRef, Uncertain, with_instance};
use crate::{defaults, stream};

/// A compiled schema. It is immutable, cheap to clone, and can be shared among threads.
#[derive(Clone)]
pub struct Validator {
    graph: Graph,
    root: SchemaId,
}

impl Schema<'_> {
    /// A validator that starts at this subschema. Nothing is compiled again.
    pub fn validator(self) -> Validator {
        Validator::new(self.graph.clone(), self.id)
    }
}

impl Validator {
    pub(crate) fn new(graph: Graph, root: SchemaId) -> Self {
        Self { graph, root }
    }

    /// The schema, as a node of a [graph](crate::graph) that tells what it demands and leads to its subschemas.
    pub fn schema(&self) -> Schema<'_> {
        Schema { graph: &self.graph, id: self.root }
    }

    /// The dialect that the schema was taken to have, from its `$schema` or else from the options.
    pub fn dialect(&self) -> &Dialect {
        self.schema().dialect()
    }

    /// Whether a value is valid. It is `false` also when a limit leaves no verdict.
    pub fn is_valid(&self, value: &Value) -> bool {
        matches!(self.verdict(value, 0), Ok(true))
    }

    /// Whether a value is valid, for callers that need no errors but must not take the lack of a
    /// verdict for `false`.
    ///
    /// # Errors
    ///
    /// A limit leaves no verdict.
    pub fn decide(&self, value: &Value) -> Result<bool, Limit> {
        self.verdict(value, 0)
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

    /// As [`decide`](Self::decide), for a document that has no [unknown](Node::is_unknown) value.
    #[doc(hidden)]
    pub fn decide_document(&self, document: &Document<'_>) -> Result<bool, Limit> {
        self.verdict(document.root(), document.source().len())
    }

    /// The verdict on another language's value, on this thread alone. `None` if that reaches any limit.
    #[doc(hidden)]
    #[inline]
    pub fn decide_in_place(&self, value: impl Foreign) -> Option<bool> {
        let mut evaluator = evaluator_for(&self.graph.program, 0);
        let is_valid = evaluator.holds(self.root, InPlace(value));
        (!evaluator.budget.is_stopped()).then_some(is_valid)
    }

    fn decide_bytes(&self, text: &[u8]) -> Result<bool, ValidationError> {
        // A limit goes by another way, as each move of a large result shows in the time of a small document.
        let mut reached = None;
        let is_valid = self.scan(text, |document| {
            self.verdict(document.root(), text.len()).unwrap_or_else(|limit| {
                reached = Some(limit);
                false
            })
        })?;
        reached.map_or(Ok(is_valid), |limit| Err(limit.into()))
    }

    /// Validates a value.
    ///
    /// # Errors
    ///
    /// The value is invalid, or a limit leaves no verdict.
    pub fn validate(&self, value: &Value) -> Result<(), ValidationError> {
        validate(&self.graph.program, self.root, Origin::of("", ""), value)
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
        let failure =
            stream::validate(&self.graph.program, self.root, &mut reader).map_err(ValidationError::of_stream)?;
        failure.map_or(Ok(()), |trace| Err(ValidationError::Invalid(Invalid::new(trace))))
    }

    /// Validates a document that is already read, as from YAML. Errors have lines and columns.
    ///
    /// # Errors
    ///
    /// The document is invalid, or a limit leaves no verdict.
    pub fn validate_document(&self, document: &Document<'_>) -> Result<(), ValidationError> {
        self.validate_part(document.root(), "")
    }

    /// Validates a part of a document. Errors are located from the root, where `pointer` leads to the part.
    #[doc(hidden)]
    pub fn validate_part(&self, part: Node<'_>, pointer: &str) -> Result<(), ValidationError> {
        let (program, origin) = (&self.graph.program, Origin::of(part.document().source(), pointer));
        match Uncertain::of(part) {
            Some(part) => validate(program, self.root, origin, part),
            None => validate(program, self.root, origin, part),
        }
    }

    /// Validates the JSON that `serde_json` writes for a value. Integers of any width stay exact,
    /// and a float that is not finite is `null`.
    ///
    /// # Errors
    ///
    /// The value is invalid, or [has no JSON form](ValidationError::Conversion), or writes a key
    /// twice, or a limit leaves no verdict.
    pub fn validate_serializable(&self, value: &(impl Serialize + ?Sized)) -> Result<(), ValidationError> {
        let text = serde_json::to_vec(value).map_err(ValidationError::Conversion)?;
        self.scan(&text, |document| {
            // The caller never sees this text, so errors get no places in it.
            let origin = Origin { has_places: false, ..Origin::of(document.source(), "") };
            validate(&self.graph.program, self.root, origin, document.root())
        })?
    }

    /// Validates JSON text, and only if it is valid, deserializes it.
    ///
    /// # Errors
    ///
    /// As [`validate_json`](Self::validate_json), or the text is valid but
    /// [does not fit `T`](ValidationError::Conversion): `1.0` is an integer to a schema, but no `u32`.
    pub fn deserialize<'a, T: Deserialize<'a>>(
        &self,
        text: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> Result<T, ValidationError> {
        let text = text.as_ref();
        self.validate_bytes(text)?;
        serde_json::from_slice(text).map_err(ValidationError::Conversion)
    }

    /// Evaluates a `&Value` or a `&Document` in full, for its annotations or for standard output.
    /// This is far slower than validating.
    ///
    /// <div class="warning">
    ///
    /// A `&str` is taken as a JSON string, and is not parsed: `evaluate("[1]")` evaluates the string
    /// `"[1]"`. For JSON text, use [`evaluate_json`](Self::evaluate_json).
    ///
    /// </div>
    ///
    /// # Errors
    ///
    /// A limit is reached.
    pub fn evaluate<'a>(&self, value: impl Into<JsonRef<'a>>) -> Result<Evaluation, Limit> {
        self.evaluate_part(value.into(), "")
    }

    /// [Evaluates](Self::evaluate) JSON text in full. Errors have lines and columns.
    ///
    /// # Errors
    ///
    /// The text is malformed, or a limit is reached. Text that is merely invalid gives `Ok`.
    pub fn evaluate_json(&self, text: impl AsRef<[u8]>) -> Result<Evaluation, ValidationError> {
        Ok(self.scan(text.as_ref(), |document| self.evaluate(document))??)
    }

    /// What [`validate_part`](Self::validate_part) is to validating.
    #[doc(hidden)]
    pub fn evaluate_part(&self, part: JsonRef<'_>, pointer: &str) -> Result<Evaluation, Limit> {
        let (program, origin) = (&self.graph.program, Origin::of(part.source(), pointer));
        let evaluator = &mut evaluator_for(program, origin.text.len());
        let detail = Detail::Everything;
        if let Some(part) = part.as_uncertain() {
            return Evaluation::new(&trace(evaluator, program, detail, self.root, origin, part)?);
        }
        Evaluation::new(&with_instance!(part, |value| trace(evaluator, program, detail, self.root, origin, value))?)
    }

    /// Adds the members that a value lacks and that have a `default` under `properties`.
    ///
    /// Defaults come from the subschemas that apply to the value as it was given: through `$ref`
    /// and `allOf`, the `then` or `else` that its `if` picks, and the alternative of `anyOf` or
    /// `oneOf` that it first satisfies. Of two defaults for one member, the outer wins. A default is
    /// added as it is written, and is not validated. Nor is it filled in turn, unless
    /// [`nested_defaults`](crate::Options::nested_defaults) is set.
    ///
    /// # Errors
    ///
    /// A limit is reached. The value is then unchanged.
    pub fn fill_defaults(&self, value: &mut Value) -> Result<(), Limit> {
        defaults::fill_value(&self.graph.program, self.root, value)
    }

    /// A copy of a document with its [defaults filled](Self::fill_defaults). Numbers stay exact and
    /// values keep their places. What is added takes the place of its object.
    ///
    /// # Errors
    ///
    /// A limit is reached.
    pub fn with_defaults<'a>(&self, document: &'a Document<'_>) -> Result<Document<'a>, Limit> {
        defaults::fill_document(&self.graph.program, self.root, document)
    }

    #[inline(always)]
    fn verdict(&self, instance: impl Instance, text_len: usize) -> Result<bool, Limit> {
        let root = self.root;
        evaluator_for(&self.graph.program, text_len).attempt(move |evaluator| evaluator.holds(root, instance))
    }

    #[inline(always)]
    fn scan<T>(&self, text: &[u8], read: impl FnOnce(&Document<'_>) -> T) -> Result<T, SyntaxError> {
        scan(text, self.graph.program.settings.scan, read)
    }
}

/// Scans text with this thread's scanner, whose buffers are warm.
#[inline(always)]
pub(crate) fn scan<T>(
    text: &[u8],
    options: ScanOptions,
    read: impl FnOnce(&Document<'_>) -> T,
) -> Result<T, SyntaxError> {
    thread_local! {
        static SPARE: Cell<Option<Box<Scanner>>> = const { Cell::new(None) };
    }
    // There is none if a custom keyword validates text of its own, or the thread is ending.
    let mut scanner = SPARE.try_with(Cell::take).ok().flatten().unwrap_or_else(new_scanner);
    let result = scanner.read(text, options, read);
    let _ = SPARE.try_with(|spare| spare.set(Some(scanner)));
    result
}

#[cold]
#[inline(never)]
fn new_scanner() -> Box<Scanner> {
    Box::default()
}

impl fmt::Debug for Validator {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Validator").field("dialect", self.dialect()).finish_non_exhaustive()
    }
}

/// Where the value that is being validated comes from.
#[derive(Clone, Copy)]
pub(crate) struct Origin<'a> {
    /// The text of its document, or empty if that has none.
    text: &'a str,
    /// Whether errors get lines and columns in the text.
    has_places: bool,
    /// The JSON Pointer to the value in its document.
    pointer: &'a str,
}

impl<'a> Origin<'a> {
    #[inline]
    pub(crate) fn of(text: &'a str, pointer: &'a str) -> Self {
        Self { text, has_places: !text.is_empty(), pointer }
    }
}

pub(crate) fn validate(
    program: &Arc<Program>,
    schema: SchemaId,
    origin: Origin<'_>,
    value: impl Instance,
) -> Result<(), ValidationError> {
    let mut evaluator = evaluator_for(program, origin.text.len());
    if evaluator.attempt(move |evaluator| evaluator.holds(schema, value))? {
        return Ok(());
    }
    let trace = trace(&mut evaluator, program, Detail::Errors, schema, origin, value)?;
    // Only a custom keyword that changes its mind can make it valid.
    if trace.root().outcome.valid { Ok(()) } else { Err(ValidationError::Invalid(Invalid::new(trace))) }
}

#[inline(always)]
fn trace(
    evaluator: &mut Evaluator<'_>,
    program: &Arc<Program>,
    detail: Detail,
    schema: SchemaId,
    origin: Origin<'_>,
    value: impl Instance,
) -> Result<Arc<Trace>, Limit> {
    evaluator.attempt(move |evaluator| {
        let locator = origin.has_places.then(|| Locator::new(origin.text.as_bytes()));
        let mut recorder = Recorder::new(program, detail, locator);
        recorder.start_at(origin.pointer);
        recorder.trace(evaluator, schema, value)
    })
}

#[inline(always)]
fn evaluator_for(program: &Program, text_len: usize) -> Evaluator<'_> {
    let mut evaluator = Evaluator::new(program, Stack::borrowed());
    evaluator.budget.allow_for_text(text_len);
    evaluator
}
