//! A keyword such as `minLength` passes every value that is not of its type.

use plumbline::JsonType;

use crate::check::lint::Lint;
use crate::keywords;

pub(super) fn run(lint: &mut Lint<'_>) {
    let tree = lint.tree;
    for schema in lint.schemas() {
        let names = lint.model.known(schema, "type").into_iter().flat_map(|types| tree.strings(types));
        let Some(types) = names.map(JsonType::from_name).collect::<Option<Vec<_>>>().filter(|it| !it.is_empty()) else {
            continue;
        };
        let allows =
            |subject| types.contains(&subject) || subject == JsonType::Number && types.contains(&JsonType::Integer);
        for (keyword, value) in tree.members(schema) {
            let subject = keywords::subject(keyword).filter(|_| lint.model.known(schema, keyword).is_some());
            if let Some(subject) = subject.filter(|&subject| !allows(subject)) {
                let types = types.iter().map(|it| it.name()).collect::<Vec<_>>().join(" or ");
                lint.warn(value, format!("`{keyword}` applies only to {}s, and the type is {types}", subject.name()));
            }
        }
    }
}
