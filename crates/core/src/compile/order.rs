//! Orders subschemas by what they apply in place, which shows up the loops that never end.

use super::ErrorLog;
use super::loops::Loops;
use crate::index::Index;
use crate::limits::Limit;
use crate::program::Rules;
use crate::schema_error::{SchemaError, SchemaErrorKind};
use crate::schema_id::SchemaId;

#[derive(Clone, Copy)]
enum Mark {
    Unseen,
    /// On the current path.
    Open,
    /// With the length of the longest chain that starts here.
    Done(usize),
}

enum Task {
    Enter(SchemaId),
    Leave(SchemaId),
}

/// Every subschema, each after all those that it applies to the same value.
pub(super) fn in_place_first(
    rules: &mut Rules,
    index: &Index<'_>,
    roots: &[SchemaId],
    log: &mut ErrorLog<'_>,
) -> Result<Vec<SchemaId>, SchemaError> {
    let limit = index.options.settings.limits.reference_chain;
    let mut marks = vec![Mark::Unseen; rules.schemas.len()];
    let mut order = Vec::with_capacity(marks.len());
    let mut tasks = Vec::new();
    let mut path = Vec::new();
    let mut loops = Loops { roots, cut: Vec::new() };
    for start in (0..marks.len()).rev() {
        tasks.push(Task::Enter(SchemaId::new(start)));
        while let Some(task) = tasks.pop() {
            match task {
                Task::Enter(schema) => match marks[schema.index()] {
                    Mark::Done(_) => {}
                    Mark::Open => loops.meet(rules, index, &path, schema, log)?,
                    Mark::Unseen => {
                        marks[schema.index()] = Mark::Open;
                        path.push(schema);
                        tasks.push(Task::Leave(schema));
                        rules.for_each_in_place(schema, |applied| tasks.push(Task::Enter(applied)));
                    }
                },
                Task::Leave(schema) => {
                    let mut chain = 0;
                    rules.for_each_in_place(schema, |applied| {
                        if let Mark::Done(length) = marks[applied.index()] {
                            chain = chain.max(length + 1);
                        }
                    });
                    if chain > limit {
                        let kind = SchemaErrorKind::Limit(Limit::ReferenceChain(limit));
                        return Err(index.error(rules.location(schema), kind));
                    }
                    marks[schema.index()] = Mark::Done(chain);
                    path.pop();
                    order.push(schema);
                }
            }
        }
    }
    Ok(order)
}
