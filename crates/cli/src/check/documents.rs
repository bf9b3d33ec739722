//! Checks what one name on the command line stands for: a schema, a container, or a YAML stream with containers.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use plumbline::json::Node;
use plumbline::{Contents, uri};
use plumbline_authoring::{Diagnostic, Rule, Source, check};
use plumbline_input::Syntax;
use plumbline_project::{LoadError, Loaded, Location};

use crate::authoring::Named;
use crate::console::{self, count};

/// What was found in one file, and in the documents that it refers to.
pub(super) struct Checked {
    pub(super) uri: String,
    pub(super) found: Vec<Diagnostic>,
    /// How many schemas were checked, not counting those inside another.
    pub(super) schemas: usize,
}

pub(super) fn check_at(named: &Named, location: &Location, rules: &[Rule]) -> Result<Checked, LoadError> {
    let loaded = match named.project.load(location) {
        Ok(loaded) => loaded,
        Err(failure) => return check_stream(named, location, &failure, rules).ok_or(failure),
    };
    let (options, root) = (named.project.options_for(&loaded), loaded.document.root());
    let found = named.source_of(&loaded, location).map_or_else(|it| vec![it], |it| check(&it, rules, &options));
    named.project.name_unrunnable_rules_in(&loaded);
    let part = root.pointer(&uri::decode_fragment(location.fragment()));
    let schemas = options.contents_of(root).zip(part).map_or(1, |(contents, part)| {
        let held = contents.schemas.iter().filter(|schema| part.contains(schema.index())).count();
        let is_inside_schema = held == 0 && part.index() != root.index();
        if is_inside_schema {
            return 1;
        }
        tell_of_other_files(location, part, &contents);
        held
    });
    Ok(Checked { uri: loaded.location.uri().to_owned(), found, schemas })
}

/// Checks each container in a file that did not load as one document. `None` if it is no YAML stream with a container.
fn check_stream(named: &Named, location: &Location, failure: &LoadError, rules: &[Rule]) -> Option<Checked> {
    let LoadError::Schema(error) = failure else { return None };
    let syntax = location.path().and_then(Syntax::from_path).unwrap_or(Syntax::Yaml);
    if syntax != Syntax::Yaml || !location.fragment().is_empty() || !failure.is_malformed() {
        return None;
    }
    let (file, reading) = (failure.location(), named.project.settings().reading_of_schema(error.source_text()));
    let (mut checked, mut containers) = (Checked { uri: file.uri().to_owned(), found: Vec::new(), schemas: 0 }, 0);
    for part in syntax.documents(error.source_text(), reading) {
        let document = match part.document {
            Ok(document) => document,
            Err(fault) => {
                let fault =
                    plumbline::SchemaError::malformed(file.uri(), part.text.as_bytes(), fault.within(part.origin));
                checked.found.push(fault.into());
                continue;
            }
        };
        let loaded = Arc::new(Loaded::new(file.clone(), document, syntax));
        let options = named.project.options_for(&loaded);
        let Some(contents) = options.contents_of(loaded.document.root()) else { continue };
        (containers, checked.schemas) = (containers + 1, checked.schemas + contents.schemas.len());
        tell_of_other_files(location, loaded.document.root(), &contents);
        named.project.name_unrunnable_rules_in(&loaded);

        let source = Source::parse_with(file.uri(), part.text, syntax, reading);
        let mut found = source.map_or_else(|it| vec![it], |it| check(&it, rules, &options));
        for place in found.iter_mut().filter(|it| it.uri == file.uri()).filter_map(|it| it.place.as_mut()) {
            place.start = place.start.within(part.origin);
        }
        checked.found.extend(found);
    }
    (containers > 0).then_some(checked)
}

/// A container may keep a whole path or response in another file, where only its schemas' own references are followed.
fn tell_of_other_files(location: &Location, part: Node<'_>, contents: &Contents<'_>) {
    let checked = contents.schemas.iter().copied().chain(contents.examples.iter().map(|example| example.value));
    let checked: HashSet<_> = checked.map(Node::index).collect();
    let (mut files, mut pending) = (BTreeSet::new(), vec![part]);
    while let Some(node) = pending.pop() {
        if !checked.contains(&node.index()) {
            let address = node.get("$ref").and_then(Node::as_str).map(|it| uri::split_fragment(it).0);
            files.extend(address.filter(|address| !address.is_empty()));
            pending.extend(node.items().chain(node.entries().map(|(_, value)| value)));
        }
    }
    if let Some(first) = files.first() {
        console::notice(format_args!(
            "{location}: references outside its schemas are not followed; they lead to {}, such as {}",
            count(files.len(), "other file"),
            uri::without_credentials(first),
        ));
    }
}
