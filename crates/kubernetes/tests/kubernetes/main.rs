//! Manifests against CRDs and OpenAPI files, through the public interface.

mod custom_resources;
mod kinds;
mod openapi;
mod strings;

use plumbline_input::{Options, Syntax, YamlVersion};
use plumbline_kubernetes::json::Document;
use plumbline_kubernetes::{Kinds, ManifestError};

fn yaml(text: &str) -> Document<'_> {
    let mut options = Options::default();
    options.yaml_version = Some(YamlVersion::Kubectl);
    Syntax::Yaml.parse(text, options).unwrap()
}

fn kinds_of(sources: &[&str]) -> Kinds {
    let mut kinds = Kinds::new();
    sources.iter().for_each(|source| assert!(kinds.add("source.yaml", yaml(source))));
    kinds
}

/// The CRD of `example.com` `Lamp`, with these members in its `spec`.
fn crd(api_version: &str, spec: &str) -> String {
    format!(
        "{{apiVersion: apiextensions.k8s.io/{api_version}, kind: CustomResourceDefinition,
          spec: {{group: example.com, scope: Cluster, names: {{kind: Lamp, plural: lamps}}, {spec}}}}}"
    )
}

/// Each error as `pointer: message`, or else why there is no verdict.
fn errors(kinds: &Kinds, manifest: &str) -> Vec<String> {
    match kinds.validate(&yaml(manifest)) {
        Ok(()) => Vec::new(),
        Err(ManifestError::Validation(failure)) if !failure.errors().is_empty() => {
            failure.errors().iter().map(|error| format!("{}: {}", error.instance_location(), error.message())).collect()
        }
        Err(other) => vec![other.to_string()],
    }
}

/// Each case is the members of a manifest after `head`, and a part of its one error, which is empty for a valid one.
#[track_caller]
fn check(kinds: &Kinds, head: &str, cases: &[(&str, &str)]) {
    for (members, expected) in cases {
        let found = errors(kinds, &format!("{{{head} {members}}}"));
        let is_right =
            if expected.is_empty() { found.is_empty() } else { found.len() == 1 && found[0].contains(expected) };
        assert!(is_right, "{members}: expected {expected:?}, found {found:?}");
    }
}

const LAMP: &str = "apiVersion: example.com/v1, kind: Lamp,";

/// Checks Lamps that have one field, `spec`, of this schema. The cases are its values.
#[track_caller]
fn check_spec(schema: &str, cases: &[(&str, &str)]) {
    let root = format!("{{type: object, properties: {{spec: {schema}}}}}");
    let crd = crd("v1", &format!("versions: [{{name: v1, served: true, schema: {{openAPIV3Schema: {root}}}}}]"));
    check(&kinds_of(&[&crd]), &format!("{LAMP} spec:"), cases);
}
