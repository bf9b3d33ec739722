//! From plans to [`Test`]s. This is all that the generator sees of the compiled form.

use std::collections::VecDeque;
use std::mem::{Discriminant, discriminant};
use std::sync::Arc;

use foldhash::HashMap;
use plumbline_json::{Decimal, Shape};

use super::{Measure, Member, Tags, Test, TestId};
use crate::budget::Stack;
use crate::dialect::Dialect;
use crate::evaluate::Evaluator;
use crate::program::{
    Bound, Check, Conditional, Contains, Dependency, Items, Members, Program, Select, Size, ValueSet,
};
use crate::schema_id::SchemaId;
use crate::validator::Validator;
use crate::value::Shapes;

/// The checks, names and branches that one schema gets code for, which bounds the time to build it. Those nearest
/// to the root come first, and the rest are delegated.
const ALLOWANCE: usize = 12_000;
/// The most of them in one check, and so in one function.
const WIDEST: usize = 1024;
/// The evaluator's table is as quick for a larger `enum`.
const MOST_CONSTANTS: usize = 64;
/// The most bytes of a name or constant that code is generated to match.
const LONGEST_STRING: usize = 128;

/// A schema's verdict, as a graph of tests.
pub struct Outline {
    pub tests: Vec<Test>,
    pub root: TestId,
    /// Those that the schema and its documents are written in.
    pub dialects: Vec<Dialect>,
    pub(super) delegated: Vec<Check>,
}

impl Outline {
    pub fn of(validator: &Validator) -> Self {
        let schema = validator.schema();
        let mut outliner = Outliner {
            program: &schema.graph.program,
            matcher: Evaluator::new(&schema.graph.program, Stack::borrowed()),
            tests: vec![Test::Always(true), Test::Always(false)],
            gates: HashMap::default(),
            plans: HashMap::default(),
            pending: VecDeque::new(),
            delegated: Vec::new(),
            numbers: HashMap::default(),
            allowance: ALLOWANCE,
        };
        let root = outliner.gate(schema.id);
        while let Some((id, schema, shape)) = outliner.pending.pop_front() {
            outliner.tests[id.0] = outliner.fill_plan(schema, shape);
        }
        let dialects = schema.graph.details.dialects.clone();
        Self { tests: outliner.tests, root, dialects, delegated: outliner.delegated }
    }

    /// Its tests and delegated checks, counted. An outline of another size is not of the same plans.
    pub fn size(&self) -> [usize; 2] {
        [self.tests.len(), self.delegated.len()]
    }
}

struct Outliner<'p> {
    program: &'p Program,
    /// Matches names against patterns, within one budget for them all.
    matcher: Evaluator<'p>,
    tests: Vec<Test>,
    gates: HashMap<SchemaId, TestId>,
    /// By the start of each, and its shape.
    plans: HashMap<(u32, Shape), TestId>,
    /// The plans that have an id, and no test yet.
    pending: VecDeque<(TestId, SchemaId, Shape)>,
    delegated: Vec<Check>,
    numbers: HashMap<Identity, usize>,
    allowance: usize,
}

