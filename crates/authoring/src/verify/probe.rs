//! One validator that can test a value against any of many subschemas.

use plumbline::{Draft, Limit, Options, SchemaError, ValidationError, Validator};
use serde_json::{Map, json};

use crate::tree::{Id, Tree};
use crate::uri;

/// Compiling each subschema by itself would compile what they share over and over. So they become
/// the `properties` of one schema, and a value is tested as the member with a subschema's number.
pub(crate) struct Probe(Validator);

impl Probe {
    /// The options must have the document. If it names no draft it takes `draft`.
    pub(super) fn new(
        options: &Options,
        document_uri: &str,
        draft: Draft,
        pointers: impl Iterator<Item = String>,
    ) -> Result<Self, SchemaError> {
        let reference = |pointer: String| json!({"$ref": format!("{document_uri}#{}", uri::encode(&pointer))});
        let properties: Map<_, _> =
            pointers.enumerate().map(|(index, it)| (index.to_string(), reference(it))).collect();
        let options = options.clone().base_uri("urn:plumbline:probe").subschema("").max_errors(1);
        options.compile(&json!({"$schema": draft.uri(), "properties": properties})).map(Self)
    }

    pub(crate) fn validate(&self, index: usize, instance: &str) -> Result<(), ValidationError> {
        self.0.validate_json(format!("{{\"{index}\":{instance}}}"))
    }

    /// `None` if a limit was reached.
    pub(super) fn verdict(&self, index: usize, instance: &str) -> Option<bool> {
        match self.validate(index, instance) {
            Ok(()) => Some(true),
            // A value that runs into a loop is not valid, and that is quickly seen.
            Err(ValidationError::Invalid(_) | ValidationError::Undecided(Limit::ReferenceLoop(_))) => Some(false),
            Err(_) => None,
        }
    }
}

/// A schema's `default` and each of its `examples`.
pub(crate) fn examples(tree: &Tree, schema: Id) -> impl Iterator<Item = Id> {
    let examples = tree.get(schema, "examples").filter(|&examples| tree.is_array(examples));
    tree.get(schema, "default").into_iter().chain(examples.into_iter().flat_map(|examples| tree.values(examples)))
}
