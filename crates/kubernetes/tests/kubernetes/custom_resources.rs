use plumbline_kubernetes::Resource;

use crate::{LAMP, check, check_spec, crd, kinds_of, yaml};

#[test]
fn unknown_fields_get_the_usual_cures() {
    check_spec(
        "{type: object, properties: {watts: {type: integer}, shade: {type: object, properties: {hue: {type: string}}}, cord: {type: object}}}",
        &[
            ("{watts: 40.0, shade: {hue: red}, cord: {}}", ""),
            ("{wats: 40}", "/spec/wats: unknown property `wats`; did you mean `watts`?"),
            ("{shade: {}, hue: red}", "`hue` belongs under `shade`"),
            ("{cord: {length: 2}}", "unknown property `length`"),
            ("{other: null}", "unknown property `other`"),
        ],
    );
}

#[test]
fn branches_and_preserving_schemas_allow_unknown_fields() {
    check_spec(
        "{type: object, properties: {a: {type: integer}, b: {type: object, properties: {c: {type: integer}, d: {type: integer}}}},
          allOf: [{properties: {b: {properties: {c: {minimum: 1}}}}}], not: {properties: {a: {enum: [7]}}, required: [a]}}",
        &[("{a: 1, b: {c: 1, d: 2}}", ""), ("{b: {c: 0}}", "at least 1"), ("{a: 7, b: {}}", "not allowed")],
    );
    check_spec(
        "{type: object, x-kubernetes-preserve-unknown-fields: true, properties: {not: {type: object, properties: {a: {type: integer}}}}}",
        &[("{any: {thing: null}}", ""), ("{not: {b: 1}}", "/spec/not/b: unknown property")],
    );
    check_spec("{type: array, x-kubernetes-preserve-unknown-fields: true, items: {type: object}}", &[("[{a: 1}]", "")]);
}

#[test]
fn nulls_are_pruned_and_then_defaults_applied() {
    check_spec(
        "{type: object, required: [a, b], properties: {
            a: {type: integer}, b: {type: integer, default: 1}, c: {type: string, nullable: true, default: c, maxLength: 0},
            list: {type: array, items: {type: integer}}, filled: {type: array, items: {type: integer, default: 1}},
            map: {type: object, maxProperties: 1, additionalProperties: {type: object, required: [k], properties: {k: {type: integer, default: 1}}}},
            nested: {type: object, default: {}, required: [k], properties: {k: {type: integer, default: 1}}}}}",
        &[
            ("{a: 1, b: null, c: null, list: null, filled: [null], map: {p: {}, q: null}}", ""),
            ("{a: null, c: null}", "/spec: missing required property `a`"),
            ("{a: 1}", "/spec/c: expected at most 0 characters"),
            ("{a: 1, c: null, list: [1, null]}", "/spec/list/1: expected an integer, found null"),
        ],
    );
}

#[test]
fn a_nullable_null_passes_junctors_but_not_enum() {
    check_spec(
        "{type: object, nullable: true, oneOf: [{required: [a]}, {required: [b]}], properties: {a: {type: string, nullable: true, enum: [x]}, b: {type: string}}}",
        &[
            ("null", ""),
            ("{a: x}", ""),
            ("{}", "matches none"),
            ("{a: x, b: x}", "exactly one"),
            ("{a: null}", "found null"),
        ],
    );
}

#[test]
fn int_or_string_gives_one_error() {
    check_spec(
        "{x-kubernetes-int-or-string: true, anyOf: [{type: integer}, {type: string}], pattern: '%$'}",
        &[
            ("1", ""),
            ("5%", ""),
            ("five", "matching `%$`"),
            ("0.5", "expected a string or an integer"),
            ("{}", "an integer"),
        ],
    );
}

#[test]
fn sets_and_map_lists_refuse_repeats_after_defaults() {
    check_spec(
        "{type: array, x-kubernetes-list-type: set, items: {type: string}}",
        &[("[a, b]", ""), ("[a, b, a]", "/spec/2: duplicate item: it has the same value as item 0")],
    );
    check_spec(
        "{type: array, x-kubernetes-list-type: map, x-kubernetes-list-map-keys: [port, protocol],
          items: {type: object, properties: {port: {type: integer}, protocol: {type: string, default: TCP}}}}",
        &[
            ("[{port: 1}, {port: 1, protocol: UDP}]", ""),
            ("[{port: 1}, {port: 1, protocol: TCP}]", "same `port` and `protocol`"),
        ],
    );
}

