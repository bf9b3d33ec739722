use std::hash::BuildHasher;
use std::rc::Rc;
use std::sync::Arc;

use foldhash::quality::FixedState;

use super::alternatives::Branch;
use super::reading::{checks_in_place, members};
use crate::error_kind::ErrorKind;
use crate::evaluate::Via;
use crate::program::Constant;
use crate::program::Rules;
use crate::schema_id::SchemaId;
use crate::trace::Lookalike;
use crate::trace::{ApplicationRef, FailureRef};
use crate::value::{JsonType, JsonTypes, Step};

/// A mistake, as seen from some outcome above it.
#[derive(Clone)]
pub(super) struct Finding<'t> {
    route: Option<Rc<Route<'t>>>,
    /// Stands for the way through the document. Findings about one value have the same.
    pub(super) spot: u64,
    /// The steps into items and members on the way.
    pub(super) depth: usize,
    /// The first of those steps.
    pub(super) first_step: Option<ApplicationRef<'t>>,
    pub(super) failure: FailureRef<'t>,
    /// Replaces the failure's own kind, once several have been joined.
    pub(super) joined_kind: Option<ErrorKind>,
    /// The findings of each alternative, as seen from the subschema that has them.
    pub(super) causes: Rc<[Vec<Finding<'t>>]>,
    pub(super) also_allowed: JsonTypes,
    /// For an unknown member: the missing one that it misspells.
    pub(super) misspells: Option<&'t str>,
    /// Set if the finding only follows from a missing member, which is then the error.
    pub(super) missing_tag: Option<MissingTag<'t>>,
}

/// A member that several conditions compare with constants. Without it they all hold, which no author means.
#[derive(Clone)]
pub(super) struct MissingTag<'t> {
    /// An application of `then` that only the member's absence led to.
    pub(super) then: ApplicationRef<'t>,
    /// The constants, as JSON.
    pub(super) values: Rc<[String]>,
}

/// The applications that lead to a finding, outermost first. Findings share their tails.
struct Route<'t> {
    first: ApplicationRef<'t>,
    rest: Option<Rc<Route<'t>>>,
}

/// What a value could have been instead.
#[derive(Default)]
pub(super) struct Expectation {
    pub(super) types: Vec<JsonType>,
    pub(super) values: Vec<Constant>,
}

impl<'t> Finding<'t> {
    pub(super) fn new(failure: FailureRef<'t>) -> Self {
        Self {
            route: None,
            spot: 0,
            depth: 0,
            first_step: None,
            failure,
            joined_kind: None,
            causes: Rc::default(),
            also_allowed: JsonTypes::default(),
            misspells: None,
            missing_tag: None,
        }
    }

