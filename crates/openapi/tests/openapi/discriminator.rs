use plumbline_core::Validator;
use serde_json::{Value, json};

use crate::{component, errors, to};

fn shapes(keyword: &str, discriminator: Value) -> Validator {
    let shape = |size: &str| json!({"required": [size], "properties": {size: {"type": "number"}}});
    let choice = json!({keyword: [to("Disc"), to("Box")], "discriminator": discriminator});
    component("3.2.0", json!({"A": choice, "Disc": shape("radius"), "Box": shape("side")}))
}

#[test]
fn the_errors_are_those_of_the_branch_that_is_named() {
    let mapping = json!({"cube": "#/components/schemas/Box", "crate": "Box", "Disc": "Box", "lost": "Nope"});
    for keyword in ["oneOf", "anyOf"] {
        let validator = shapes(keyword, json!({"propertyName": "kind", "mapping": mapping}));
        for tag in ["Box", "cube", "crate", "Disc"] {
            let found = errors(&validator, json!({"kind": tag, "radius": "2"}));
            assert_eq!(found, [": missing required property `side`"], "{tag}");
        }
        for tag in [json!("lost"), json!(1)] {
            assert!(errors(&validator, json!({"kind": tag, "radius": "2"}))[0].starts_with("/radius"), "{tag}");
        }
    }
    let validator = shapes("oneOf", json!({"propertyName": "kind", "defaultMapping": "Box"}));
    assert_eq!(errors(&validator, json!({"radius": "2"})), [": missing required property `side`"]);
}

#[test]
fn no_verdict_depends_on_it() {
    let validator = shapes("oneOf", json!({"propertyName": "kind"}));
    assert!(errors(&validator, json!({"kind": "Box", "radius": 2})).is_empty());
    assert!(errors(&validator, json!({"radius": 2})).is_empty());
    assert_eq!(errors(&validator, json!({"kind": "Box", "radius": 2, "side": 2})).len(), 1);
    assert!(!validator.evaluate(&json!({"kind": "Box"})).unwrap().is_valid());
}

#[test]
fn a_tag_that_names_no_branch_is_the_error_unless_the_branches_list_their_tags() {
    let validator = shapes("oneOf", json!({"propertyName": "kind", "mapping": {"cube": "Box"}}));
    let expected = r#"/kind: this names none of the alternatives; expected "cube", "Disc" or "Box""#;
    assert_eq!(errors(&validator, json!({"kind": "Cone"})), [expected]);

    let pet = |tag, name| json!({"required": [name], "properties": {"kind": {"enum": [tag]}}});
    let choice = json!({"oneOf": [to("Cat"), to("Dog")], "discriminator": {"propertyName": "kind"}});
    let validator = component("3.0.3", json!({"A": choice, "Cat": pet("cat", "lives"), "Dog": pet("dog", "bark")}));
    assert_eq!(errors(&validator, json!({"kind": "dog"})), [": missing required property `bark`"]);
}
