//! What the API server does to a resource before it validates: it prunes nulls, and applies defaults.
//!
//! | A null that is not `nullable` | with a default | with none |
//! |---|---|---|
//! | in a field or a map | takes the default | is dropped |
//! | in a list | takes the default | stays, and is an error |

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use plumbline_core::graph::{Constraint, Schema};
use plumbline_core::json::{Builder, Document, Node, Position, ScanOptions, Shape, SyntaxError, SyntaxErrorKind};

use crate::keywords::is_set;

/// The most values that defaults may add to one resource. Through references, a default can hold itself.
const MOST_ADDED_VALUES: usize = 1 << 20;

/// The part of a schema that pruning and defaulting follow. The root's layout is the first.
pub(crate) struct Structure(Vec<Layout>);

/// The slots in an object or a list.
#[derive(Default)]
struct Layout {
    fields: HashMap<Box<str>, Slot>,
    /// The names of the fields that have defaults, in the schema's order.
    defaulted: Vec<Box<str>>,
    map_values: Option<Slot>,
    items: Option<Slot>,
}

struct Slot {
    is_nullable: bool,
    default: Option<Document<'static>>,
    /// The position of the value's own layout, unless it is a scalar.
    layout: Option<usize>,
}

/// Numbers the schemas that need a layout.
struct Survey<'g> {
    schemas: Vec<Schema<'g>>,
    positions: HashMap<Schema<'g>, usize>,
}

impl<'g> Survey<'g> {
    fn layout(&mut self, schema: Schema<'g>) -> Layout {
        let mut layout = Layout::default();
        // The schema's own fields come first, so those in an `allOf` do not replace them.
        for constraint in schema.conjuncts().flat_map(Schema::constraints) {
            match constraint {
                Constraint::Property { name, schema, .. } if !layout.fields.contains_key(name) => {
                    let Some(slot) = self.slot(schema) else { continue };
                    layout.defaulted.extend(slot.default.as_ref().map(|_| name.into()));
                    layout.fields.insert(name.into(), slot);
                }
                Constraint::AdditionalProperties(schema) if layout.map_values.is_none() => {
                    layout.map_values = self.slot(schema);
                }
                Constraint::RestItems { schema, .. } if layout.items.is_none() => layout.items = self.slot(schema),
                _ => {}
            }
        }
        layout
    }

    fn slot(&mut self, schema: Schema<'g>) -> Option<Slot> {
        let written = Some(schema.value()).filter(|value| value.shape() == Shape::Object)?;
        let default = written.get("default").filter(|default| default.shape() != Shape::Null);
        let default = default.and_then(|it| Some(Document::parse(it.to_string().as_bytes()).ok()?.into_owned()));
        let is_scalar = written.get("type").and_then(Node::as_str).is_some_and(|it| !matches!(it, "object" | "array"));
        let layout = (!is_scalar).then(|| {
            // All references to a definition share its layout.
            let target = written.get("$ref").and_then(|_| schema.edges().next()).map_or(schema, |(_, target)| target);
            *self.positions.entry(target).or_insert_with(|| {
                self.schemas.push(target);
                self.schemas.len() - 1
            })
        });
        Some(Slot { is_nullable: is_set(written, "nullable"), default, layout })
    }
}

enum Task<'a> {
    Copy(Pending<'a>),
    Key(&'a str, Range<usize>),
    Close,
}

/// A value that is still to be copied.
struct Pending<'a> {
    value: Node<'a>,
    layout: Option<&'a Layout>,
    /// If it comes from a default, the place in the manifest that errors in it should show.
    added_at: Option<Range<usize>>,
}

impl Pending<'_> {
    fn span_of(&self, node: Node<'_>) -> Range<usize> {
        self.added_at.clone().or_else(|| node.span()).unwrap_or_default()
    }
}

