//! The whole of an evaluation, annotations included, as the standard output formats need it.

use std::fmt;
use std::sync::Arc;

use foldhash::HashMap;
use plumbline_json::NodeIndex;
use serde_json::Value;

use crate::error::Error;
use crate::error_kind::ErrorKind;
use crate::evaluate::Via;
use crate::library::Location;
use crate::limits::Limit;
use crate::program::{Check, Program};
use crate::trace::{ApplicationRef, Entry, Trace, Trail};
use crate::value::Step;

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
    /// A valid subschema's, with nothing under it.
    fn new(location: Location, keyword_location: String, instance_location: String) -> Self {
        let (errors, children) = (Vec::new(), Vec::new());
        Self {
            valid: true,
            keyword_location,
            instance_location,
            location,
            is_keyword: false,
            errors,
            annotation: None,
            children,
        }
    }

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

    pub(crate) fn new(trace: &Arc<Trace>) -> Result<Self, Limit> {
        let program = &trace.program;
        let mut builder = Builder { program, units: Vec::new(), pending: Vec::new(), bytes: 0 };
        let root = Pending { applied: trace.root(), trail: Trail::default(), above: None, parent: 0, annotates: true };
        builder.add_schema(&root)?;
        let mut expanded = HashMap::default();
        while let Some(pending) = builder.pending.pop() {
            let identity = pending.applied.identity().map(|identity| (identity, pending.annotates));
            let earlier = identity.and_then(|identity| expanded.get(&identity));
            let unit = match earlier.filter(|_| builder.units.len() > UNITS_IN_FULL) {
                Some(&earlier) => builder.add_repeat(&pending, earlier),
                None => builder.add_schema(&pending),
            }?;
            if let Some(identity) = identity {
                expanded.entry(identity).or_insert(unit);
            }
            builder.units[pending.parent].children.push(unit);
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
    program: &'t Arc<Program>,
    units: Vec<Data>,
    pending: Vec<Pending<'t>>,
    bytes: usize,
}

/// A subschema whose unit is yet to be made.
struct Pending<'t> {
    applied: ApplicationRef<'t>,
    trail: Trail,
    /// The units of the subschema and of the keyword that apply it.
    above: Option<usize>,
    parent: usize,
    annotates: bool,
}

impl<'t> Builder<'t> {
    /// Long locations, annotations and errors count as more units.
    fn hold(&mut self, bytes: usize) -> Result<(), Limit> {
        let limit = self.program.settings.limits.output_units;
        self.bytes += bytes;
        if self.units.len().max(self.bytes / 256) > limit { Err(Limit::OutputUnits(limit)) } else { Ok(()) }
    }

    fn add_unit(&mut self, mut data: Data) -> Result<usize, Limit> {
        data.keyword_location.shrink_to_fit();
        let bytes = data.location_bytes();
        self.units.push(data);
        self.hold(bytes).map(|()| self.units.len() - 1)
    }

    fn add_schema_unit(&mut self, pending: &Pending<'t>) -> Result<usize, Limit> {
        let (applied, mut keyword_location) = (pending.applied, String::new());
        if let Some(above) = pending.above {
            keyword_location.clone_from(&self.units[above].keyword_location);
            applied.push_keywords(&mut keyword_location);
        }
        let value = pending.trail.to(applied).joined_pointers().unwrap_or_else(|| applied.pointer().to_owned());
        self.add_unit(Data { valid: applied.outcome.valid, ..Data::new(applied.location(), keyword_location, value) })
    }

    fn add_keyword_unit(&mut self, schema: usize, key: NodeIndex) -> Result<usize, Limit> {
        let Data { location, keyword_location, instance_location, .. } = &self.units[schema];
        let mut data = Data::new(location.at(key), keyword_location.clone(), instance_location.clone());
        self.program.library.source(*location).push_pointer(&mut data.keyword_location, location.node, key);
        let unit = self.add_unit(Data { is_keyword: true, ..data })?;
        self.units[schema].children.push(unit);
        Ok(unit)
    }