#[test]
fn an_embedded_resource_has_the_implicit_fields() {
    check_spec(
        "{type: object, x-kubernetes-embedded-resource: true, properties: {size: {type: integer}}}",
        &[
            ("{apiVersion: v1, kind: Pod, metadata: {creationTimestamp: null}, size: 1}", ""),
            ("{apiVersion: v1}", "missing required property `kind`"),
            ("{apiVersion: v1, kind: Pod, metadata: {lables: {}}}", "did you mean `labels`?"),
            ("{apiVersion: v1, kind: Pod, other: 1}", "unknown property `other`"),
        ],
    );
}

#[test]
fn metadata_is_object_meta_and_a_status_subresource_is_ignored() {
    let schema = "schema: {openAPIV3Schema: {type: object, properties: {
        metadata: {type: object, properties: {name: {type: string, maxLength: 3}}}, status: {type: object, required: [lit]}}}}";
    let with = |more: &str| kinds_of(&[&crd("v1", &format!("versions: [{{name: v1, served: true, {schema}{more}}}]"))]);
    check(
        &with(""),
        LAMP,
        &[
            ("metadata: {name: a, namespace: b, labels: {c: null}, creationTimestamp: null}", ""),
            ("metadata: {name: long}", "at most 3"),
            ("metadata: {labels: {a: 1}}", "/metadata/labels/a: expected a string"),
            ("metadata: {namspace: a}", "did you mean `namespace`?"),
            ("status: {}", "`lit`"),
        ],
    );
    check(&with(", subresources: {status: {}}"), LAMP, &[("status: {}", "")]);
}

#[test]
fn v1beta1_shares_a_schema_and_keeps_unknown_fields_by_default() {
    let spec = "version: v1, validation: {openAPIV3Schema: {properties: {watts: {type: integer}}}}";
    check(&kinds_of(&[&crd("v1beta1", spec)]), LAMP, &[("other: 1", ""), ("watts: a", "an integer")]);
    let pruning = crd("v1beta1", &format!("{spec}, preserveUnknownFields: false"));
    check(&kinds_of(&[&pruning]), LAMP, &[("other: 1", "unknown property")]);
    check(&kinds_of(&[&crd("v1beta1", "version: v1")]), LAMP, &[("other: 1", "")]);
}

#[test]
fn rules_see_defaults_and_those_that_cannot_run_are_named() {
    let schema = "{type: object, properties: {watts: {type: integer, default: 100}},
        x-kubernetes-validations: [{rule: 'self.watts < 60', message: too hot}, {rule: 'self.glows()'}]}";
    let kinds = kinds_of(&[&crd(
        "v1",
        &format!("versions: [{{name: v1, served: true, schema: {{openAPIV3Schema: {schema}}}}}]"),
    )]);
    check(&kinds, LAMP, &[("watts: 40", ""), ("", "too hot")]);
    let lamp = format!("{{{LAMP}}}");
    let rules = kinds.kind_of(&Resource::all_in(yaml(&lamp).root())[0]).unwrap().unrunnable_rules();
    assert_eq!(Vec::from_iter(rules.iter().map(|rule| &rule.rule)), ["self.glows()"]);
}

#[test]
fn a_default_that_holds_itself_leaves_no_verdict() {
    let spec = "'#/spec/versions/0/schema/openAPIV3Schema/properties/spec'";
    check_spec(
        &format!("{{type: object, properties: {{a: {{$ref: {spec}, default: {{}}}}}}}}"),
        &[("{}", "no verdict")],
    );
}

#[test]
fn integers_are_those_of_go() {
    check_spec("{type: integer, format: int32}", &[("2147483647", ""), ("-2147483649", "at least -2147483648")]);
    check_spec("{type: integer, maximum: 9}", &[("1e30", "at most 9"), ("-1e30", "at least -9223372036854775808")]);
}
