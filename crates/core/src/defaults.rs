//! Fills missing members from `default`.
//!
//! The additions are worked out on the value as it is given, and made afterwards. So no default
//! changes which subschemas apply. With nested defaults, each added default is searched in the same
//! way, and is never added inside itself, so a recursive schema cannot add without end.

use std::ops::Range;

use foldhash::{HashMap, HashSet};
use plumbline_json::{Builder, Document, Node, Shape, SyntaxError};
use serde_json::Value;

use crate::budget::Stack;
use crate::evaluate::{Evaluator, Sink, Via};
use crate::limits::Limit;
use crate::program::{Check, Program};
use crate::schema_id::SchemaId;
use crate::value::{Instance, Key, Step, Uncertain};

/// The members to add to one value, by the address of their object.
type Additions<'p> = HashMap<usize, Vec<Addition<'p>>>;

#[derive(Clone, Copy)]
struct Addition<'p> {
    name: &'p str,
    default: Node<'p>,
    /// The position of the additions to the default itself, in the list that starts with the document's.
    inner: Option<usize>,
}

pub(crate) fn fill_value(program: &Program, schema: SchemaId, root: &mut Value) -> Result<(), Limit> {
    let all = additions(program, schema, &*root, 0)?;
    let mut additions = HashMap::default();
    for (&address, own) in &all[0] {
        let value_of = |Addition { name, default, inner }| match inner {
            Some(_) => {
                Ok((name, copy(default, &all, inner, Builder::new("", program.settings.scan))?.root().to_value()))
            }
            None => Ok((name, default.to_value())),
        };
        let values = own.iter().copied().map(value_of).collect::<Result<Vec<_>, _>>();
        additions.insert(address, values.map_err(Limit::Text)?);
    }
    // Adding to an object may move its members, so each comes with the address that it had.
    let mut pending = vec![(Instance::address(&*root), root)];
    while let Some((address, value)) = pending.pop().filter(|_| !additions.is_empty()) {
        match value {
            Value::Array(items) => pending.extend(items.iter_mut().map(|item| (Instance::address(&*item), item))),
            Value::Object(members) => {
                let addresses: Vec<_> = members.values().map(Instance::address).collect();
                let own = additions.remove(&address).unwrap_or_default();
                let added: HashSet<_> = own.iter().map(|&(name, _)| name).collect();
                members.extend(own.into_iter().map(|(name, default)| (name.to_owned(), default)));
                let given = members.iter_mut().filter(|(name, _)| !added.contains(name.as_str()));
                pending.extend(addresses.into_iter().zip(given.map(|(_, member)| member)));
            }
            _ => {}
        }
    }
    Ok(())
}

pub(crate) fn fill_document<'a>(
    program: &Program,
    schema: SchemaId,
    document: &'a Document<'_>,
) -> Result<Document<'a>, Limit> {
    let additions = match Uncertain::of(document.root()) {
        Some(root) => additions(program, schema, root, document.source().len())?,
        None => additions(program, schema, document.root(), document.source().len())?,
    };
    copy(document.root(), &additions, Some(0), Builder::new(document.source(), program.settings.scan))
        .map_err(Limit::Text)
}

/// Copies a value with the additions at position `own`.
fn copy<'a>(
    root: Node<'_>,
    all: &[Additions<'_>],
    own: Option<usize>,
    mut builder: Builder<'a>,
) -> Result<Document<'a>, SyntaxError> {
    enum Task<'n> {
        /// With the position of its additions, and if it is added, the span of the object that it is added to.
        Copy(Node<'n>, Option<usize>, Option<Range<usize>>),
        Name(&'n str, Range<usize>),
        Close,
    }
    let mut tasks = vec![Task::Copy(root, own, None)];
    while let Some(task) = tasks.pop() {
        let (node, own, added_at) = match task {
            Task::Copy(node, own, added_at) => (node, own, added_at),
            Task::Name(name, span) => {
                builder.string(name, span)?;
                continue;
            }
            Task::Close => {
                builder.close()?;
                continue;
            }
        };
        let span = added_at.clone().or_else(|| node.span()).unwrap_or_default();
        builder.copy(node, span.clone())?;
        if node.shape().is_container() {
            tasks.push(Task::Close);
            let first = tasks.len();
            let children = node.items().chain(node.members().flat_map(|(key, value)| [key, value]));
            tasks.extend(children.map(|child| Task::Copy(child, own, added_at.clone())));
            for &Addition { name, default, inner } in
                own.and_then(|own| all[own].get(&node.address())).into_iter().flatten()
            {
                tasks.extend([Task::Name(name, span.clone()), Task::Copy(default, inner, Some(span.clone()))]);
            }
            tasks[first..].reverse();
        }
    }
    builder.finish()
}

fn additions(
    program: &Program,
    schema: SchemaId,
    root: impl Instance,
    text_len: usize,
) -> Result<Vec<Additions<'_>>, Limit> {
    let mut evaluator = Evaluator::new(program, Stack::borrowed());
    evaluator.budget.allow_for_text(text_len);
    evaluator.attempt(move |evaluator| {
        let mut all = Vec::new();
        search(evaluator, &[schema], root, &mut Vec::new(), &mut all);
        all
    })
}

