//! JSON Schema validation in SQLite.
//!
//! | function of `(schema, document)` | result |
//! |---|---|
//! | `json_schema_valid` | 1 or 0 |
//! | `json_schema_validation_report` | MySQL's report on the first error |
//! | `json_schema_assert` | 1, or an SQL error that says where and why |
//! | `json_schema_errors` | Every error, as a JSON array |
//!
//! The crate builds as a loadable extension, which links no SQLite of its own. With the feature
//! `rusqlite`, `register` adds the same functions to a program's own connection.

mod argument;
mod cache;
#[cfg(feature = "rusqlite")]
mod connection;
#[allow(unsafe_code, reason = "SQLite calls an extension through C")]
mod extension;
mod function;

#[cfg(feature = "rusqlite")]
pub use self::connection::register;
pub use self::extension::sqlite3_plumblinesqlite_init;
