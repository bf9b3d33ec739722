use plumbline_kubernetes::{Kinds, Resource};

use crate::{check, crd, errors, kinds_of, yaml};

fn lamps() -> String {
    let schema = "schema: {openAPIV3Schema: {type: object, properties: {watts: {type: integer}}}}";
    crd("v1", &format!("versions: [{{name: v1, served: true, {schema}}}, {{name: v0, served: false, {schema}}}]"))
}

#[test]
fn a_resource_must_say_what_it_is() {
    let not_served = "/apiVersion: this version of Lamp is not served; did you mean `example.com/v1`?";
    check(
        &kinds_of(&[&lamps()]),
        "",
        &[
            ("apiVersion: example.com/v0, kind: Lamp", not_served),
            ("apiVersion: example.com/v2, kind: Lamp", not_served),
            ("apiVersion: example.com/v1, kind: Lmap", "did you mean `Lamp`?"),
            ("apiVersion: example.org/v1, kind: Lamp", "did you mean `example.com/v1`?"),
            ("apiVersion: example.com/v1, kind: Fan", "no schema is known for the kind `Fan`"),
            ("kind: Lamp", "missing required property `apiVersion`"),
            ("apiVersion: example.com/v1, kind: 3", "/kind: expected a string"),
        ],
    );
}

#[test]
fn lists_hold_resources() {
    check(
        &kinds_of(&[&format!("{{apiVersion: v1, kind: List, items: [{}]}}", lamps())]),
        "apiVersion: example.com/v1,",
        &[
            ("kind: List, items: null", ""),
            ("kind: List, itmes: []", "did you mean `items`?"),
            ("kind: LampList, items: [{watts: 1}, {watts: a}]", "/items/1/watts: expected an integer"),
            ("kind: List, items: [3]", "/items/0: expected an object"),
            (
                "kind: List, items: [{apiVersion: example.com/v1, kind: LampList, items: [{a: 1}]}]",
                "/items/0/items/0/a",
            ),
        ],
    );
}

#[test]
fn a_crd_is_checked_with_no_source() {
    assert_eq!(errors(&Kinds::new(), &lamps()), [""; 0]);
    let found = errors(&Kinds::new(), &lamps().replacen("integer", "intger", 1));
    assert!(found.len() == 1 && found[0].contains(r#"did you mean "integer"?"#), "{found:?}");
}

#[test]
fn the_later_source_counts() {
    let kinds = kinds_of(&[&lamps(), &lamps().replace("integer", "string")]);
    check(&kinds, crate::LAMP, &[("watts: a", ""), ("watts: 1", "a string")]);
}

#[test]
fn resources_print_their_names() {
    let list = yaml("{kind: PodList, items: [{metadata: {name: a, namespace: b}}, {metadata: {generateName: c-}}]}");
    let names = Vec::from_iter(Resource::all_in(list.root()).iter().map(ToString::to_string));
    assert_eq!(names, ["PodList", "Pod b/a", "Pod c-"]);
}
