use std::sync::Arc;

use plumbline_input::Syntax;
use plumbline_project::{Loaded, Location, Own, Project, Reason, Settings};

use crate::fixtures::folder;

const CONFIG: &str = r#"
catalog = "catalog.json"
exclude = "old"

[[schemas]]
files = "*.toml"
schema = "first.json"

[[schemas]]
files = "*.conf"
schema = "second.json"
input = "yaml"
"#;

const CATALOG: &str = r#"{"schemas": [{"fileMatch": ["*.conf", "*.yml"], "url": "listed.json"}]}"#;

#[test]
fn a_file_gets_the_first_schema_that_is_named_and_the_reason() {
    let folder = folder(&[("plumbline.toml", CONFIG), ("catalog.json", CATALOG), ("deep/own.json", "{}")]);
    let at = |name| Location::of_path(&folder.path().join(name));
    let choose = |project: &Project, name, own| {
        let choice = project.schema_for(&project.file(&folder.path().join(name)), &Own::from(own)).unwrap();
        choice.map(|choice| (choice.schema, choice.reason))
    };
    let project = Project::open(&folder.path().join("deep")).unwrap();
    assert_eq!(choose(&project, "deep/a.conf", Some("own.json")), Some((at("deep/own.json"), Reason::Own)));
    assert_eq!(choose(&project, "deep/a.conf", Some("gone.json")), Some((at("second.json"), Reason::Rule(1))));
    assert_eq!(choose(&project, "deep/a.conf", None), Some((at("second.json"), Reason::Rule(1))));
    assert_eq!(choose(&project, "a.yml", None), Some((at("listed.json"), Reason::Catalog(at("catalog.json")))));
    assert_eq!(choose(&project, "a.json", None), None);

    let mut settings = project.settings().clone();
    settings.schema = Some(at("forced.json"));
    assert_eq!(choose(&Project::new(settings), "a.conf", Some("own.json")), Some((at("forced.json"), Reason::Forced)));
}

#[test]
fn a_walk_tells_each_syntax_and_leaves_out_what_is_excluded() {
    let folder = folder(&[("plumbline.toml", CONFIG), ("b.conf", ""), ("a.txt", ""), ("old/c.json", "")]);
    let files = Project::open(folder.path()).unwrap().files([folder.path()]);
    let found =
        Vec::from_iter(files.iter().map(|file| (file.path.file_name().unwrap().to_str().unwrap(), file.syntax)));
    assert_eq!(found, [("a.txt", None), ("b.conf", Some(Syntax::Yaml)), ("plumbline.toml", Some(Syntax::Toml))]);
}

#[test]
fn the_first_comment_of_a_stream_serves_documents_that_name_no_schema() {
    let text = "# yaml-language-server: $schema=top.json\na: 1\n---\n$schema: own.json\n---\nb: 2\n";
    let project = Project::new(Settings::default());
    let said = |text| Vec::from_iter(project.documents(&project.file("a.yaml".as_ref()), text).map(|(_, own)| own));
    assert_eq!(said(text), ["top.json", "own.json", "top.json"].map(|name| Own::Named(name.into())));
    let declining = "# yaml-language-server: $schema=none\na: 1\n---\n$schema: own.json\n---\nb: 2\n";
    assert_eq!(said(declining), [Own::Declined, Own::Named("own.json".into()), Own::Declined]);
}

#[test]
fn a_document_is_loaded_once_and_only_broken_syntax_is_malformed() {
    let folder = folder(&[("a.yaml", "$defs: {a: {type: integer}}"), ("cut.json", "{"), ("deep.json", "[[[[[]]]]]")]);
    let at = |text| Location::parse(text, folder.path()).unwrap();
    let mut settings = Settings::default();
    settings.limits.set("nesting=4").unwrap();
    let project = Project::new(settings);

    let loaded = project.load(&at("a.yaml")).unwrap();
    assert!(loaded.syntax == Syntax::Yaml && Arc::ptr_eq(&loaded, &project.load(&at("a.yaml#/$defs/a")).unwrap()));
    assert!(!project.validator(&at("a.yaml#/$defs/a")).unwrap().is_valid_json("null"));
    let is_malformed = |name| project.load(&at(name)).unwrap_err().is_malformed();
    assert_eq!(["cut.json", "deep.json", "gone.json"].map(is_malformed), [true, false, false]);
}

#[test]
fn unsaved_text_refers_to_the_files_beside_it() {
    let folder = folder(&[("next.json", r#"{"type": "integer"}"#)]);
    let document = Syntax::Yaml.parse("$ref: next.json", Default::default()).unwrap();
    let loaded = Arc::new(Loaded::new(Location::of_path(&folder.path().join("new.yaml")), document, Syntax::Yaml));
    let options = Project::new(Settings::default()).options_for(&loaded);
    assert!(!options.compile_document(loaded.document.clone()).unwrap().is_valid_json("null"));
}
