//! What errors have learnt about the schema, kept for the next error that asks.
//!
//! Compiling fills none of it. Each entry is no larger than what it is read from, or has a fixed
//! bound, so the whole stays linear in the schema.

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use crate::key_table::KeyTable;
use crate::library::Location;
use crate::schema_id::SchemaId;
use crate::spelling::Dictionary;
use crate::value::JsonTypes;

#[derive(Default)]
pub(crate) struct Memo {
    /// Where `errorMessage` has its value, for the subschemas that have one.
    pub(crate) authored_messages: OnceLock<HashMap<SchemaId, Location>>,
    /// The names that any subschema declares or has a subschema for.
    pub(crate) property_names: OnceLock<KeyTable<()>>,
    pub(super) schemas: OnceLock<Box<[OnceLock<Box<SchemaMemo>>]>>,
}

/// The part of a [`Memo`] that is about one subschema.
#[derive(Default)]
pub(crate) struct SchemaMemo {
    /// The names under its own `properties`.
    pub(crate) declared_names: OnceLock<Dictionary>,
    /// The strings of its `enum`.
    pub(crate) allowed_strings: OnceLock<Dictionary>,
    /// In words, the first values of its `enum`.
    pub(crate) allowed_values: OnceLock<String>,
    /// In words, the names that it allows, if they are few enough to list.
    pub(crate) allowed_names: OnceLock<Option<Arc<str>>>,
    /// The types that an item of an array may have.
    pub(crate) item_types: OnceLock<JsonTypes>,
    /// The first few members that its conditions test and that were found missing.
    pub(crate) tags: [OnceLock<Tag>; 3],
}

pub(crate) struct Tag {
    pub(crate) name: Arc<str>,
    /// In words, what the conditions compare it with, if they contradict each other.
    pub(crate) values: Option<Arc<str>>,
}