    /// Adds a unit that only points to the earlier one for the same subschema and value.
    fn add_repeat(&mut self, pending: &Pending<'t>, earlier: usize) -> Result<usize, Limit> {
        let unit = self.add_schema_unit(pending)?;
        if !self.units[unit].valid {
            let kind = ErrorKind::Repeated { keyword_location: self.units[earlier].keyword_location.clone() };
            self.units[unit].errors.push(Error::of_subschema(&pending.trail, pending.applied, kind));
        }
        Ok(unit)
    }

    /// Adds the units of a subschema and of its keywords.
    fn add_schema(&mut self, pending: &Pending<'t>) -> Result<usize, Limit> {
        let (program, outcome, trail) = (self.program, pending.applied.outcome, pending.trail.through(pending.applied));
        let annotates = pending.annotates && outcome.valid;
        let schema = self.add_schema_unit(pending)?;
        let mut keywords: HashMap<NodeIndex, usize> = HashMap::default();
        let mut unit_of = |this: &mut Self, key: Option<NodeIndex>| -> Result<usize, Limit> {
            let Some(key) = key else { return Ok(schema) };
            if let Some(&unit) = keywords.get(&key) {
                return Ok(unit);
            }
            let unit = this.add_keyword_unit(schema, key)?;
            keywords.insert(key, unit);
            Ok(unit)
        };
        let rules = if pending.applied.via == Via::Descent { &[] } else { program.rules.of(outcome.schema) };
        rules.iter().try_for_each(|rule| unit_of(self, rule.key).map(drop))?;
        // Annotations come in the order of their keywords, so each search starts where the last ended.
        let written = program.source_of(outcome.schema).members();
        let mut unsearched = written.clone();

        let first_pending = self.pending.len();
        for entry in pending.applied.events() {
            match entry {
                Entry::Failed(failure) => {
                    let unit = unit_of(self, failure.key)?;
                    self.hold(self.units[unit].location_bytes())?;
                    self.units[unit].valid = false;
                    self.units[unit].errors.push(Error::at(&trail, failure));
                }
                Entry::Annotated(key, value) if annotates => {
                    let unit = unit_of(self, key)?;
                    let own = unsearched.by_ref().chain(written.clone()).find(|(own, _)| Some(own.index()) == key);
                    let own = own.filter(|_| value.is_none()).map(|(_, value)| value);
                    self.hold(own.map_or(0, |own| 32 * own.extent() + own.as_bytes().map_or(0, <[u8]>::len)))?;
                    self.units[unit].annotation = value.cloned().or_else(|| own.map(|own| own.to_value()));
                }
                Entry::Annotated(..) => {}
                Entry::Applied(applied) => {
                    let parent = unit_of(self, applied.keyword().map(|key| key.node))?;
                    self.units[parent].valid &= !applied.is_at_fault();
                    if annotates {
                        note_applied(applied, &mut self.units[parent].annotation);
                    }
                    let annotates = annotates && !matches!(applied.via, Via::PropertyName | Via::Content);
                    self.pending.push(Pending {
                        applied,
                        trail: trail.clone(),
                        above: Some(schema),
                        parent,
                        annotates,
                    });
                }
            }
        }
        self.pending[first_pending..].reverse();
        Ok(schema)
    }
}

/// Adds to an applicator's annotation, which says what it was applied to.
fn note_applied(applied: ApplicationRef<'_>, annotation: &mut Option<Value>) {
    let evaluates = |check: &Check| matches!(check, Check::Contains(contains) if contains.evaluates);
    let entry: Value = match (applied.step(), applied.via) {
        (Step::Stay, _) | (_, Via::PropertyName | Via::Part) => return,
        (Step::Member(name), _) => name.into(),
        (Step::Item(index), Via::Trial) => {
            let mut checks = applied.trace.program.rules.checks_of(applied.parent().outcome.schema);
            if !applied.outcome.valid || !checks.any(evaluates) {
                return;
            }
            index.into()
        }
        (Step::Item(index), via) => {
            *annotation = Some(if via == Via::PrefixItem { index.into() } else { true.into() });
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

impl fmt::Debug for Evaluation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Evaluation").field("root", &self.root()).finish_non_exhaustive()
    }
}

impl fmt::Debug for Unit<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Unit")
            .field("is_valid", &self.is_valid())
            .field("keyword_location", &self.keyword_location())
            .field("instance_location", &self.instance_location())
            .finish_non_exhaustive()
    }
}
