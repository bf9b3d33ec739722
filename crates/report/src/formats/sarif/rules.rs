//! What each rule means, and what to do about it. GitHub shows these texts with an alert.

use super::message_text;
use crate::object::Object;

/// Writes the `reportingDescriptor` of a rule.
pub(super) fn write(rule: &mut Object<'_>, id: &str) {
    let (title, description, help) = match about_status(id) {
        Some((title, description, help)) => (title, description.to_owned(), help),
        None => {
            let (title, help) = about_keyword(id);
            (title, format!("{title}, by the keyword `{id}` of the document's JSON Schema."), help)
        }
    };
    rule.string("id", id);
    for (member, text) in [("shortDescription", title), ("fullDescription", &description), ("help", help)] {
        rule.object(member, |message| _ = message.string("text", &message_text(text)));
    }
}

/// The title, description and help of a rule that is no keyword.
fn about_status(id: &str) -> Option<(&'static str, &'static str, &'static str)> {
    Some(match id {
        "syntax" => (
            "The file is malformed",
            "The text breaks the syntax that it is read in, such as JSON, YAML or TOML, so it cannot be validated.",
            "Mend the text at the place given. If the file is in another syntax, name that with `--input`.",
        ),
        "limit" => (
            "A limit was reached",
            "Reading or validating the document reached a limit, so it is not known whether it is valid.",
            "If you trust the document and its schema, raise the limit that the message names with `--limit`.",
        ),
        "schema" => (
            "The schema has an error",
            "The schema does not compile, so the documents that use it have no verdict.",
            "Mend the schema. `plumbline check` lists all of its errors.",
        ),
        "unchecked" => (
            "The document was not checked",
            "The document cannot be read, or its schema is not known or cannot be used.",
            "The message gives the cause. To pass over files that have no schema, use `--skip-unmatched`.",
        ),
        "expect" => (
            "The document is valid, and should not be",
            "The document is a test of its schema, which was expected to refuse it.",
            "Make the schema refuse it, or move it out of the files that `--expect invalid` covers.",
        ),
        "false" => (
            "No value is allowed",
            "The document's JSON Schema is `false`, which refuses every value.",
            "Check that the right schema was chosen.",
        ),
        _ => return None,
    })
}

/// The title and help of a keyword's rule.
fn about_keyword(id: &str) -> (&'static str, &'static str) {
    match id {
        "type" => ("A value has the wrong type", "Write a value of the type that the message names."),
        "const" | "enum" => ("A value is not one of those allowed", "Use a value that the message lists."),
        "minimum" | "exclusiveMinimum" => ("A number is too small", "Raise it into the range that the message gives."),
        "maximum" | "exclusiveMaximum" => ("A number is too large", "Lower it into the range that the message gives."),
        "multipleOf" => ("A number is not a multiple of its step", "Round it to the step that the message gives."),
        "minLength" => ("A string is too short", "Lengthen it. Its length is counted in Unicode code points."),
        "maxLength" => ("A string is too long", "Shorten it. Its length is counted in Unicode code points."),
        "pattern" => ("A string does not match its pattern", "Make it match the regular expression in the message."),
        "format" => ("A string has the wrong format", "Write it in the format that the message names."),
        "contentEncoding" | "contentMediaType" | "contentSchema" => {
            ("A string has the wrong content", "Mend the data that is encoded in the string, or its encoding.")
        }
        "minItems" => ("An array has too few items", "Add items, up to the number in the message."),
        "maxItems" => ("An array has too many items", "Remove items, down to the number in the message."),
        "uniqueItems" => ("An array has an item twice", "Remove the repeated item."),
        "contains" | "minContains" => ("An array lacks an item that it needs", "Add an item of the kind described."),
        "maxContains" => ("An array has too many items of one kind", "Remove some items of the kind described."),
        "items" | "prefixItems" | "additionalItems" | "unevaluatedItems" => {
            ("An array has an item that is not allowed", "Remove the item.")
        }
        "required" => ("A required property is missing", "Add the property, or mend its spelling or indentation."),
        "dependencies" | "dependentRequired" | "dependentSchemas" => {
            ("A property needs something that is missing", "Add what the property depends on, or remove the property.")
        }
        "properties" | "patternProperties" | "additionalProperties" | "unevaluatedProperties" => {
            ("A property is not allowed", "Mend its spelling or indentation, or remove it.")
        }
        "propertyNames" => ("A property's name is not allowed", "Rename the property."),
        "minProperties" => ("An object has too few properties", "Add properties, up to the number in the message."),
        "maxProperties" => ("An object has too many properties", "Remove some, down to the number in the message."),
        "anyOf" => ("A value fits none of its alternatives", "Make it fit one of the forms that the schema offers."),
        "oneOf" => ("A value does not fit exactly one alternative", "Make it fit one form, and none of the others."),
        "not" => ("A value has a forbidden form", "Change or remove the part that the message names."),
        "deprecated" => ("A value is deprecated", "Replace or remove it, as a later schema may refuse it."),
        _ => ("A value is refused", "Change the value as the message says, or mend the schema if the value is right."),
    }
}
