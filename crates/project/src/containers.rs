//! A file such as an OpenAPI description holds schemas. Taken for one itself, it would accept everything.

use plumbline::Options;
use plumbline::graph::Schema;
use plumbline::json::{Node, pointer};

use crate::{LoadError, Location};

/// Fails if `schema` tests nothing, and is a part of a container that has schemas inside it or is the whole.
pub(crate) fn refuse_if_no_schema(location: &Location, schema: Schema<'_>, options: &Options) -> Result<(), LoadError> {
    let (named, root) = (schema.value(), schema.value().document().root());
    let contents = schema.constraints().next().is_none().then(|| options.contents_of(root)).flatten();
    let Some(contents) = contents.filter(|it| !it.schemas.iter().any(|held| held.contains(named.index()))) else {
        return Ok(());
    };
    let inside = contents.schemas.iter().filter(|held| named.contains(held.index()));
    // Those that have names are nearest the root.
    let example = inside.map(|&held| pointer_to(root, held)).take(1000).min_by_key(|it| it.matches('/').count());
    let cause = match (named.index() == root.index(), example) {
        (true, None) => format!("it is {} with no schema in it", contents.kind),
        (true, Some(example)) => format!("it is {}; name one of its schemas, as in `#{example}`", contents.kind),
        (false, Some(example)) => format!("`#{}` is no schema; name one, as in `#{example}`", location.fragment()),
        (false, None) => return Ok(()),
    };
    Err(LoadError::unavailable(location, cause))
}

fn pointer_to(root: Node<'_>, target: Node<'_>) -> String {
    let (mut path, mut node) = (String::new(), root);
    loop {
        if let Some((name, member)) = node.entries().find(|(_, member)| member.contains(target.index())) {
            pointer::push(&mut path, name);
            node = member;
        } else if let Some((index, item)) = node.items().enumerate().find(|(_, item)| item.contains(target.index())) {
            pointer::push_index(&mut path, index);
            node = item;
        } else {
            return path;
        }
    }
}
