//! Lists a schema's properties, with their types and descriptions, in any draft: `properties SCHEMA.json`.

use plumbline::graph::Constraint;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("name a schema file")?;
    let validator = plumbline::compile_json(std::fs::read(path)?)?;
    for constraint in validator.schema().conjuncts().flat_map(|part| part.constraints()) {
        let Constraint::Property { name, schema, .. } = constraint else { continue };
        let types = schema.conjuncts().flat_map(|part| part.constraints()).find_map(|constraint| match constraint {
            Constraint::Type { types, .. } => Some(Vec::from_iter(types.iter().map(|it| it.name())).join(" or ")),
            _ => None,
        });
        let description = schema.conjuncts().find_map(|part| part.annotation("description")?.as_str());
        println!("{name} ({}): {}", types.as_deref().unwrap_or("any"), description.unwrap_or_default());
    }
    Ok(())
}