    pub(super) fn caused_by<'a>(self, branches: impl IntoIterator<Item = &'a Branch<'t>>) -> Self
    where
        't: 'a,
    {
        let findings_of = |(application, summary): &Branch<'t>| {
            summary.findings.iter().map(|finding| finding.seen_through(*application)).collect()
        };
        Self { causes: branches.into_iter().map(findings_of).collect(), ..self }
    }

    /// This finding, as seen from the outcome that made `application`.
    pub(super) fn seen_through(&self, application: ApplicationRef<'t>) -> Self {
        let route = Some(Rc::new(Route { first: application, rest: self.route.clone() }));
        let hasher = FixedState::default();
        let spot = match application.step() {
            Step::Stay => return Self { route, ..self.clone() },
            Step::Item(index) => hasher.hash_one((self.spot, index)),
            Step::Member(name) => hasher.hash_one((self.spot, name, application.via == Via::PropertyName)),
        };
        Self { route, spot, depth: self.depth + 1, first_step: Some(application), ..self.clone() }
    }

    pub(super) fn route(&self) -> impl Iterator<Item = ApplicationRef<'t>> {
        std::iter::successors(self.route.as_deref(), |route| route.rest.as_deref()).map(|route| route.first)
    }

    pub(super) fn kind(&self) -> &ErrorKind {
        self.joined_kind.as_ref().unwrap_or(&self.failure.details().kind)
    }

    /// The name of the member that the finding is about, if it is about a member and no deeper.
    pub(super) fn member(&self) -> Option<&'t str> {
        match self.first_step.filter(|_| self.depth == 1)?.step() {
            Step::Member(name) => Some(name),
            _ => None,
        }
    }

    /// The name of a member that is refused whatever its value.
    pub(super) fn refused_member(&self) -> Option<&'t str> {
        let is_refused = matches!(self.kind(), ErrorKind::NotAllowed) || self.first_step?.via == Via::PropertyName;
        self.member().filter(|_| is_refused)
    }

    /// The name of a member that the object itself lacks.
    pub(super) fn missing_member(&self) -> Option<&'t str> {
        match &self.failure.details().kind {
            ErrorKind::Required { name } if self.depth == 0 => Some(name),
            _ => None,
        }
    }

    /// The key that may be a misspelling of the missing member, unless the object's schema declares it too.
    pub(super) fn lookalike(&self, rules: &Rules, of_object: SchemaId) -> Option<&'t Lookalike> {
        let is_declared = |name: &str| {
            members(checks_in_place(rules, of_object))
                .any(|it| it.named.get(name.as_bytes()).is_some_and(|it| it.declared))
        };
        self.failure.details().lookalike.as_deref().filter(|key| !is_declared(&key.name))
    }

    /// Whether the value is none of some constants.
    pub(super) fn is_wrong_value(&self) -> bool {
        matches!(self.kind(), ErrorKind::Const { .. } | ErrorKind::Enum { .. })
    }

    /// Whether no value of this one's type could have passed.
    pub(super) fn is_wrong_type(&self) -> bool {
        let found = self.failure.details().found.json_type();
        match self.kind() {
            ErrorKind::Type { .. } | ErrorKind::NotAllowed => true,
            _ => self.is_wrong_value() && self.constants().iter().all(|constant| constant.get().json_type() != found),
        }
    }

    pub(super) fn constants(&self) -> &[Constant] {
        match self.kind() {
            ErrorKind::Const { expected } => std::slice::from_ref(expected),
            ErrorKind::Enum { allowed } => allowed,
            _ => &[],
        }
    }

    /// Whether two findings say the same of the same value.
    pub(super) fn is_same(&self, other: &Self) -> bool {
        self.spot == other.spot
            && (std::ptr::eq(self.failure.details(), other.failure.details()) || self.says_the_same(other))
    }

    fn says_the_same(&self, other: &Self) -> bool {
        use ErrorKind as Kind;
        match (self.kind(), other.kind()) {
            (Kind::Type { expected: left }, Kind::Type { expected: right }) => left == right,
            (
                Kind::Required { name: left } | Kind::DependentRequired { name: left, .. },
                Kind::Required { name: right } | Kind::DependentRequired { name: right, .. },
            )
            | (Kind::Pattern { pattern: left }, Kind::Pattern { pattern: right })
            | (Kind::Format { format: left }, Kind::Format { format: right }) => left == right,
            (Kind::Bound { bound: left, .. }, Kind::Bound { bound: right, .. }) => left == right,
            (Kind::Size { size: left, .. }, Kind::Size { size: right, .. }) => left == right,
            (Kind::MultipleOf { divisor: left }, Kind::MultipleOf { divisor: right }) => left == right,
            (Kind::Custom { message: left }, Kind::Custom { message: right }) => left == right,
            (Kind::NotAllowed, Kind::NotAllowed) | (Kind::UniqueItems { .. }, Kind::UniqueItems { .. }) => true,
            _ => {
                self.failure.parent().outcome.schema == other.failure.parent().outcome.schema
                    && self.failure.key == other.failure.key
                    && { !matches!(self.kind(), Kind::Required { .. } | Kind::DependentRequired { .. }) }
            }
        }
    }
}

impl Expectation {
    /// Adds what a finding expects. Gives `false` if that is more than types and constants.
    pub(super) fn add(&mut self, finding: &Finding<'_>) -> bool {
        self.types.extend(finding.also_allowed.iter());
        self.values.extend_from_slice(finding.constants());
        if let ErrorKind::Type { expected } = finding.kind() {
            self.types.extend(expected.iter());
        }
        finding.is_wrong_value() || matches!(finding.kind(), ErrorKind::Type { .. } | ErrorKind::NotAllowed)
    }

    /// Makes `finding` expect all of this.
    pub(super) fn impose_on(self, finding: &mut Finding<'_>) {
        let types: JsonTypes = self.types.into_iter().collect();
        let mut seen = foldhash::HashSet::default();
        let allowed: Arc<[Constant]> = self.values.into_iter().filter(|value| seen.insert(value.to_string())).collect();
        let (kind, also_allowed) = match allowed.is_empty() {
            false => (ErrorKind::Enum { allowed }, types),
            true if types == JsonTypes::default() => (ErrorKind::NotAllowed, types),
            true => (ErrorKind::Type { expected: types }, JsonTypes::default()),
        };
        (finding.joined_kind, finding.also_allowed) = (Some(kind), also_allowed);
    }
}
