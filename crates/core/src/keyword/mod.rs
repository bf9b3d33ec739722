//! What a keyword is: how it compiles, and what is known of it before anything is compiled.

mod checks;
mod context;
mod facts;

use std::sync::Arc;

use serde_json::Value;

pub use self::context::KeywordContext;
pub(crate) use self::context::{PendingSchema, Reference, Services, StringPolicy};
pub use self::facts::{Facts, Operand, Purpose, Role};
use crate::assertion::AssertionContext;
use crate::schema_error::SchemaError;
use crate::value::JsonRef;

/// The meaning of a keyword: what it adds to the schema that has it.
///
/// For a keyword that only tests a value, [`Options::keyword_fn`](crate::Options::keyword_fn) is
/// shorter. The `plumbline` crate's documentation has an example of each.
pub trait Keyword: Send + Sync + 'static {
    /// Reads the keyword's value, and adds checks to the schema through `context`.
    ///
    /// # Errors
    ///
    /// The value makes no sense for this keyword: see [`KeywordContext::error`].
    fn compile(&self, context: &mut KeywordContext<'_>) -> Result<(), SchemaError>;

    /// The part that the keyword plays in a schema's structure.
    fn role(&self) -> Role {
        Role::Plain
    }

    /// What tools such as `plumbline check` should know of the keyword.
    fn facts(&self) -> Facts {
        Facts::default()
    }
}

impl Keyword for &'static dyn Keyword {
    fn compile(&self, context: &mut KeywordContext<'_>) -> Result<(), SchemaError> {
        (**self).compile(context)
    }

    fn role(&self) -> Role {
        (**self).role()
    }

    fn facts(&self) -> Facts {
        (**self).facts()
    }
}

/// The keyword behind [`Options::keyword_fn`](crate::Options::keyword_fn).
pub(crate) struct KeywordFn<F>(pub(crate) Arc<F>);

impl<F> Keyword for KeywordFn<F>
where
    F: Fn(&Value, JsonRef<'_>) -> Result<(), String> + Send + Sync + 'static,
{
    fn compile(&self, context: &mut KeywordContext<'_>) -> Result<(), SchemaError> {
        let (test, value) = (Arc::clone(&self.0), context.value().to_value());
        context.assert(move |context: &mut AssertionContext<'_>| {
            if let Err(message) = test(&value, context.instance()) {
                context.fail(message);
            }
        });
        Ok(())
    }
}
