//! A reference that leads nowhere gets its cure.

use serde_json::{Value, json};

use crate::project::{Project, Run};

fn check(schema: &Value) -> Run {
    let project = Project::new(&[("s.json", &schema.to_string()), ("lib.json", r#"{"definitions": {"Port": {}}}"#)]);
    Run::of(&mut project.command("check --offline s.json"))
}

#[test]
fn a_slip_in_a_fragment_gets_a_suggestion() {
    let definitions = json!({"Order": {"$anchor": "order", "properties": {"a b": {}}}});
    let refer_to = |reference| check(&json!({"items": {"$ref": reference}, "$defs": definitions}));
    for (reference, meant) in [
        ("#$defs/Order", "#/$defs/Order"),
        ("#/definitions/Order", "#/$defs/Order"),
        ("#definitions/Ordre", "#/$defs/Order"),
        ("#/defs/order/propertes/a_b", "#/$defs/Order/properties/a%20b"),
        ("#/$defs/Order/", "#/$defs/Order"),
        ("#ordre", "#order"),
        ("#/order", "#order"),
        ("lib.json#/$defs/Port", "lib.json#/definitions/Port"),
        ("lib.json#Port", "lib.json#/definitions/Port"),
    ] {
        refer_to(reference).assert(1, &format!("`{reference}` leads nowhere; did you mean `{meant}`?"));
    }
    for reference in ["#/$defs/Customer", "#customer", "#/items/0"] {
        refer_to(reference).assert(1, "leads nowhere\n");
    }
}

#[test]
fn a_nested_id_that_hides_the_target_is_named() {
    let schema = |draft, id: &str, reference| {
        let user = json!({id: "https://example.com/user.json", "items": {"$ref": reference}});
        json!({"$schema": format!("http://json-schema.org/{draft}/schema#"), "definitions": {"name": {}, "user": user}})
    };
    let mut published = schema("draft-07", "$id", "#/definitions/name");
    published["$id"] = json!("https://example.com/s.json");
    check(&published)
        .assert(1, "here `#` means `https://example.com/user.json`, because of the `$id` at `/definitions/user`")
        .assert(1, "did you mean `https://example.com/s.json#/definitions/name`?");
    check(&schema("draft-04", "id", "#/definitions/name")).assert(1, "remove that `id`");
    check(&schema("draft-07", "$id", "#/definitions/other")).assert(1, "leads nowhere\n");
}

#[test]
fn a_file_url_needs_an_absolute_path() {
    for url in ["file://./lib.json", "file://lib.json", "file:lib.json"] {
        let run = check(&json!({"$ref": url}));
        assert!(run.exit != 0 && run.stdout.contains("a file URL needs an absolute path"), "{run:?}");
    }
}
