//! Rewrites OpenAPI's schemas as plain JSON Schema, which any validator reads.

use std::collections::BTreeMap;

use foldhash::HashSet;
use plumbline::openapi::Version;
use plumbline::{Draft, Options, Purpose};

use crate::diagnostic::code;
use crate::model::{Model, Note};
use crate::tree::{Child, Id, Value};
use crate::{Kind, keywords};

/// The formats that only OpenAPI has and that test something, each with what it tests.
pub(crate) const FORMATS: [(&str, &str); 3] =
    [("int32", "the range of 32 bits"), ("int64", "the range of 64 bits"), ("byte", "base64")];

/// Gives each of OpenAPI's schemas a draft for its dialect, and returns the first. Another container's own dialect is an error.
pub(crate) fn convert(model: &mut Model, options: &Options, notes: &mut Vec<Note>) -> Option<Id> {
    notes.extend(unknown_dialect(model, options));
    let with_version = |schema| Some((schema, Version::of_dialect(&model.scope(schema).dialect)?));
    let schemas: Vec<_> = model.schemas().into_iter().filter_map(with_version).collect();
    let (first, _) = *schemas.first()?;
    notes.extend(untested_formats(model, &schemas));

    // A bundle is simplest if they can all take the draft of the schema that refers to them.
    let host = model.draft(model.files[0].root);
    let fits =
        host != Draft::Draft4 && schemas.iter().all(|&(schema, it)| it < Version::V3_1 && fits(model, schema, host));
    let to = if fits { host } else { Draft::Draft2020 };
    for (schema, version) in schemas {
        if !model.is_schema(schema) {
            continue;
        }
        if version < Version::V3_1 {
            set_aside_dormant(model, schema, to);
            fold_nullable(model, schema, if version == Version::V2_0 { "x-nullable" } else { "nullable" });
            respell_bounds(model, schema);
            respell_required(model, schema);
            respell_tuple(model, schema, to);
        }
        // Some validators obey `nullable` in any draft, and `discriminator` names schemas by where they were.
        for keyword in ["nullable", "x-nullable", "discriminator"] {
            remove(model, schema, keyword);
        }
        if let Some(declaration) = model.tree.get(schema, "$schema") {
            model.tree.set(declaration, Value::String(to.uri().to_owned()));
        }
        model.set_draft(schema, to);
        if version < Version::V3_1 && !keywords::is_early(to) {
            split_dependencies(model, schema);
        }
    }
    Some(first)
}

fn unknown_dialect(model: &Model, options: &Options) -> Option<Note> {
    let kinds: Vec<_> = model.files.iter().map(|it| Some(options.contents_of(it.document.root())?.kind)).collect();
    model.schemas().into_iter().find_map(|schema| {
        let (scope, kind) = (model.scope(schema), kinds[model.file_of(schema)]?);
        let is_known = scope.dialect.uri() == scope.draft.uri() || Version::of_dialect(&scope.dialect).is_some();
        let message = || format!("the schemas of {kind} have rules of their own, which plain JSON Schema would lose");
        (!is_known).then(|| Note::new(Kind::Error, schema, message()))
    })
}

fn untested_formats(model: &Model, schemas: &[(Id, Version)]) -> Vec<Note> {
    let mut uses: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for value in schemas.iter().filter_map(|&(schema, _)| model.active(schema, "format")) {
        if let Some(format) = FORMATS.iter().find(|(name, _)| model.tree.as_str(value) == Some(name)) {
            uses.entry(format).or_default().push(value);
        }
    }
    let notice = |((name, test), values): (&(&str, &str), Vec<Id>)| {
        let places = if values.len() > 1 { format!(" ({} places)", values.len()) } else { String::new() };
        let message = format!("JSON Schema has no format {}, so {test} is no longer asserted{places}", code(name));
        Note::new(Kind::Notice, values[0], message)
    };
    uses.into_iter().map(notice).collect()
}

