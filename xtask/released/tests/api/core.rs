//! `plumbline-core`.

use std::borrow::Cow;
use std::error::Error as StdError;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::{self, Read};
use std::sync::Arc;

use plumbline_core::{
    Assertion, AssertionContext, Bound, Constant, Dialect, DialectBuilder, Encoding, Error, ErrorKind, Evaluation,
    Format, Found, Integers, Invalid, JsonRef, JsonType, JsonTypes, Keyword, KeywordContext, Limit, Limits, MediaType,
    Options, PatternError, Place, Reason, Registry, Request, RetrieveError, Retriever, Role, SchemaError,
    SchemaErrorKind, Size, Subschema, Unit, ValidationError, Validator, Vocabulary,
};
use plumbline_json::{Decimal, Document, DuplicateKeys, Node, Number, Position, SyntaxError};
use serde_json::Value;

use super::macros::Auto;

reexports_json!(plumbline_core);

functions! { plumbline_core {
    fn is_ecma_regex(source: &str) -> bool;
}}

traits!(AssertionContext<'a>: Debug + Unpin);
methods! { impl<'a> AssertionContext<'a> {
    fn instance(&self) -> JsonRef<'a>;
    fn fail(&mut self, message: impl Into<String>);
    fn annotate(&mut self, annotation: impl Into<Value>);
    fn apply(&mut self, schema: Subschema) -> bool;
    fn apply_to_member(&mut self, name: &str, schema: Subschema) -> bool;
    fn apply_to_items(&mut self, schema_for: impl FnMut(usize, JsonRef<'a>) -> Option<Subschema>) -> bool;
    fn test<'v>(&mut self, schema: Subschema, value: impl Into<JsonRef<'v>>) -> bool;
}}

traits!(Bound: Copy + Debug + Eq + Auto);
exhaustive! { Bound { Minimum, ExclusiveMinimum, Maximum, ExclusiveMaximum } }

traits!(Constant: Clone + Debug + Display + Auto);
methods! { impl Constant {
    fn get(&self) -> JsonRef<'_>;
}}

traits!(Dialect: Clone + Debug + Eq + Send + Sync + Unpin);
methods! { impl Dialect {
    fn builder(uri: &str) -> DialectBuilder;
    fn extend(&self, uri: &str) -> DialectBuilder;
    fn uri(&self) -> &str;
    fn name(&self) -> &str;
    fn keywords(&self) -> impl Iterator<Item = (&str, Role)> + Send + Sync;
    fn role_of(&self, keyword: &str) -> Option<Role>;
    fn formats(&self) -> impl Iterator<Item = &str> + Send + Sync;
}}

traits!(DialectBuilder: Clone + Debug + Send + Sync + Unpin);
methods! { impl DialectBuilder {
    fn name(self, name: &str) -> DialectBuilder;
    fn vocabulary(self, vocabulary: Vocabulary) -> DialectBuilder;
    fn optional_vocabulary(self, vocabulary: Vocabulary) -> DialectBuilder;
    fn formats(self, formats: impl IntoIterator<Item = Format>) -> DialectBuilder;
    fn encodings(self, encodings: impl IntoIterator<Item = Encoding>) -> DialectBuilder;
    fn media_types(self, media_types: impl IntoIterator<Item = MediaType>) -> DialectBuilder;
    fn assert_formats(self, assert: bool) -> DialectBuilder;
    fn assert_content(self, assert: bool) -> DialectBuilder;
    fn meta_schema(self, uri: &str, json: impl Into<Cow<'static, str>>) -> DialectBuilder;
    fn build(self) -> Dialect;
}}

traits!(Encoding: Clone + Debug + Send + Sync + Unpin);
methods! { impl Encoding {
    fn new(name: &str, decode: impl Fn(&str) -> Option<Vec<u8>> + Send + Sync + 'static) -> Encoding;
}}

traits!(Error: Clone + StdError + Send + Sync + Unpin);
methods! { impl Error {
    fn kind(&self) -> &ErrorKind;
    fn keyword(&self) -> &str;
    fn instance_location(&self) -> &str;
    fn keyword_location(&self) -> &str;
    fn absolute_keyword_location(&self) -> String;
    fn absolute_schema_location(&self) -> String;
    fn schema_pointer(&self) -> String;
    fn place(&self) -> Option<Place>;
    fn found(&self) -> &Found;
    fn is_about_key(&self) -> bool;
    fn causes(&self) -> &[Vec<Error>];
    fn suggestion(&self) -> Option<&str>;
    fn also_allowed(&self) -> JsonTypes;
    fn reason(&self) -> Option<&Reason>;
    fn authored_message(&self) -> Option<&str>;
    fn message(&self) -> String;
    fn headline(&self) -> String;
    fn hints(&self) -> Vec<String>;
}}

traits!(ErrorKind: Clone + Debug + Auto);
variants! { ErrorKind {
    NotAllowed,
    Type { expected: JsonTypes, .. },
    Const { expected: Constant, .. },
    Enum { allowed: Arc<[Constant]>, .. },
    Bound { bound: Bound, limit: Decimal, .. },
    MultipleOf { divisor: Decimal, .. },
    Size { size: Size, limit: u64, actual: u64, .. },
    Pattern { pattern: Arc<str>, .. },
    Format { format: Arc<str>, .. },
    ContentEncoding { encoding: Arc<str>, .. },
    ContentMediaType { media_type: Arc<str>, .. },
    ContentSchema,
    UniqueItems { first: usize, second: usize, .. },
    MinContains { limit: u64, actual: u64, .. },
    MaxContains { limit: u64, actual: u64, .. },
    UnexpectedItem { index: usize, .. },
    Required { name: Arc<str>, .. },
    DependentRequired { name: Arc<str>, trigger: Arc<str>, .. },
    UnknownProperty { name: Arc<str>, .. },
    ForbiddenProperties { names: Vec<Arc<str>>, .. },
    AnyOf,
    OneOfNone,
    OneOfSeveral { first: usize, second: usize, .. },
    Not,
    Repeated { keyword_location: String, .. },
    Custom { message: String, .. },
}}

traits!(Evaluation: Clone + Debug + Send + Sync + Unpin);
methods! { impl Evaluation {
    fn is_valid(&self) -> bool;
    fn root(&self) -> Unit<'_>;
    fn annotations(&self) -> impl Iterator<Item = Unit<'_>> + Send + Sync;
}}

traits!(Format: Clone + Debug + Send + Sync + Unpin);
methods! { impl Format {
    fn new(name: &str, accepts: impl Fn(&str) -> bool + Send + Sync + 'static) -> Format;
}}

traits!(Found: Clone + Debug + Eq + Auto);
methods! { impl Found {
    fn json_type(&self) -> JsonType;
    fn text(&self) -> Option<&str>;
    fn is_shortened(&self) -> bool;
}}

traits!(Integers: Copy + Debug + Eq + Auto);
variants! { Integers { BySpelling, ByValue } }

traits!(Invalid: Clone + StdError + Send + Sync + Unpin);
methods! { impl Invalid {
    fn errors(&self) -> &[Error];
    fn tree(&self) -> Vec<Error>;
    fn is_truncated(&self) -> bool;
}}

traits! {
    JsonRef<'a>:
        Copy + Debug + Display + From<&'a Value> + From<Node<'a>> + From<&'a Document<'a>> + From<&'a str> + Auto
}
covariant!(JsonRef);
methods! { impl<'a> JsonRef<'a> {
    fn json_type(self) -> JsonType;
    fn as_bool(self) -> Option<bool>;
    fn as_number(self) -> Option<Number<'a>>;
    fn as_str(self) -> Option<&'a str>;
    fn get(self, name: &str) -> Option<JsonRef<'a>>;
    fn items(self) -> impl Iterator<Item = JsonRef<'a>> + Send + Sync;
    fn members(self) -> impl Iterator<Item = (&'a str, JsonRef<'a>)> + Send + Sync;
    fn to_value(self) -> Value;
}}

traits!(JsonType: Copy + Debug + Display + Eq + Hash + Auto);
exhaustive! { JsonType { String, Integer, Number, Boolean, Array, Object, Null } }
methods! { impl JsonType {
    fn from_name(name: &str) -> Option<JsonType>;
    fn name(self) -> &'static str;
}}

traits!(JsonTypes: Copy + Debug + Default + Eq + Hash + FromIterator<JsonType> + Auto);
methods! { impl JsonTypes {
    fn contains(self, json_type: JsonType) -> bool;
    fn iter(self) -> impl Iterator<Item = JsonType> + Send + Sync;
}}

traits!(KeywordContext<'a>: Debug + Unpin);
methods! { impl<'a> KeywordContext<'a> {
    fn check_type(&mut self, types: JsonTypes, integers: Integers);
    fn check_const(&mut self) -> Result<(), SchemaError>;
    fn check_enum(&mut self) -> Result<(), SchemaError>;
    fn check_bound(&mut self, bound: Bound, limit: Number<'_>);
    fn check_multiple_of(&mut self, divisor: Number<'_>);
    fn check_size(&mut self, size: Size, limit: u64);
    fn check_pattern(&mut self, pattern: &str) -> Result<(), SchemaError>;
    fn check_format(&mut self, name: &str) -> Result<(), SchemaError>;
    fn always_check_format(&mut self, name: &str) -> Result<(), SchemaError>;
    fn check_encoding(&mut self, encoding: &str);
    fn check_media_type(&mut self, encoding: Option<&str>, media_type: &str);
    fn check_content_schema(&mut self, encoding: Option<&str>, media_type: &str) -> Result<(), SchemaError>;
    fn check_prefix_items(&mut self, schemas: &[Subschema]);
    fn check_rest_items(&mut self, schema: Subschema);
    fn check_unique_items(&mut self);
    fn check_contains(
        &mut self, schema: Subschema, min: Option<(u64, &str)>, max: Option<(u64, &str)>, evaluates: bool,
    );
    fn check_unevaluated_items(&mut self, schema: Subschema);
    fn check_properties(&mut self) -> Result<(), SchemaError>;
    fn check_pattern_properties(&mut self) -> Result<(), SchemaError>;
    fn check_additional_properties(&mut self, schema: Subschema);
    fn check_required(&mut self, names: &[&str]);
    fn check_property_names(&mut self, schema: Subschema);
    fn check_dependency(&mut self, trigger: &str, names: &[&str], schema: Option<Subschema>);
    fn check_unevaluated_properties(&mut self, schema: Subschema);
    fn check_reference(&mut self, target: Subschema);
    fn check_all(&mut self, schemas: &[Subschema]);
    fn check_any(&mut self, schemas: &[Subschema]);
    fn check_one(&mut self, schemas: &[Subschema]);
    fn check_not(&mut self, schema: Subschema);
    fn check_conditional(&mut self, condition: Subschema, then: Option<Subschema>, otherwise: Option<Subschema>);
    fn value(&self) -> Node<'a>;
    fn sibling(&self, name: &str) -> Option<Node<'a>>;
    fn error(&self, problem: impl Into<String>) -> SchemaError;
    fn subschema(&mut self, node: Node<'_>) -> Result<Subschema, SchemaError>;
    fn reference(&mut self, uri: &str) -> Result<Subschema, SchemaError>;
    fn dynamic_reference(&mut self, uri: &str) -> Result<Subschema, SchemaError>;
    fn recursive_reference(&mut self, uri: &str) -> Result<Subschema, SchemaError>;
    fn assert(&mut self, assertion: impl Assertion);
    fn annotate(&mut self);
    fn annotate_only(&mut self, json_type: JsonType);
}}

traits!(Limit: Clone + StdError + Eq + Auto);
variants! { Limit {
    Text(SyntaxError), Content(SyntaxError), ReferenceChain(usize), ReferenceLoop(String), Subschemas(usize),
    RetrievedDocuments(usize), BacktrackingSteps(usize), BacktrackingChoices(usize), PatternSize, EvaluationSteps(u64),
    Stack(usize), HeldBytes(usize), ReplacedErrors(usize), OutputUnits(usize),
}}

traits!(Limits: Copy + Debug + Default + Eq + Auto);
fields! { Limits {
    nesting: usize, reference_chain: usize, subschemas: usize, retrieved_documents: usize, pattern_length: usize,
    backtracking_steps: usize, evaluation_steps: u64, stack_bytes: usize, held_bytes: usize, output_units: usize,
}}

traits!(MediaType: Clone + Debug + Send + Sync + Unpin);
methods! { impl MediaType {
    fn new(name: &str, accepts: impl Fn(&[u8]) -> bool + Send + Sync + 'static) -> MediaType;
    fn parsed(name: &str, parse: impl Fn(&[u8]) -> Option<Value> + Send + Sync + 'static) -> MediaType;
    fn json() -> MediaType;
}}

traits!(Options: Clone + Debug + Send + Sync + Unpin);
methods! { impl Options {
    fn new(dialect: Dialect) -> Options;
    fn draft(self, dialect: impl Into<Dialect>) -> Options;
    fn dialect(self, dialect: Dialect) -> Options;
    fn vocabulary(self, vocabulary: Vocabulary) -> Options;
    fn keyword(self, name: &str, keyword: impl Keyword) -> Options;
    fn keyword_fn(
        self, name: &str, test: impl Fn(&Value, JsonRef<'_>) -> Result<(), String> + Send + Sync + 'static,
    ) -> Options;
    fn format(self, name: &str, accepts: impl Fn(&str) -> bool + Send + Sync + 'static) -> Options;
    fn formats(self, formats: impl IntoIterator<Item = Format>) -> Options;
    fn encoding(self, encoding: Encoding) -> Options;
    fn media_type(self, media_type: MediaType) -> Options;
    fn assert_formats(self, assert: bool) -> Options;
    fn assert_content(self, assert: bool) -> Options;
    fn refuse_unknown_formats(self, refuse: bool) -> Options;
    fn registry(self, registry: Registry) -> Options;
    fn retriever(self, retriever: impl Retriever) -> Options;
    fn base_uri(self, uri: impl Into<String>) -> Options;
    fn subschema(self, pointer: impl Into<String>) -> Options;
    fn check_schemas(self, check: bool) -> Options;
    fn compile_unused(self, compile: bool) -> Options;
    fn duplicate_keys(self, policy: DuplicateKeys) -> Options;
    fn max_errors(self, limit: usize) -> Options;
    fn mask_values(self, mask: bool) -> Options;
    fn limits(self, limits: Limits) -> Options;
    fn stream_window(self, bytes: usize) -> Options;
    fn optimize(self, optimize: bool) -> Options;
    fn compile(&self, schema: &Value) -> Result<Validator, SchemaError>;
    fn compile_json(&self, text: impl AsRef<[u8]>) -> Result<Validator, SchemaError>;
    fn compile_document(&self, schema: Document<'_>) -> Result<Validator, SchemaError>;
}}

traits!(PatternError: Clone + StdError + Eq + Auto);
methods! { impl PatternError {
    fn offset(&self) -> usize;
    fn is_limit(&self) -> bool;
}}

traits!(Place: Copy + Debug + Ord + Auto);
fields! { Place { start: Position, width: u32 } }

traits!(Reason: Clone + Debug + Eq + Auto);
variants! { Reason {
    Condition { held: bool, members: Vec<(String, Option<Found>)>, .. },
    Dependency { trigger: String, .. },
}}

traits!(Registry: Clone + Debug + Default + Auto);
methods! { impl Registry {
    fn new() -> Registry;
    fn insert(&mut self, uri: &str, schema: &Value) -> Result<(), SchemaError>;
    fn insert_json(&mut self, uri: &str, text: impl AsRef<[u8]>) -> Result<(), SchemaError>;
    fn insert_document(&mut self, uri: &str, document: Document<'_>) -> Result<(), SchemaError>;
}}

traits!(Request<'a>: Copy + Debug + Auto);
covariant!(Request);
fields! { Request<'a> { uri: &'a str, referrer: &'a str } }

traits!(Role: Copy + Debug + Eq + Auto);
variants! { Role {
    Plain, Subschemas, NamedSubschemas, Id, IdOrAnchor, Anchor, DynamicAnchor, RecursiveAnchor, ExclusiveReference,
}}

traits!(SchemaError: Clone + StdError + Send + Sync + Unpin);
methods! { impl SchemaError {
    fn kind(&self) -> &SchemaErrorKind;
    fn is_limit(&self) -> bool;
    fn document_uri(&self) -> &str;
    fn pointer(&self) -> &str;
    fn place(&self) -> Option<Place>;
    fn missing_documents(&self) -> &[String];
}}

traits!(SchemaErrorKind: Clone + StdError + Send + Sync + Unpin);
variants! { SchemaErrorKind {
    Malformed(SyntaxError),
    MetaSchema { errors: Vec<Error>, .. },
    Keyword { problem: String, .. },
    Pattern { pattern: String, error: PatternError, .. },
    InvalidUri { uri: String, .. },
    MissingDocument { uri: String, cause: Option<String>, .. },
    MissingTarget { reference: String, .. },
    ReferenceLoop,
    UnsupportedDraft { uri: String, advice: &'static str, .. },
    UnknownVocabulary { uri: String, .. },
    UnknownFormat { format: String, .. },
    Limit(Limit),
}}

traits!(Size: Copy + Debug + Eq + Auto);
exhaustive! { Size { MinLength, MaxLength, MinItems, MaxItems, MinProperties, MaxProperties } }

traits!(Subschema: Copy + Debug + Auto);

traits!(Unit<'a>: Copy + Debug + Send + Sync + Unpin);
covariant!(Unit);
methods! { impl<'a> Unit<'a> {
    fn is_valid(self) -> bool;
    fn keyword(self) -> Option<&'a str>;
    fn keyword_location(self) -> &'a str;
    fn absolute_keyword_location(self) -> String;
    fn instance_location(self) -> &'a str;
    fn errors(self) -> &'a [Error];
    fn annotation(self) -> Option<&'a Value>;
    fn children(self) -> impl DoubleEndedIterator<Item = Unit<'a>> + ExactSizeIterator + Send + Sync;
}}

traits!(ValidationError: StdError + From<SyntaxError> + From<Limit> + Send + Sync + Unpin);
variants! { ValidationError { Invalid(Invalid), Malformed(SyntaxError), Undecided(Limit), Unreadable(io::Error) } }
methods! { impl ValidationError {
    fn errors(&self) -> &[Error];
}}

traits!(Validator: Clone + Debug + Send + Sync + Unpin);
methods! { impl Validator {
    fn dialect(&self) -> &Dialect;
    fn is_valid(&self, value: &Value) -> bool;
    fn is_valid_json(&self, text: impl AsRef<[u8]>) -> bool;
    fn decide_json(&self, text: impl AsRef<[u8]>) -> Result<bool, ValidationError>;
    fn validate(&self, value: &Value) -> Result<(), ValidationError>;
    fn validate_json(&self, text: impl AsRef<[u8]>) -> Result<(), ValidationError>;
    fn validate_reader(&self, reader: impl Read) -> Result<(), ValidationError>;
    fn validate_document(&self, document: &Document<'_>) -> Result<(), ValidationError>;
    fn evaluate<'a>(&self, value: impl Into<JsonRef<'a>>) -> Result<Evaluation, Limit>;
    fn fill_defaults(&self, value: &mut Value) -> Result<(), Limit>;
    fn with_defaults<'a>(&self, document: &'a Document<'_>) -> Result<Document<'a>, Limit>;
}}

traits!(Vocabulary: Clone + Debug + Send + Sync + Unpin);
methods! { impl Vocabulary {
    fn new(uri: &str) -> Vocabulary;
    fn keyword(self, name: &str, keyword: impl Keyword) -> Vocabulary;
    fn keywords(self, table: &[(&str, &'static dyn Keyword)]) -> Vocabulary;
}}

const _: fn(RetrieveError) -> Box<dyn StdError + Send + Sync> = |error| error;
const _: fn(Box<dyn StdError + Send + Sync>) -> RetrieveError = |error| error;

/// Implements each trait with only its required methods, and derives nothing.
struct Minimal;

impl Assertion for Minimal {
    fn evaluate(&self, context: &mut AssertionContext<'_>) {}
}

impl Keyword for Minimal {
    fn compile(&self, context: &mut KeywordContext<'_>) -> Result<(), SchemaError> {
        Ok(())
    }
}

impl Retriever for Minimal {
    fn retrieve(&self, request: Request<'_>) -> Result<Document<'static>, RetrieveError> {
        Err("no documents".into())
    }
}

/// Overrides the provided method too.
struct WithRole;

impl Keyword for WithRole {
    fn compile(&self, context: &mut KeywordContext<'_>) -> Result<(), SchemaError> {
        Ok(())
    }

    fn role(&self) -> Role {
        Role::Subschemas
    }
}

traits!(Box<dyn Assertion>, Box<dyn Keyword>, Box<dyn Retriever>: Send + Sync);
traits!(&'static dyn Keyword: Keyword);

fn closure_as_assertion(closure: impl Fn(&mut AssertionContext<'_>) + Send + Sync + 'static) -> impl Assertion {
    closure
}

fn closure_as_retriever(
    closure: impl Fn(&str) -> Result<Value, RetrieveError> + Send + Sync + 'static,
) -> impl Retriever {
    closure
}

#[test]
fn a_keyword_is_plain_unless_it_says_otherwise() {
    assert_eq!(Minimal.role(), Role::Plain);
    assert_eq!(WithRole.role(), Role::Subschemas);
}

/// What the facade and each draft crate offer of this crate.
macro_rules! reexports_core {
    ($krate:ident) => {
        reexports_json!($krate);
        reexports! { $krate = plumbline_core:
            Assertion, AssertionContext, Bound, Constant, Dialect, DialectBuilder, Encoding, Error, ErrorKind,
            Evaluation, Format, Found, Integers, Invalid, JsonRef, JsonType, JsonTypes, Keyword, KeywordContext, Limit,
            Limits, MediaType, Options, PatternError, Place, Reason, Registry, Request, RetrieveError, Retriever, Role,
            SchemaError, SchemaErrorKind, Size, Subschema, Unit, ValidationError, Validator, Vocabulary, is_ecma_regex,
        }
    };
}