impl Outliner<'_> {
    fn add(&mut self, test: Test) -> TestId {
        self.tests.push(test);
        TestId(self.tests.len() - 1)
    }

    fn afford(&mut self, width: usize) -> bool {
        width <= WIDEST && self.allowance.checked_sub(width).map(|rest| self.allowance = rest).is_some()
    }

    /// The test of a subschema, for a value of any shape.
    fn gate(&mut self, schema: SchemaId) -> TestId {
        if self.program.plans.gate(schema).accepts == Shapes::ALL {
            return TestId::PASS;
        }
        if let Some(&id) = self.gates.get(&schema) {
            return id;
        }
        let plans = Shape::ALL.map(|shape| (shape as u8, self.plan(schema, shape)));
        let id = self.add(Test::ByShape(plans.into_iter().filter(|&(_, plan)| plan != TestId::FAIL).collect()));
        self.gates.insert(schema, id);
        id
    }

    fn optional_gate(&mut self, schema: Option<SchemaId>) -> TestId {
        schema.map_or(TestId::PASS, |schema| self.gate(schema))
    }

    /// The test of a subschema, for a value of one shape.
    fn plan(&mut self, schema: SchemaId, shape: Shape) -> TestId {
        let gate = self.program.plans.gate(schema);
        if gate.accepts.contains(shape) {
            return TestId::PASS;
        }
        if !gate.allows.contains(shape) {
            return TestId::FAIL;
        }
        *self.plans.entry((gate.plan(shape).start, shape)).or_insert_with(|| {
            let id = TestId(self.tests.len());
            self.tests.push(Test::Always(false));
            self.pending.push_back((id, schema, shape));
            id
        })
    }

    fn optional_plan(&mut self, schema: Option<SchemaId>, shape: Shape) -> TestId {
        schema.map_or(TestId::PASS, |schema| self.plan(schema, shape))
    }

    fn plans(&mut self, schemas: &[SchemaId], shape: Shape) -> Option<Vec<TestId>> {
        self.afford(schemas.len()).then(|| schemas.iter().map(|&schema| self.plan(schema, shape)).collect())
    }

    fn fill_plan(&mut self, schema: SchemaId, shape: Shape) -> Test {
        let plans = &self.program.plans;
        let checks = plans.checks(plans.gate(schema).plan(shape));
        if self.afford(checks.len()) { self.all(checks, shape) } else { self.delegate(&Check::Reference(schema)) }
    }

    fn all(&mut self, checks: &[Check], shape: Shape) -> Test {
        let add = |check| {
            let test = self.check(check, shape).unwrap_or_else(|| self.delegate(check));
            self.add(test)
        };
        Test::All(checks.iter().map(add).collect())
    }

    /// The test of a check, or `None` to delegate it. That is right for every check.
    fn check(&mut self, check: &Check, shape: Shape) -> Option<Test> {
        Some(match check {
            Check::Never => Test::Always(false),
            Check::Const(values) | Check::Enum(values) => self.constants(values, shape)?,
            Check::Bound(bound, limit) if shape == Shape::Integer => {
                self.unless(integers_within(*bound, limit)?, check)
            }
            Check::Size(size, limit) if shape == Shape::String => self.unless(sure_lengths(*size, *limit), check),
            Check::Size(size, limit) if size.is_minimum() => within(Measure::Children, *limit, u64::MAX),
            Check::Size(_, limit) => within(Measure::Children, 0, *limit),
            Check::Unique => self.unless(within(Measure::Children, 0, 1), check),
            Check::Items(items) => self.items(items)?,
            Check::Contains(contains) => {
                let Contains { schema, min, max, evaluates: _ } = **contains;
                let (least, most) = (min.map_or(1, |(min, _)| min), max.map(|(max, _)| max));
                Test::Contains { item: self.gate(schema), least, most }
            }
            Check::Members(members) => self.members(members)?,
            Check::Names(schema) => Test::Keys(self.plan(*schema, Shape::String)),
            Check::Dependency(dependency) => self.dependency(dependency)?,
            Check::Triggers(triggers) => {
                let all = triggers.iter().flat_map(|(_, all)| all.iter().cloned());
                let checks: Vec<_> = all.map(Check::Dependency).collect();
                self.afford(checks.len()).then(|| self.all(&checks, shape))?
            }
            Check::Reference(schema) => Test::All(vec![self.plan(*schema, shape)]),
            Check::All(parts) => Test::All(self.plans(parts, shape)?),
            Check::Any(branches) => Test::Any(self.plans(branches, shape)?),
            Check::One(branches) => Test::One(self.plans(branches, shape)?),
            Check::Not(schema) => {
                Test::If { condition: self.plan(*schema, shape), then: TestId::FAIL, otherwise: TestId::PASS }
            }
            &Check::Conditional(Conditional { condition, then, otherwise }) => Test::If {
                condition: self.plan(condition, shape),
                then: self.optional_plan(then, shape),
                otherwise: self.optional_plan(otherwise, shape),
            },
            Check::Select(select) => self.select(select)?,
            _ => return None,
        })
    }

    fn delegate(&mut self, check: &Check) -> Test {
        Test::Delegated(self.number(check))
    }

    /// Delegates a check, except for the values that plainly pass it.
    fn unless(&mut self, plainly_passes: Test, check: &Check) -> Test {
        let delegated = self.delegate(check);
        Test::Any(vec![self.add(plainly_passes), self.add(delegated)])
    }

    /// The number of a delegated check. The same checks get the same number, so that their plans can share code.
    fn number(&mut self, check: &Check) -> usize {
        let next = self.delegated.len();
        let number = identity(check).map_or(next, |identity| *self.numbers.entry(identity).or_insert(next));
        if number == next {
            self.delegated.push(check.clone());
        }
        number
    }

    fn constants(&mut self, values: &ValueSet, shape: Shape) -> Option<Test> {
        let nodes = values.values.iter().map(|value| value.node());
        match shape {
            _ if values.values.len() > MOST_CONSTANTS => None,
            Shape::Boolean => {
                let [has_false, has_true] =
                    [false, true].map(|it| nodes.clone().any(|node| node.as_bool() == Some(it)));
                Some(if has_false == has_true { Test::Always(has_true) } else { Test::Boolean(has_true) })
            }
            Shape::String => {
                let mut strings: Vec<_> = nodes.filter_map(|node| node.as_str()).map(short).collect::<Option<_>>()?;
                strings.sort_unstable();
                strings.dedup();
                self.afford(strings.len()).then_some(Test::Among(strings))
            }
            _ => None,
        }
    }

    fn items(&mut self, items: &Items) -> Option<Test> {
        let Items { prefix, rest, count: (least, most) } = items;
        self.afford(prefix.len()).then_some(())?;
        let prefix = prefix.iter().map(|&schema| self.gate(schema)).collect();
        let each = Test::Items { prefix, rest: self.optional_gate(*rest) };
        Some(Test::All(vec![self.add(within(Measure::Children, *least, *most)), self.add(each)]))
    }

    fn members(&mut self, members: &Members) -> Option<Test> {
        let Members { named, patterns, additional, required: _, required_key: _, stands_for: _, routes: _ } = members;
        self.afford(named.len() + patterns.len()).then_some(())?;

        // A name meets the patterns here, and not in each document.
        let mut applied = Vec::new();
        for (name, named) in named.iter() {
            let matching = patterns.iter().filter(|(pattern, _)| self.matcher.matches(pattern, name));
            let mut schemas: Vec<_> = matching.map(|(_, schema)| *schema).collect();
            self.afford(schemas.len()).then_some(())?;
            schemas.extend(additional.filter(|_| schemas.is_empty() && !named.declared));
            schemas.extend(named.schema);
            applied.push((short(name)?, schemas, named.required));
        }
        if self.matcher.budget.is_stopped() && !patterns.is_empty() {
            return None;
        }

        let member = |(name, schemas, is_required): (_, Vec<_>, _)| {
            let gates = schemas.into_iter().map(|schema| self.gate(schema)).collect();
            (name, Member { value: self.add(Test::All(gates)), is_required })
        };
        let named = applied.into_iter().map(member).collect();
        let pattern = |(pattern, schema): &(_, _)| {
            let key = self.delegate(&Check::Pattern(Arc::clone(pattern)));
            (self.add(key), self.gate(*schema))
        };
        let patterns = patterns.iter().map(pattern).collect();
        Some(Test::Members { named, patterns, additional: self.optional_gate(*additional) })
    }

    fn dependency(&mut self, dependency: &Dependency) -> Option<Test> {
        let Dependency { trigger, required, schema } = dependency;
        self.afford(required.len()).then_some(())?;
        let mut parts: Vec<_> = required.iter().map(|name| self.add(Test::Has(name.to_string()))).collect();
        parts.push(self.optional_plan(*schema, Shape::Object));
        let (condition, then) = (self.add(Test::Has(trigger.to_string())), self.add(Test::All(parts)));
        Some(Test::If { condition, then, otherwise: TestId::PASS })
    }

    fn select(&mut self, select: &Arc<Select>) -> Option<Test> {
        let Select { name, tags, cases, other, absent, visits: _ } = &**select;
        self.afford(cases.iter().chain([other, absent]).map(|checks| checks.len().max(1)).sum()).then_some(())?;
        let strings = tags.values.iter().map(|tag| short(tag.node().as_str()?)).collect::<Option<_>>();
        let tags =
            strings.map_or_else(|| Tags::Delegated(self.number(&Check::Select(Arc::clone(select)))), Tags::Strings);
        let mut case = |checks: &Vec<Check>| {
            let test = self.all(checks, Shape::Object);
            self.add(test)
        };
        let cases = cases.iter().map(&mut case).collect();
        Some(Test::Select { name: name.to_string(), tags, cases, other: case(other), absent: case(absent) })
    }
}

