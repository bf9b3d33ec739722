//! Fills missing members from `default`.
//!
//! The additions are worked out on the value as it is given, and made afterwards. So no default
//! changes which subschemas apply, and a recursive schema cannot add without end.

use std::ops::Range;

use foldhash::{HashMap, HashSet};
use plumbline_json::{Builder, Document, Node, Shape, SyntaxError};
use serde_json::Value;

use crate::budget::Stack;
use crate::evaluate::{Evaluator, Sink, Via};
use crate::limits::Limit;
use crate::program::{Check, Program};
use crate::schema_id::SchemaId;
use crate::value::{Instance, Key, Step};

/// The members to add, by the address of their object.
type Additions<'p> = HashMap<usize, Vec<(&'p str, Node<'p>)>>;

pub(crate) fn fill_value(program: &Program, schema: SchemaId, root: &mut Value) -> Result<(), Limit> {
    let mut additions = additions(program, schema, &*root, 0)?;
    // Adding to an object may move its members, so each comes with the address that it had.
    let mut pending = vec![(Instance::address(&*root), root)];
    while let Some((address, value)) = pending.pop().filter(|_| !additions.is_empty()) {
        match value {
            Value::Array(items) => pending.extend(items.iter_mut().map(|item| (Instance::address(&*item), item))),
            Value::Object(members) => {
                let addresses: Vec<_> = members.values().map(Instance::address).collect();
                let own = additions.remove(&address).unwrap_or_default();
                let added: HashSet<_> = own.iter().map(|&(name, _)| name).collect();
                members.extend(own.into_iter().map(|(name, default)| (name.to_owned(), default.to_value())));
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
    let additions = additions(program, schema, document.root(), document.source().len())?;
    copy(document.root(), &additions, Builder::new(document.source(), program.settings.scan)).map_err(Limit::Text)
}

fn copy<'a>(root: Node<'_>, additions: &Additions<'_>, mut builder: Builder<'a>) -> Result<Document<'a>, SyntaxError> {
    /// Each has the span of the object that it is added to, if it is added.
    enum Task<'n> {
        Copy(Node<'n>, Option<Range<usize>>),
        Name(&'n str, Range<usize>),
        Close,
    }
    let mut tasks = vec![Task::Copy(root, None)];
    while let Some(task) = tasks.pop() {
        let (node, added_at) = match task {
            Task::Copy(node, added_at) => (node, added_at),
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
        match node.shape() {
            Shape::Null => builder.null(span.clone())?,
            Shape::Boolean => builder.boolean(node.as_bool() == Some(true), span.clone())?,
            Shape::Integer | Shape::Decimal => builder.number(&node.to_string(), span.clone())?,
            Shape::String => builder.string(node.as_str().unwrap_or_default(), span.clone())?,
            Shape::Array => builder.open_array(span.clone())?,
            Shape::Object => builder.open_object(span.clone())?,
        }
        if node.shape().is_container() {
            tasks.push(Task::Close);
            let first = tasks.len();
            let children = node.items().chain(node.members().flat_map(|(key, value)| [key, value]));
            tasks.extend(children.map(|child| Task::Copy(child, added_at.clone())));
            for &(name, default) in additions.get(&node.address()).into_iter().flatten() {
                tasks.extend([Task::Name(name, span.clone()), Task::Copy(default, Some(span.clone()))]);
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
) -> Result<Additions<'_>, Limit> {
    let mut evaluator = Evaluator::new(program, Stack::borrowed());
    evaluator.budget.allow_for_text(text_len);
    evaluator.attempt(move |evaluator| {
        let mut search =
            Search { program, additions: Additions::default(), visited: HashSet::default(), added: HashSet::default() };
        search.visit(evaluator, schema, root);
        search.additions
    })
}

/// Follows the evaluator into each subschema that applies.
struct Search<'p> {
    program: &'p Program,
    additions: Additions<'p>,
    visited: HashSet<(SchemaId, usize)>,
    added: HashSet<(usize, &'p str)>,
}

impl<'p> Search<'p> {
    fn visit(&mut self, evaluator: &mut Evaluator<'_>, schema: SchemaId, value: impl Instance) {
        if !value.shape().is_container()
            || !evaluator.budget.descend()
            || !self.visited.insert((schema, value.address()))
        {
            return;
        }
        // Remembering a visit costs memory, which the limit on steps must bound too.
        evaluator.budget.spend(8);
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
                    && !evaluator.has_member(object, name)
                    && !evaluator.budget.is_stopped()
                    && self.added.insert((object.address(), name))
                {
                    // The copy is paid for by the byte, for the same reason.
                    evaluator.budget.spend(32 * default.extent() + default.to_string().len() + name.len());
                    self.additions.entry(object.address()).or_default().push((name, default));
                }
            }
        }
    }

    /// A subschema's own `default`, or else that of what it refers to.
    fn default_of(&self, schema: SchemaId) -> Option<Node<'p>> {
        let program = self.program;
        program.rules.through_references(schema).find_map(|schema| program.source_of(schema).get("default"))
    }
}

impl Sink for Search<'_> {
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
