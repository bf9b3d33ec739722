//! `discriminator`, which picks the errors to report and never changes a verdict.
//!
//! ```yaml
//! oneOf: [{$ref: '#/components/schemas/Cat'}, {$ref: '#/components/schemas/Dog'}]
//! discriminator: {propertyName: kind, mapping: {hound: Dog}}   # `Cat`, `Dog` and `hound` each name a branch
//! ```
//!
//! Branches are matched by the text of their `$ref`. Resolving a mapping could fail or fetch, which a hint must not.

use std::collections::HashMap;

use plumbline_core::json::Node;
use plumbline_keywords::keyword;

keyword! {
    pub(crate) Discriminator, to(Describe) = |context| {
        context.annotate();
        let own = context.value();
        // In 2.0 it is only the name.
        let Some(member) = own.get("propertyName").unwrap_or(own).as_str() else { return Ok(()) };
        for keyword in ["oneOf", "anyOf"] {
            let Some(branches) = context.sibling(keyword).map(Branches::of) else { continue };
            let mapping = own.get("mapping").into_iter().flat_map(Node::entries);
            // A mapped tag that leads to no branch must not fall to the branch of its own name.
            let mapped = mapping.map(|(tag, target)| (tag, branches.find(target).unwrap_or(usize::MAX)));
            let tags = Vec::from_iter(mapped.chain(branches.names.iter().copied()));
            context.discriminate(keyword, member, &tags, own.get("defaultMapping").and_then(|it| branches.find(it)));
        }
    }
}

/// The positions of the branches that are references.
#[derive(Default)]
struct Branches<'a> {
    by_reference: HashMap<&'a str, usize>,
    by_name: HashMap<&'a str, usize>,
    /// The same, in the order written.
    names: Vec<(&'a str, usize)>,
}

impl<'a> Branches<'a> {
    fn of(list: Node<'a>) -> Self {
        let mut branches = Self::default();
        for (position, branch) in list.items().enumerate() {
            if let Some(reference) = branch.get("$ref").and_then(Node::as_str) {
                branches.by_reference.entry(reference).or_insert(position);
                branches.by_name.entry(name_in(reference)).or_insert(position);
                branches.names.push((name_in(reference), position));
            }
        }
        branches
    }

    /// `target` is a reference, or the name of a schema.
    fn find(&self, target: Node<'_>) -> Option<usize> {
        let target = target.as_str()?;
        let by_name = || self.by_name.get(target).or_else(|| self.by_name.get(name_in(target)));
        self.by_reference.get(target).or_else(by_name).copied()
    }
}

/// `Cat`, for `#/components/schemas/Cat` or `pets/Cat.yaml`.
fn name_in(reference: &str) -> &str {
    let last = reference.rsplit(['/', '#']).find(|part| !part.is_empty()).unwrap_or_default();
    let is_file = !reference.trim_end_matches('#').contains('#');
    last.rsplit_once('.').filter(|_| is_file).map_or(last, |(stem, _)| stem)
}