fn short(text: &str) -> Option<String> {
    (text.len() <= LONGEST_STRING).then(|| text.to_owned())
}

fn within(measure: Measure, least: u64, most: u64) -> Test {
    // Nothing in memory is as large as the largest `i64`.
    match [least, most].map(|limit| limit.try_into().unwrap_or(i64::MAX)) {
        [0, i64::MAX] => Test::Always(true),
        [least, most] if least > most => Test::Always(false),
        [least, most] => Test::Within { measure, least, most },
    }
}

fn sure_lengths(size: Size, limit: u64) -> Test {
    // Beyond this the lengths depend on the width of `usize`, which may differ between the macro and the program.
    const LONGEST: u64 = 1 << 28;
    if limit > LONGEST {
        return Test::Always(false);
    }
    let lengths = size.sure_byte_lengths(limit);
    within(Measure::Bytes, lengths.start as u64, if size.is_minimum() { u64::MAX } else { lengths.end as u64 - 1 })
}

fn integers_within(bound: Bound, limit: &Decimal) -> Option<Test> {
    let limit = limit.as_number().as_i64()?;
    let (least, most) = match bound {
        Bound::Minimum => (limit, i64::MAX),
        Bound::ExclusiveMinimum => (limit.checked_add(1)?, i64::MAX),
        Bound::Maximum => (i64::MIN, limit),
        Bound::ExclusiveMaximum => (i64::MIN, limit.checked_sub(1)?),
    };
    Some(Test::Within { measure: Measure::Integer, least, most })
}

/// A kind of check, and its operands as text.
type Identity = (Discriminant<Check>, String);

/// What tells a check from others, for the kinds that schemas often repeat.
fn identity(check: &Check) -> Option<Identity> {
    let operands = match check {
        Check::Type(check) => format!("{:?} {}", check.shapes, check.whole_decimals),
        Check::Bound(bound, limit) => format!("{bound:?} {limit}"),
        Check::Size(size, limit) => format!("{size:?} {limit}"),
        Check::Pattern(pattern) => pattern.as_str().to_owned(),
        // Formats of one name differ between drafts.
        Check::Format(format) => format!("{:p}", Arc::as_ptr(format)),
        Check::Const(values) | Check::Enum(values) => format!("{:p}", Arc::as_ptr(values)),
        Check::Unique => String::new(),
        _ => return None,
    };
    Some((discriminant(check), operands))
}
