//! Schemas in OpenAPI descriptions.

use crate::project::Project;

const API: &str = "\
openapi: 3.0.3
paths:
  /pets:
    get: {responses: {200: {description: Pets, content: {application/json: {schema: {$ref: 'pet.yaml'}}}}}}
components:
  schemas:
    Pet: {$ref: 'pet.yaml'}
    Anything: {description: Any value}
";
const PET: &str = "{required: [id], properties: {id: {readOnly: true}, tag: {type: string, nullable: true}}}";

fn project() -> Project {
    Project::new(&[
        ("api.yaml", API),
        ("pet.yaml", PET),
        ("new.json", r#"{"tag": null}"#),
        ("old.json", r#"{"id": 1}"#),
    ])
}

#[test]
fn each_table_has_its_own_direction_and_the_flag_beats_them() {
    let project = project();
    let table = |file, direction| {
        format!(
            "[[schemas]]\nfiles = '{file}'\nschema = 'api.yaml#/components/schemas/Pet'\ndirection = '{direction}'\n"
        )
    };
    project.write("plumbline.toml", table("new.json", "request") + &table("old.json", "response"));
    project.validate("new.json old.json").assert(0, "2 valid");
    project.validate("--direction request old.json").assert(1, "a request must not have it");
    project.validate("--direction response new.json").assert(1, "missing required property `id`");
}

#[test]
fn a_part_that_holds_schemas_is_not_taken_for_one() {
    let project = project();
    project.validate("-s api.yaml new.json").assert(2, "name one of its schemas, as in `#/components/schemas/Pet`");
    let response = "api.yaml#/paths/~1pets/get/responses/200";
    project.validate(&format!("-s {response} new.json")).assert(2, "200/content/application~1json/schema`");
    project.validate(&format!("-s {response}/content/application~1json/schema old.json")).assert(0, "1 valid");
    project.validate("-s api.yaml#/components/schemas/Anything new.json").assert(0, "1 valid");
}

#[test]
fn a_pointer_goes_through_the_references_that_stand_for_parts() {
    let api = "{openapi: 3.0.3, paths: {/a: {$ref: a.yaml}, /b: {parameters: [{required: true, schema: {}}], get: {responses: {200: {$ref: '#/components/responses/R'}}}}},
               components: {responses: {R: {content: {a/json: {schema: {type: integer, nullable: true}}}}}}}";
    let path = "get: {responses: {200: {$ref: 'api.yaml#/components/responses/R'}}}";
    let project = Project::new(&[("api.yaml", api), ("a.yaml", path), ("null.json", "null"), ("text.json", "\"\"")]);
    for path in ["~1a", "~1b"] {
        let schema = format!("api.yaml#/paths/{path}/get/responses/200/content/a~1json/schema");
        project.validate(&format!("-s {schema} null.json text.json")).assert(1, "1 valid, 1 invalid");
    }
    for part in ["~1a", "~1b/get/responses/200", "~1b/parameters/0"] {
        project.validate(&format!("-s api.yaml#/paths/{part} text.json")).assert(2, "is no schema");
    }
}
