//! The whole of an evaluation, annotations included, as the standard output formats need it.

use std::sync::Arc;

use foldhash::HashMap;
use plumbline_json::NodeIndex;
use serde_json::Value;

use crate::evaluate::Via;
use crate::index::Location;
use crate::program::{Check, Program};
use crate::trace::{Application, Entry, Events, Failure, Outcome, TakenStep, Trace, Trail};
use crate::{Error, ErrorKind, Found, Limit};

/// Nested alternatives can reach one subschema and value in 2⁴⁰ ways.
const UNITS_IN_FULL: usize = 10_000;

/// Every subschema and keyword that was applied to a document, with its result.
///
/// The [`Unit`]s form a tree: a subschema's children are its keywords, and a keyword's children are
/// the subschemas that it applied. Get one from [`Validator::evaluate`](crate::Validator::evaluate).
///
/// Past 10,000 units, a subschema that references apply to the same value again has no children,
/// and if it fails, its error is [`ErrorKind::Repeated`].
#[derive(Clone)]
pub struct Evaluation {
    program: Arc<Program>,
    /// The root comes first, and a unit before its children.
    units: Vec<Data>,
}

#[derive(Clone)]
struct Data {
    valid: bool,
    keyword_location: String,
    instance_location: String,
    location: Location,
    is_keyword: bool,
    errors: Vec<Error>,
    annotation: Option<Value>,
    children: Vec<usize>,
}

impl Data {
    fn location_bytes(&self) -> usize {
        self.keyword_location.len() + self.instance_location.len()
    }
}

/// One subschema or keyword, applied to one value.
#[derive(Clone, Copy)]
pub struct Unit<'a> {
    evaluation: &'a Evaluation,
    data: &'a Data,
}

impl Evaluation {
    /// Whether the document is valid.
    pub fn is_valid(&self) -> bool {
        self.root().is_valid()
    }

    /// The unit of the root schema on the whole document.
    pub fn root(&self) -> Unit<'_> {
        Unit { evaluation: self, data: &self.units[0] }
    }

    /// The units that have an annotation. A subschema that fails keeps none, nor does any inside it.
    pub fn annotations(&self) -> impl Iterator<Item = Unit<'_>> {
        self.units.iter().filter(|data| data.annotation.is_some()).map(|data| Unit { evaluation: self, data })
    }

    pub(crate) fn new(program: &Arc<Program>, trace: &Trace) -> Result<Self, Limit> {
        let mut builder = Builder { trail: Trail::new(program), units: Vec::new(), pending: Vec::new(), bytes: 0 };
        builder.add_schema(0, &trace.outcome, trace.events(), true)?;
        let mut expanded = HashMap::default();
        while let Some(Pending { application, events, depth, above, parent, annotates }) = builder.pending.pop() {
            builder.trail.truncate(depth);
            builder.trail.push(application);
            let identity = application.outcome.identity().map(|identity| (identity, annotates));
            let earlier = identity.and_then(|identity| expanded.get(&identity));
            let unit = match earlier.filter(|_| builder.units.len() > UNITS_IN_FULL) {
                Some(&earlier) => builder.add_repeat(above, earlier),
                None => builder.add_schema(above, &application.outcome, events, annotates),
            }?;
            if let Some(identity) = identity {
                expanded.entry(identity).or_insert(unit);
            }
            builder.units[parent].children.push(unit);
        }
        Ok(Self { program: Arc::clone(program), units: builder.units })
    }
}

impl<'a> Unit<'a> {
    /// Whether the value passes.
    pub fn is_valid(self) -> bool {
        self.data.valid
    }

    /// The keyword, or `None` if the unit is a subschema's.
    pub fn keyword(self) -> Option<&'a str> {
        self.evaluation.program.library.node(self.data.location).as_str().filter(|_| self.data.is_keyword)
    }

    /// The JSON Pointer along the way that evaluation took here, references included.
    pub fn keyword_location(self) -> &'a str {
        &self.data.keyword_location
    }

    /// The URI of the keyword or subschema, in the schema resource where it is written.
    pub fn absolute_keyword_location(self) -> String {
        self.evaluation.program.library.absolute_uri(self.data.location)
    }

    /// The JSON Pointer to the value.
    pub fn instance_location(self) -> &'a str {
        &self.data.instance_location
    }

    /// The unit's own errors. One that fails only because its children do has none.
    pub fn errors(self) -> &'a [Error] {
        &self.data.errors
    }

    /// The keyword's annotation.
    pub fn annotation(self) -> Option<&'a Value> {
        self.data.annotation.as_ref()
    }

    /// The units below this one. A unit that passes may have some that fail, as `anyOf` does.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Unit<'a>> + ExactSizeIterator {
        self.data.children.iter().map(move |&child| Unit { data: &self.evaluation.units[child], ..self })
    }
}

struct Builder<'t> {
    trail: Trail<'t>,
    units: Vec<Data>,
    pending: Vec<Pending<'t>>,
    bytes: usize,
}

/// A subschema whose unit is yet to be made.
struct Pending<'t> {
    application: &'t Application,
    events: Events<'t>,
    depth: usize,
    /// The units of the subschema and of the keyword that apply it.
    above: usize,
    parent: usize,
    annotates: bool,
}

impl<'t> Builder<'t> {
    /// Long locations, annotations and errors count as more units.
    fn hold(&mut self, bytes: usize) -> Result<(), Limit> {
        let limit = self.trail.program.settings.limits.output_units;
        self.bytes += bytes;
        if self.units.len().max(self.bytes / 256) > limit { Err(Limit::OutputUnits(limit)) } else { Ok(()) }
    }

