//! Which fields an object may have. The API server prunes the others, and kubectl has it refuse them.

use plumbline_core::json::Node;
use plumbline_core::{KeywordContext, SchemaError};
use plumbline_keywords::{keyword, read};

use super::{EMBEDDED_RESOURCE, PRESERVE_UNKNOWN_FIELDS, is_set};
use crate::built_in;
use crate::crd::Crd;

/// The fields that every resource has, whether or not its schema declares them.
const IMPLICIT_FIELDS: [&str; 3] = ["apiVersion", "kind", "metadata"];

keyword! {
    pub(crate) Properties: NamedSubschemas, about(Object) = |context| {
        read::object(context)?;
        context.check_properties()?;
        check_fields(context)?;
    }
}

keyword! {
    pub(crate) EmbeddedResource, about(Object), takes(Flag) = |context| {
        if read::boolean(context)? {
            context.check_required(&["apiVersion", "kind"]);
        }
    }
}

keyword! {
    /// `x-kubernetes-preserve-unknown-fields`, which `properties` and `type` read.
    pub(crate) PreserveUnknownFields, takes(Flag) = |_| {}
}

/// Gives an object its implicit fields, and refuses unknown ones.
pub(super) fn check_fields(context: &mut KeywordContext<'_>) -> Result<(), SchemaError> {
    let (schema, enclosing) = (context.schema(), Vec::from_iter(context.enclosing()));
    // A branch only adds demands on fields that are declared outside it.
    if enclosing.iter().any(|(keyword, _)| matches!(*keyword, "allOf" | "anyOf" | "oneOf" | "not")) {
        return Ok(());
    }
    let crd = Crd::around(schema);
    let is_resource = |node, depth| is_set(node, EMBEDDED_RESOURCE) || depth == enclosing.len() && crd.is_some();

    // A resource's schema may narrow its `metadata`, whose fields stay those of ObjectMeta.
    if let Some(&(_, parent)) = enclosing.first()
        && is_resource(parent, 1)
        && field(parent, "metadata").is_some_and(|metadata| metadata.index() == schema.index())
    {
        let object_meta = context.reference(&built_in::uri_of("metadata"))?;
        context.check_reference(object_meta);
        return Ok(());
    }
    if is_resource(schema, 0) {
        for name in IMPLICIT_FIELDS.into_iter().filter(|name| field(schema, name).is_none()) {
            let implicit = context.reference(&built_in::uri_of(name))?;
            context.check_property(name, implicit);
        }
    }

    // An array passes the setting on to its items.
    let arrays = enclosing.iter().take_while(|(keyword, _)| *keyword == "items").map(|&(_, array)| array);
    let preserves = arrays.chain([schema]).any(|it| is_set(it, PRESERVE_UNKNOWN_FIELDS))
        || crd.is_some_and(Crd::preserves_unknown_fields);
    if preserves || context.sibling("additionalProperties").is_some() {
        return Ok(());
    }
    context.check_no_additional_properties()
}

fn field<'a>(schema: Node<'a>, name: &str) -> Option<Node<'a>> {
    schema.get("properties")?.get(name)
}
