//! The functions on a connection that `rusqlite` has opened.

use std::ops::Deref;
use std::sync::Arc;

use plumbline::Validator;
use rusqlite::functions::{Context, FunctionFlags};
use rusqlite::types::{Value, ValueRef};
use rusqlite::{Connection, Error};

use crate::argument::Argument;
use crate::cache::Cache;
use crate::function::{Answer, Call, Function, JSON_SUBTYPE, Parameter};

/// Adds the four functions to a connection.
///
/// ```
/// let connection = rusqlite::Connection::open_in_memory()?;
/// plumbline_sqlite::register(&connection)?;
///
/// connection.execute_batch(r#"
///     CREATE TABLE pets (pet TEXT CHECK (json_schema_assert('{"required": ["name"]}', pet)))
/// "#)?;
/// let refusal = connection.execute("INSERT INTO pets VALUES ('{}')", []).unwrap_err();
/// assert!(refusal.to_string().contains("missing required property `name`"));
/// # Ok::<(), rusqlite::Error>(())
/// ```
///
/// # Errors
///
/// SQLite refuses, as it does to replace a function while a statement is running.
pub fn register(connection: &Connection) -> rusqlite::Result<()> {
    let cache = Arc::new(Cache::default());
    Function::ALL.into_iter().try_for_each(|function| {
        let (name, cache) = (function.name().to_string_lossy(), Arc::clone(&cache));
        let flags = FunctionFlags::from_bits_retain(function.flags());
        connection.create_scalar_function(&*name, Function::ARITY, flags, move |context| {
            match function.call(&cache, context) {
                Answer::Null => Ok((Value::Null, None)),
                Answer::Boolean(holds) => Ok((Value::from(holds), None)),
                Answer::Json(text) => Ok((Value::Text(text), Some(JSON_SUBTYPE))),
                Answer::Violation(message) | Answer::Error(message) => Err(Error::UserFunctionError(message.into())),
            }
        })
    })
}

impl Call for Context<'_> {
    fn argument(&self, parameter: Parameter) -> Option<Argument<'_>> {
        match self.get_raw(parameter as usize) {
            ValueRef::Null => None,
            ValueRef::Integer(number) => Some(Argument::Integer(number)),
            ValueRef::Real(number) => Some(Argument::Real(number)),
            ValueRef::Text(text) => Some(Argument::Text(text)),
            ValueRef::Blob(bytes) => Some(Argument::Blob(bytes)),
        }
    }

    fn kept(&self) -> Option<impl Deref<Target = Validator>> {
        self.get_aux::<Validator>(Parameter::Schema as _).ok().flatten()
    }

    fn keep(&self, validator: Validator) {
        // If this fails, the next row finds the schema in the cache.
        let _ = self.set_aux(Parameter::Schema as _, validator);
    }
}
