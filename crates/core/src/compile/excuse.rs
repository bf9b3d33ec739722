//! Takes members whose absence is excused out of `required`.
//!
//! ```yaml
//! allOf:
//!   - $ref: '#/$defs/stored'                # required: [id]
//!   - properties: {id: {readOnly: true}}    # excused in a request
//! ```
//!
//! `stored` must not require `id` here, but must elsewhere. So this schema gets a copy of it.

use std::collections::BTreeSet;
use std::sync::Arc;

use foldhash::HashMap;

use crate::limits::Limit;
use crate::program::{Check, Conditional, Dependency, Rule, Rules};
use crate::schema_id::SchemaId;

type Names = BTreeSet<Arc<str>>;

/// What a subschema says of an object's members, together with all that it applies in place.
#[derive(Clone, Default)]
struct Said {
    /// The names that are excused whenever it holds.
    excused: Names,
    /// The names that it may require.
    required: Names,
}

struct Pass<'r> {
    rules: &'r mut Rules,
    /// By subschema as written.
    said: Vec<Said>,
    /// By subschema or copy: the one that was written, and the names to excuse in it.
    tasks: Vec<(SchemaId, Names)>,
    copies: HashMap<(SchemaId, Names), SchemaId>,
}

/// `order` has each subschema after those that it applies in place. Copies and names together may reach `limit`.
pub(super) fn from_required(rules: &mut Rules, order: &[SchemaId], limit: usize) -> Result<(), Limit> {
    let mut room = limit;
    let mut spend = |names: usize| room.checked_sub(names).map(|left| room = left).ok_or(Limit::Subschemas(limit));
    let (is_excused, mut said) = (excused_schemas(rules, order), vec![Said::default(); order.len()]);
    for &schema in order {
        let own = Said::by(rules, schema, &said, &is_excused);
        spend((own.excused.len() + own.required.len()) / NAMES_PER_SUBSCHEMA)?;
        said[schema.index()] = own;
    }

    let tasks = said.iter().enumerate().map(|(index, own)| (SchemaId::new(index), own.excused.clone())).collect();
    let (mut pass, mut next) = (Pass { rules, said, tasks, copies: HashMap::default() }, 0);
    while let Some((_, names)) = pass.tasks.get(next).cloned() {
        if !names.is_empty() {
            spend(usize::from(next >= order.len()) + names.len() / NAMES_PER_SUBSCHEMA)?;
            pass.rewrite(SchemaId::new(next), &names);
        }
        next += 1;
    }
    Ok(())
}

/// So many names in sets take about the memory of one subschema.
const NAMES_PER_SUBSCHEMA: usize = 8;

/// By subschema, whether it or one that it always applies has excused its member's absence.
fn excused_schemas(rules: &Rules, order: &[SchemaId]) -> Vec<bool> {
    let mut is_excused = vec![false; order.len()];
    for &schema in order {
        is_excused[schema.index()] = rules.excused.contains(&rules.location(schema))
            || rules.checks_of(schema).any(|check| match check {
                Check::Reference(target) => is_excused[target.index()],
                Check::All(parts) => parts.iter().any(|part| is_excused[part.index()]),
                _ => false,
            });
    }
    is_excused
}

impl Said {
    fn by(rules: &Rules, schema: SchemaId, said: &[Self], is_excused: &[bool]) -> Self {
        let (mut own, excused_by) = (Self::default(), |part: &SchemaId| &said[part.index()].excused);
        for check in rules.checks_of(schema) {
            check.for_each_in_place(|part| own.required.extend(said[part.index()].required.iter().cloned()));
            match check {
                Check::Members(members) => {
                    let excused =
                        members.named.iter().filter(|(_, it)| it.schema.is_some_and(|it| is_excused[it.index()]));
                    own.excused.extend(excused.map(|(name, _)| name.into()));
                    own.required.extend(members.required_names().map(Arc::from));
                }
                Check::Reference(target) => own.excused.extend(excused_by(target).iter().cloned()),
                Check::All(parts) => own.excused.extend(parts.iter().flat_map(excused_by).cloned()),
                Check::Any(branches) | Check::One(branches) => {
                    let is_in_all = |name: &&Arc<str>| branches.iter().all(|it| excused_by(it).contains(*name));
                    own.excused.extend(branches.iter().take(1).flat_map(excused_by).filter(is_in_all).cloned());
                }
                _ => {}
            }
        }
        own
    }
}

impl Pass<'_> {
    fn rewrite(&mut self, schema: SchemaId, names: &Names) {
        for position in self.rules.range_of(schema) {
            let mut check = self.rules.rules[position].check.clone();
            let mut excusing = |part: SchemaId| self.excusing(part, names);
            match &mut check {
                Check::Members(members) => names.iter().for_each(|name| Arc::make_mut(members).excuse(name)),
                Check::Reference(target) => *target = excusing(*target),
                Check::All(parts) | Check::Any(parts) | Check::One(parts) => {
                    *parts = parts.iter().copied().map(excusing).collect();
                }
                Check::Conditional(Conditional { then, otherwise, .. }) => {
                    (*then, *otherwise) = (then.map(&mut excusing), otherwise.map(excusing));
                }
                Check::Dependency(it) => {
                    let (trigger, required) = (Arc::clone(&it.trigger), it.required.clone());
                    *it = Arc::new(Dependency { trigger, required, schema: it.schema.map(excusing) });
                }
                Check::Unevaluated { owner, .. } => *owner = schema,
                _ => {}
            }
            self.rules.rules[position].check = check;
        }
    }

    /// The subschema like `part` that requires none of these names.
    fn excusing(&mut self, part: SchemaId, names: &Names) -> SchemaId {
        let written = self.tasks[part.index()].0;
        let Said { excused, required } = &self.said[written.index()];
        let names: Names = names.intersection(required).chain(excused).cloned().collect();
        if names.len() == excused.len() {
            return written;
        }
        let (rules, tasks) = (&mut *self.rules, &mut self.tasks);
        *self.copies.entry((written, names)).or_insert_with_key(|task| {
            let (copy, start) = (SchemaId::new(rules.schemas.len()), rules.rules.len() as u32);
            let own = Vec::from_iter(rules.of(written).iter().map(|rule| Rule::new(rule.check.clone(), rule.key)));
            rules.add_schema(rules.location(written));
            rules.rules.extend(own);
            rules.assign(copy, start);
            tasks.push(task.clone());
            copy
        })
    }
}