impl Structure {
    pub(crate) fn of(root: Schema<'_>) -> Self {
        let (mut survey, mut layouts) = (Survey { schemas: vec![root], positions: HashMap::new() }, Vec::new());
        while let Some(&schema) = survey.schemas.get(layouts.len()) {
            layouts.push(survey.layout(schema));
        }
        Self(layouts)
    }

    /// A copy of a resource, pruned and defaulted, and without the top-level field `ignored`. Values keep their places.
    pub(crate) fn prepare<'a>(&self, resource: Node<'a>, ignored: Option<&str>) -> Result<Document<'a>, SyntaxError> {
        // The reader has already held the resource to the user's limit on nesting.
        let mut options = ScanOptions::default();
        options.max_depth = usize::MAX;
        let mut builder = Builder::new(resource.document().source(), options);
        let mut tasks = vec![Task::Copy(Pending { value: resource, layout: self.0.first(), added_at: None })];
        let (mut ignored, mut added) = (ignored, 0);
        while let Some(task) = tasks.pop() {
            match task {
                Task::Key(name, span) => builder.string(name, span)?,
                Task::Close => builder.close()?,
                Task::Copy(pending) => {
                    added += usize::from(pending.added_at.is_some());
                    if added > MOST_ADDED_VALUES {
                        return Err(SyntaxError::new(
                            SyntaxErrorKind::too_many_values(MOST_ADDED_VALUES),
                            Position::START,
                        ));
                    }
                    builder.copy(pending.value, pending.span_of(pending.value))?;
                    if pending.value.shape().is_container() {
                        tasks.push(Task::Close);
                        let first = tasks.len();
                        self.queue_children(&pending, ignored.take(), &mut tasks);
                        tasks[first..].reverse();
                    }
                }
            }
        }
        builder.finish()
    }

    fn queue_children<'a>(&'a self, parent: &Pending<'a>, ignored: Option<&str>, tasks: &mut Vec<Task<'a>>) {
        let layout = parent.layout.filter(|_| !parent.value.is_unknown());
        let as_written =
            |value, slot| Pending { value, layout: self.layout_in(slot), added_at: parent.added_at.clone() };
        let default = |slot: Option<&'a Slot>, at: Node<'_>| {
            let value = slot?.default.as_ref()?.root();
            Some(Pending { value, layout: self.layout_in(slot), added_at: Some(parent.span_of(at)) })
        };
        let settle = |value: Node<'a>, slot: Option<&'a Slot>| {
            let is_missing = value.shape() == Shape::Null && slot.is_some_and(|slot| !slot.is_nullable);
            if is_missing { default(slot, value) } else { Some(as_written(value, slot)) }
        };

        for item in parent.value.items() {
            let slot = layout.and_then(|layout| layout.items.as_ref());
            tasks.push(Task::Copy(settle(item, slot).unwrap_or_else(|| as_written(item, slot))));
        }
        for (key, value) in parent.value.members() {
            let name = key.as_str().unwrap_or_default();
            let slot = layout.and_then(|layout| layout.fields.get(name).or(layout.map_values.as_ref()));
            if let Some(value) = settle(value, slot).filter(|_| Some(name) != ignored) {
                tasks.extend([Task::Key(name, parent.span_of(key)), Task::Copy(value)]);
            }
        }
        let Some(layout) = layout.filter(|it| !it.defaulted.is_empty() && parent.value.shape() == Shape::Object) else {
            return;
        };
        let given: HashSet<_> = parent.value.entries().map(|(name, _)| name).chain(ignored).collect();
        for name in layout.defaulted.iter().filter(|name| !given.contains(&***name)) {
            if let Some(value) = default(layout.fields.get(name), parent.value) {
                tasks.extend([Task::Key(name, parent.span_of(parent.value)), Task::Copy(value)]);
            }
        }
    }

    fn layout_in(&self, slot: Option<&Slot>) -> Option<&Layout> {
        self.0.get(slot?.layout?)
    }
}
