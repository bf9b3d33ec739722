use plumbline_json::SyntaxError;

/// Bounds on what a schema or a document may cost. Each default is far above real use.
///
/// Passing one while compiling is a [`SchemaError`](crate::SchemaError). Passing one while
/// validating leaves the document [undecided](crate::ValidationError::Undecided), never valid.
///
/// ```
/// let mut limits = plumbline_core::Limits::default();
/// limits.nesting = 64;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Levels of arrays and objects in JSON text and in the schema. Default: 1,024. Other schema
    /// documents are read by the [`Registry`](crate::Registry) or the retriever, under their own limit.
    pub nesting: usize,
    /// Subschemas applied one through another to the same value, as by a chain of `$ref`.
    /// Default: 1,024.
    pub reference_chain: usize,
    /// Subschemas in a compiled schema. Default: 1,000,000.
    pub subschemas: usize,
    /// Documents asked of the retriever for one schema. Default: 1,000.
    pub retrieved_documents: usize,
    /// Bytes in a pattern. Default: 65,536.
    pub pattern_length: usize,
    /// Steps to match one string against a pattern with lookaround or back-references.
    /// Default: 1,000,000.
    pub backtracking_steps: usize,
    /// Steps to evaluate one document, besides 16 for each byte of its text. A step is about one
    /// subschema applied to one value. Default: 200,000,000.
    pub evaluation_steps: u64,
    /// Bytes of stack for an evaluation that is too deep for the caller's thread, and so moves to
    /// a thread of its own. Default: 64 MB.
    pub stack_bytes: usize,
    /// Bytes of one value that a stream must hold whole: a string, a number, or a container under a
    /// custom keyword. Default: 256 MB.
    pub held_bytes: usize,
    /// Units in an [`Evaluation`](crate::Evaluation). Default: 1,000,000.
    pub output_units: usize,
    /// Steps that custom keywords may [spend](crate::AssertionContext::spend) on one document, as one does that
    /// evaluates expressions. Default: 30,000,000.
    pub expression_steps: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            nesting: 1024,
            reference_chain: 1024,
            subschemas: 1_000_000,
            retrieved_documents: 1000,
            pattern_length: 1 << 16,
            backtracking_steps: 1_000_000,
            evaluation_steps: 200_000_000,
            stack_bytes: 64 << 20,
            held_bytes: 256 << 20,
            output_units: 1_000_000,
            expression_steps: 30_000_000,
        }
    }
}

/// The limit that was reached. See [`Limits`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// A limit on reading text: its nesting, its size, or a number's exponent.
    #[error(transparent)]
    Text(SyntaxError),
    /// The same, in a string whose content is read. The position is within that content.
    #[error("in the content of a string, {}", .0.kind())]
    Content(SyntaxError),
    /// [`Limits::reference_chain`].
    #[error("a chain of references is longer than the limit of {0}")]
    ReferenceChain(usize),
    /// The document takes a `then` or `else` that leads to a reference loop, which this describes.
    #[error("{0}")]
    ReferenceLoop(String),
    /// The document reaches a subschema of a [`Graph`](crate::graph::Graph) that has this error.
    #[error("{0}")]
    BrokenSchema(String),
    /// [`Limits::subschemas`].
    #[error("the schema has more than the limit of {0} subschemas")]
    Subschemas(usize),
    /// [`Limits::retrieved_documents`].
    #[error("the schema needs more than the limit of {0} retrieved documents")]
    RetrievedDocuments(usize),
    /// [`Limits::backtracking_steps`].
    #[error("matching a pattern takes more than the limit of {0} backtracking steps")]
    BacktrackingSteps(usize),
    /// A string is too long for a pattern with lookaround or back-references.
    #[error("matching a pattern must remember more than the limit of {0} choices")]
    BacktrackingChoices(usize),
    /// A pattern's counted repeats make its automaton too large.
    #[error("a pattern's repeats expand past the limit on pattern size")]
    PatternSize,
    /// [`Limits::evaluation_steps`].
    #[error("evaluation takes more than the limit of {0} steps")]
    EvaluationSteps(u64),
    /// [`Limits::stack_bytes`].
    #[error("evaluation nests deeper than the limit of {0} bytes of stack allows")]
    Stack(usize),
    /// [`Limits::held_bytes`], for the failed children that a stream must remember.
    #[error("the errors to remember in a stream pass the limit of {0} bytes held")]
    HeldBytes(usize),
    /// In a stream where the last of a repeated key wins, every error kept was of a replaced member.
    #[error("later members with the same keys replace all of the limit of {0} errors kept")]
    ReplacedErrors(usize),
    /// [`Limits::output_units`].
    #[error("the output has more than the limit of {0} units")]
    OutputUnits(usize),
    /// [`Limits::expression_steps`].
    #[error("the schema's expressions take more than the limit of {0} steps")]
    ExpressionSteps(u64),
    /// A custom keyword cannot judge a value, for this reason.
    #[error("{0}")]
    Unsupported(String),
}