/// Appends to `all` the additions that some schemas make to a value, and gives their position.
fn search<'p>(
    evaluator: &mut Evaluator<'p>,
    schemas: &[SchemaId],
    value: impl Instance,
    enclosing: &mut Vec<usize>,
    all: &mut Vec<Additions<'p>>,
) -> usize {
    let (program, position) = (evaluator.program, all.len());
    let (additions, applied, visited, added) = Default::default();
    let mut found = Search { program, enclosing, applied, additions, visited, added };
    schemas.iter().for_each(|&schema| found.visit(evaluator, schema, value));
    let Search { mut additions, applied, .. } = found;
    all.push(Additions::default());
    for (object, own) in additions.iter_mut().filter(|_| program.settings.nested_defaults) {
        for addition in own.iter_mut().filter(|addition| addition.default.shape().is_container()) {
            if evaluator.budget.descend_into(enclosing.len()) {
                let schemas = member_schemas(evaluator, &applied[object], addition.name);
                enclosing.push(addition.default.address());
                addition.inner = Some(search(evaluator, &schemas, addition.default, enclosing, all));
                enclosing.pop();
            }
        }
    }
    all[position] = additions;
    position
}

/// The subschemas that an object's schemas would apply to a member of this name.
fn member_schemas(evaluator: &mut Evaluator<'_>, of_object: &[SchemaId], name: &str) -> Vec<SchemaId> {
    let (rules, mut schemas) = (&evaluator.program.rules, Vec::new());
    evaluator.budget.spend(of_object.len());
    for check in of_object.iter().flat_map(|&schema| rules.checks_of(schema)) {
        let (Check::Members(members), before) = (check, schemas.len()) else { continue };
        schemas.extend(members.named.get(name.as_bytes()).and_then(|named| named.schema));
        schemas.extend(members.patterns.iter().filter(|(pattern, _)| evaluator.matches(pattern, name)).map(|it| it.1));
        schemas.extend(members.additional.filter(|_| schemas.len() == before));
    }
    schemas
}

/// Follows the evaluator into each subschema that applies.
struct Search<'p, 'e> {
    program: &'p Program,
    /// The addresses of the defaults that the value is, or is inside.
    enclosing: &'e [usize],
    /// For nested defaults, the subschemas applied to each object, outermost first.
    applied: HashMap<usize, Vec<SchemaId>>,
    additions: Additions<'p>,
    visited: HashSet<(SchemaId, usize)>,
    added: HashSet<(usize, &'p str)>,
}

impl<'p> Search<'p, '_> {
    fn visit(&mut self, evaluator: &mut Evaluator<'_>, schema: SchemaId, value: impl Instance) {
        if !value.shape().is_container()
            || !evaluator.budget.descend()
            || !self.visited.insert((schema, value.address()))
        {
            return;
        }
        // Remembering a visit costs memory, which the limit on steps must bound too.
        evaluator.budget.spend(8);
        if self.program.settings.nested_defaults && value.shape() == Shape::Object {
            self.applied.entry(value.address()).or_default().push(schema);
        }
        self.add_missing(evaluator, schema, value);
        // A subschema's own members go before those that it applies in place, so that the outer wins.
        let is_own = |check: &&Check| matches!(check, Check::Members(_) | Check::Items(_) | Check::Unevaluated { .. });
        let is_in_place = |check: &&Check| {
            use Check::{All, Any, Conditional, Dependency, One, Reference};
            matches!(check, Reference(_) | All(_) | Any(_) | One(_) | Conditional(_) | Dependency(_))
        };
        let checks = evaluator.program.rules.checks_of(schema);
        for check in checks.clone().filter(is_own).chain(checks.filter(is_in_place)) {
            evaluator.check(check, value, self);
        }
    }

    fn add_missing(&mut self, evaluator: &mut Evaluator<'_>, schema: SchemaId, object: impl Instance) {
        for check in self.program.rules.checks_of(schema).filter(|_| object.shape() == Shape::Object) {
            let Check::Members(members) = check else { continue };
            for (name, named) in members.named.iter() {
                evaluator.budget.spend(1);
                if let Some(default) = named.schema.and_then(|schema| self.default_of(schema))
                    && !self.enclosing.contains(&default.address())
                    && !evaluator.has_member(object, name)
                    && !evaluator.budget.is_stopped()
                    && self.added.insert((object.address(), name))
                {
                    // The copy is paid for by the byte, for the same reason.
                    evaluator.budget.spend(32 * default.extent() + default.to_string().len() + name.len());
                    self.additions.entry(object.address()).or_default().push(Addition { name, default, inner: None });
                }
            }
        }
    }

    /// A subschema's own `default`, or else that of what it refers to.
    fn default_of(&self, schema: SchemaId) -> Option<Node<'p>> {
        let (program, rules) = (self.program, &self.program.rules);
        let default = rules.through_references(schema).find_map(|schema| program.source_of(schema).get("default"))?;
        let is_excused = |schema| rules.excused.contains(&rules.location(schema));
        (rules.excused.is_empty() || !rules.through_references(schema).any(is_excused)).then_some(default)
    }
}

impl Sink for Search<'_, '_> {
    fn apply<I: Instance>(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        via: Via,
        _: Step<impl Key>,
        schema: SchemaId,
        instance: I,
    ) -> bool {
        let applies = via.binds() || evaluator.holds(schema, instance);
        if applies && via != Via::Trial {
            self.visit(evaluator, schema, instance);
        }
        applies
    }

    fn has_enough(&mut self) -> bool {
        false
    }
}