    /// Its locations continue those of `above`: the unit of the subschema that has it or applies it.
    fn add_unit(&mut self, above: usize, key: Option<NodeIndex>, valid: bool) -> Result<usize, Limit> {
        let (trail, here) = (&self.trail, self.trail.location());
        let start = self.units.get(above).map(|unit| (unit.keyword_location.clone(), unit.instance_location.clone()));
        let (mut keyword_location, mut instance_location) = start.unwrap_or_default();
        match key {
            Some(key) => trail.program.library.source(here).push_pointer(&mut keyword_location, here.node, key),
            None => trail.push_last_step(&mut keyword_location, &mut instance_location),
        }
        keyword_location.shrink_to_fit();
        instance_location.shrink_to_fit();
        let data = Data {
            valid,
            keyword_location,
            instance_location,
            location: key.map_or(here, |key| here.at(key)),
            is_keyword: key.is_some(),
            errors: Vec::new(),
            annotation: None,
            children: Vec::new(),
        };
        let bytes = data.location_bytes();
        self.units.push(data);
        self.hold(bytes).map(|()| self.units.len() - 1)
    }

    /// Adds a unit that only points to the earlier one for the same subschema and value.
    fn add_repeat(&mut self, above: usize, earlier: usize) -> Result<usize, Limit> {
        let unit = self.add_unit(above, None, self.units[earlier].valid)?;
        if !self.units[unit].valid {
            let kind = ErrorKind::Repeated { keyword_location: self.units[earlier].keyword_location.clone() };
            let failure =
                Failure { key: None, kind, found: Found::of("", true), place: None, causes: 0, lookalike: None };
            self.units[unit].errors.push(Error::at(&self.trail, &failure));
        }
        Ok(unit)
    }

    /// Adds the units of the subschema at the end of the trail and of its keywords.
    fn add_schema(
        &mut self,
        above: usize,
        outcome: &Outcome,
        events: Events<'t>,
        annotates: bool,
    ) -> Result<usize, Limit> {
        let program = self.trail.program;
        let annotates = annotates && outcome.valid;
        let schema = self.add_unit(above, None, outcome.valid)?;
        let mut keywords: HashMap<NodeIndex, usize> = HashMap::default();
        let mut unit_of = |this: &mut Self, key: Option<NodeIndex>| -> Result<usize, Limit> {
            let Some(key) = key else { return Ok(schema) };
            if let Some(&unit) = keywords.get(&key) {
                return Ok(unit);
            }
            let unit = this.add_unit(schema, Some(key), true)?;
            this.units[schema].children.push(unit);
            keywords.insert(key, unit);
            Ok(unit)
        };
        program.rules.of(outcome.schema).iter().try_for_each(|rule| unit_of(self, rule.key).map(drop))?;
        // Annotations come in the order of their keywords, so each search starts where the last ended.
        let written = program.source_of(outcome.schema).members();
        let mut unsearched = written.clone();

        let first_pending = self.pending.len();
        for entry in events {
            match entry {
                Entry::Failed(failure, _) => {
                    let unit = unit_of(self, failure.key)?;
                    self.hold(self.units[unit].location_bytes())?;
                    self.units[unit].valid = false;
                    self.units[unit].errors.push(Error::at(&self.trail, failure));
                }
                Entry::Annotated(key, value) if annotates => {
                    let unit = unit_of(self, key)?;
                    let own = unsearched.by_ref().chain(written.clone()).find(|(own, _)| Some(own.index()) == key);
                    let own = own.filter(|_| value.is_none()).map(|(_, value)| value);
                    self.hold(own.map_or(0, |own| 32 * own.extent() + own.as_bytes().map_or(0, <[u8]>::len)))?;
                    self.units[unit].annotation = value.cloned().or_else(|| own.map(|own| own.to_value()));
                }
                Entry::Annotated(..) => {}
                Entry::Applied(application, events) => {
                    let parent = unit_of(self, self.trail.key_of(outcome.schema, application))?;
                    self.units[parent].valid &= application.outcome.valid || !application.via.binds();
                    let is_of_value = !matches!(application.via, Via::PropertyName | Via::Content);
                    if annotates {
                        note_applied(program, outcome, application, &mut self.units[parent].annotation);
                    }
                    let depth = self.trail.depth();
                    self.pending.push(Pending {
                        application,
                        events,
                        depth,
                        above: schema,
                        parent,
                        annotates: annotates && is_of_value,
                    });
                }
            }
        }
        self.pending[first_pending..].reverse();
        Ok(schema)
    }
}

/// Adds to an applicator's annotation, which says what it was applied to.
fn note_applied(program: &Program, outcome: &Outcome, application: &Application, annotation: &mut Option<Value>) {
    let evaluates = |check: &Check| matches!(check, Check::Contains(contains) if contains.evaluates);
    let entry: Value = match (&application.step, application.via) {
        (TakenStep::Stay, _) | (_, Via::PropertyName | Via::Part) => return,
        (TakenStep::Member(key), _) => (*key.name).into(),
        (TakenStep::Item(index), Via::Trial) => {
            if !application.outcome.valid || !program.rules.checks_of(outcome.schema).any(evaluates) {
                return;
            }
            (*index).into()
        }
        (TakenStep::Item(index), via) => {
            *annotation = Some(if via == Via::PrefixItem { (*index).into() } else { true.into() });
            return;
        }
    };
    // A member that several patterns match is applied to several times in a row.
    if let Value::Array(entries) = annotation.get_or_insert_with(|| Value::Array(Vec::new()))
        && entries.last() != Some(&entry)
    {
        entries.push(entry);
    }
}
