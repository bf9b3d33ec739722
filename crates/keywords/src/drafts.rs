//! What the draft crates have in common, and the little that each knows of the others.

/// Each published draft's `$schema`, with advice for a build that lacks it.
pub const ADVICE: &[(&str, &str)] = &[
    ("http://json-schema.org/draft-03/schema#", "Plumbline reads draft 4 and later"),
    ("http://json-schema.org/draft-04/schema#", advice!("draft4")),
    ("http://json-schema.org/draft-06/schema#", advice!("draft6")),
    ("http://json-schema.org/draft-07/schema#", advice!("draft7")),
    ("https://json-schema.org/draft/2019-09/schema", advice!("draft2019")),
    ("https://json-schema.org/draft/2020-12/schema", advice!("draft2020")),
];

macro_rules! advice {
    ($draft:literal) => {
        concat!(
            "turn on the `plumbline` crate's feature `",
            $draft,
            "`, or add the crate `plumbline-",
            $draft,
            "` and pass its `dialect()` to `Options::dialect`"
        )
    };
}
use advice;

/// The public items that every draft crate has, around its `dialect::build`.
#[doc(hidden)]
#[macro_export]
macro_rules! draft_api {
    ($title:literal, $uri:literal) => {
        pub use plumbline_core::{
            Assertion, AssertionContext, Bound, Constant, Container, Contents, Dialect, DialectBuilder, Encoding,
            Error, ErrorKind, Evaluation, Example, Facts, Format, Found, Integers, Invalid, JsonRef, JsonType,
            JsonTypes, Keyword, KeywordContext, Limit, Limits, MediaType, Operand, Options, PatternError, Place,
            Purpose, Reason, Registry, Request, RetrieveError, Retriever, Role, SchemaError, SchemaErrorKind, Segment,
            Size, Subschema, Unit, ValidationError, Validator, Vocabulary, graph, is_ecma_regex, json,
        };

        #[doc = concat!("The `$schema` of ", $title, ".")]
        pub const URI: &str = $uri;

        #[doc = concat!("The dialect of ", $title, ", for [`Options::dialect`] or [`Dialect::extend`].")]
        pub fn dialect() -> Dialect {
            static DIALECT: std::sync::LazyLock<Dialect> = std::sync::LazyLock::new(dialect::build);
            DIALECT.clone()
        }

        #[doc = concat!("Options that know ", $title, " alone, and take it for a schema with no `$schema`.")]
        pub fn options() -> Options {
            Options::new(dialect())
        }

        /// Compiles a schema with the default [`options`].
        ///
        /// # Errors
        ///
        /// See [`Options::compile`].
        pub fn compile(schema: &serde_json::Value) -> Result<Validator, SchemaError> {
            options().compile(schema)
        }

        /// Compiles a schema from JSON text, which keeps its numbers exact.
        ///
        /// # Errors
        ///
        /// See [`Options::compile_json`].
        pub fn compile_json(schema: impl AsRef<[u8]>) -> Result<Validator, SchemaError> {
            options().compile_json(schema)
        }
    };
}
