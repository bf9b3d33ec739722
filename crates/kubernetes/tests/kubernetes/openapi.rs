use crate::{LAMP, check, kinds_of};

/// In the form of v3, which wraps each reference in an `allOf`.
const DEFINITIONS: &str = "{
  io.k8s.api.apps.v1.Job: {
    type: object, x-kubernetes-group-version-kind: [{group: apps, version: v1, kind: Job}],
    properties: {
      apiVersion: {type: string}, kind: {type: string}, count: {type: integer, format: int32, default: 0},
      cpu: {REF(io.k8s.apimachinery.pkg.api.resource.Quantity), default: {}},
      port: {REF(io.k8s.apimachinery.pkg.util.intstr.IntOrString), default: {}},
      raw: {REF(io.k8s.apimachinery.pkg.runtime.RawExtension)}, free: {type: object},
      args: {type: array, items: {type: string, default: ''}},
      env: {type: array, x-kubernetes-list-type: map, x-kubernetes-list-map-keys: [name], items: {REF(Env), default: {}}},
      status: {REF(Env), default: {}}}},
  Env: {type: object, required: [name], properties: {name: {type: string, default: ''}}},
  io.k8s.apimachinery.pkg.api.resource.Quantity: {type: string},
  io.k8s.apimachinery.pkg.runtime.RawExtension: {type: object},
  io.k8s.apimachinery.pkg.util.intstr.IntOrString: {type: string, format: int-or-string},
  com.example.v1.Lamp: {
    type: object, required: [watts], x-kubernetes-group-version-kind: [{group: example.com, version: v1, kind: Lamp}],
    properties: {
      apiVersion: {type: string}, kind: {type: string}, watts: {type: integer, default: 40}, env: {REF(Env)},
      tags: {type: array, x-kubernetes-list-type: set, items: {type: string}}, status: {type: object, required: [lit]}}}
}";

const PATHS: &str =
    "{/lamps/status: {put: {x-kubernetes-group-version-kind: {group: example.com, version: v1, kind: Lamp}}}}";

fn files() -> [String; 2] {
    let with_references = |open, close| DEFINITIONS.replace("REF(", open).replace(')', close);
    let v2 = with_references("$ref: '#/definitions/", "'");
    let v3 = with_references("allOf: [{$ref: '#/components/schemas/", "'}]");
    [
        format!("{{swagger: '2.0', paths: {PATHS}, definitions: {v2}}}"),
        format!("{{openapi: 3.0.0, paths: {PATHS}, components: {{schemas: {v3}}}}}"),
    ]
}

#[test]
fn built_in_kinds_are_judged_as_go_decodes_them() {
    for file in files() {
        check(
            &kinds_of(&[&file]),
            "apiVersion: apps/v1, kind: Job,",
            &[
                ("cpu: 1, port: 80, raw: [1], free: {a: {b: 1}}, count: null, status: {}", ""),
                ("cpu: 500m, port: http, args: [null], env: [{name: a}, {name: a}]", ""),
                ("cpu: 0.5", ""),
                ("cpu: 1GB", "k8s-quantity"),
                ("port: 1.5", "a string or an integer"),
                ("port: 2147483648", "at most 2147483647"),
                ("count: 2147483648", "at most 2147483647"),
                ("env: [{}]", "missing required property `name`"),
                ("env: [null]", "missing required property `name`"),
                ("env: [{nmae: a}]", "name"),
                ("cuont: 1", "did you mean `count`?"),
            ],
        );
    }
}

#[test]
fn custom_kinds_keep_their_defaults_and_list_types() {
    for file in files() {
        check(&kinds_of(&[&file]), LAMP, &[("status: {}", ""), ("tags: [a, a]", "duplicate"), ("env: {}", "`name`")]);
    }
}

#[test]
fn only_a_v2_file_tells_that_a_version_is_not_served() {
    for (file, expected) in files().iter().zip(["is not served; did you mean `apps/v1`?", "no schema is known"]) {
        let versions = ["apiVersion: apps/v1beta1,", "apiVersion: extensions/v1beta1,"];
        versions.iter().for_each(|version| check(&kinds_of(&[file]), version, &[("kind: Job", expected)]));
        let of_other_project = crate::errors(&kinds_of(&[file]), "{apiVersion: example.org/v9, kind: Job}");
        assert_eq!(of_other_project, ["no schema is known for the kind `Job` of `example.org/v9`"]);
    }
}