/// Whether `draft` has each keyword of a later draft that the schema uses.
fn fits(model: &Model, schema: Id, draft: Draft) -> bool {
    let (newest, dialect) = (Draft::Draft2020.dialect(), draft.dialect());
    let asserts = |keyword| newest.facts_of(keyword).is_some_and(|facts| facts.purpose != Purpose::Describe);
    let is_lost =
        |keyword| model.active(schema, keyword).is_some() && asserts(keyword) && dialect.role_of(keyword).is_none();
    !model.tree.members(schema).any(|(keyword, _)| is_lost(keyword))
}

fn remove(model: &mut Model, schema: Id, keyword: &str) {
    if let Some(value) = model.tree.get(schema, keyword) {
        model.tree.take(value);
    }
}

/// Renames what OpenAPI ignores, and the draft would obey or refuse.
fn set_aside_dormant(model: &mut Model, schema: Id, to: Draft) {
    let (tree, target) = (&model.tree, to.dialect());
    let would_wake = |&(keyword, value): &(&str, Id)| match keyword {
        "$ref" | "$schema" | "$defs" | "definitions" => false,
        "id" => true,
        _ if target.role_of(keyword).is_none() => false,
        _ if keywords::is_to(Purpose::Describe, keyword) => !keywords::only_describes(tree, keyword, value),
        _ => model.active(schema, keyword).is_none(),
    };
    for value in tree.members(schema).filter(would_wake).map(|(_, value)| value).collect::<Vec<_>>() {
        model.rename_as_ignored(value);
        // A subschema that a reference needs can stay where it is, as the reference will follow it.
        if !model.tree.descendants(value).any(|inner| model.is_target(inner)) {
            model.retire(schema, value, keywords::definitions(to));
        }
    }
}

fn fold_nullable(model: &mut Model, schema: Id, flag: &str) {
    let tree = &mut model.tree;
    let Some(types) = tree.get(schema, "type") else { return };
    let is_nullable = tree.get(schema, flag).and_then(|flag| tree.as_bool(flag)) == Some(true);
    if tree.as_str(types) == Some("file") {
        tree.take(types);
    } else if is_nullable && tree.strings(types).all(|name| name != "null") {
        let names: Vec<_> = tree.strings(types).chain(["null"]).map(str::to_owned).collect();
        let names = names.iter().map(|name| Child::new("", tree.string(name))).collect();
        tree.set(types, Value::Array(names));
    }
}

fn respell_bounds(model: &mut Model, schema: Id) {
    let tree = &mut model.tree;
    for (inclusive, exclusive) in [("minimum", "exclusiveMinimum"), ("maximum", "exclusiveMaximum")] {
        let Some(flag) = tree.get(schema, exclusive).filter(|&it| tree.as_bool(it).is_some()) else { continue };
        tree.take(flag);
        if let Some(bound) = tree.get(schema, inclusive).filter(|_| tree.as_bool(flag) == Some(true)) {
            tree.rename(bound, exclusive);
        }
    }
}

/// A parameter of 2.0 has a flag here, and no draft lets a list name a member twice.
fn respell_required(model: &mut Model, schema: Id) {
    let Some(required) = model.tree.get(schema, "required") else { return };
    if model.known(schema, "in").is_some() {
        model.tree.take(required);
    } else if model.tree.is_array(required) {
        let mut seen = HashSet::default();
        model.tree.take_if(required, |tree, name| !seen.insert(tree.fingerprint(name)));
    }
}

fn respell_tuple(model: &mut Model, schema: Id, to: Draft) {
    let (tree, (first, rest)) = (&mut model.tree, keywords::tuple(to));
    let Some(tuple) = tree.get(schema, "items").filter(|&items| tree.is_array(items)) else { return };
    tree.rename(tuple, first);
    if let Some(additional) = tree.get(schema, "additionalItems") {
        tree.rename(additional, rest);
    }
}

fn split_dependencies(model: &mut Model, schema: Id) {
    let Some(old) = model.tree.get(schema, "dependencies").filter(|&it| model.tree.is_object(it)) else { return };
    let (position, _) = model.lift(old);
    for (keyword, takes_lists) in [("dependentSchemas", false), ("dependentRequired", true)] {
        let members = model.tree.take_if(old, |tree, value| tree.is_array(value) == takes_lists);
        if !members.is_empty() {
            let value = model.tree.add(Value::Object(members));
            model.conjoin(schema, position, vec![Child::new(keyword, value)]);
        }
    }
}
