use std::borrow::Cow;
use std::hash::BuildHasher;
use std::rc::Rc;
use std::sync::Arc;

use foldhash::quality::FixedState;
use plumbline_json::Shape;
use smallvec::SmallVec;

use super::alternatives::Branch;
use super::reading::{checks_in_place, is_named_anywhere, members};
use crate::error_kind::ErrorKind;
use crate::evaluate::Via;
use crate::program::{Check, Constant, Rules};
use crate::schema_id::SchemaId;
use crate::trace::{ApplicationRef, FailureDetails, FailureRef, Lookalike};
use crate::value::{JsonType, JsonTypes, Step};

/// A mistake, as seen from some outcome above it.
#[derive(Clone)]
pub(super) struct Finding<'t> {
    /// How the first subschema on the way was applied, and which it is.
    pub(super) entrance: Option<(Via, SchemaId)>,
    route: Option<Rc<Route<'t>>>,
    /// Stands for the way through the document. Findings about one value have the same.
    pub(super) spot: u64,
    /// The steps into items and members on the way.
    pub(super) depth: u32,
    /// The name of the member, if the finding is about a member and no deeper.
    pub(super) member: Option<&'t str>,
    /// Whether it is about that member's key.
    is_about_key: bool,
    pub(super) failure: FailureRef<'t>,
    pub(super) details: &'t FailureDetails,
    /// Replaces the failure's own kind, once several have been joined.
    pub(super) joined_kind: Option<Rc<ErrorKind>>,
    /// The findings of each alternative, as seen from the subschema that has them.
    causes: Option<Rc<[Vec<Finding<'t>>]>>,
    pub(super) also_allowed: JsonTypes,
    /// For an unknown member: the missing one that it misspells.
    pub(super) misspells: Option<&'t str>,
    /// Set if the finding only follows from a missing member, which is then the error.
    pub(super) missing_tag: Option<Rc<MissingTag<'t>>>,
}

/// A member that several conditions compare with constants. Without it they all hold, which no author means.
pub(super) struct MissingTag<'t> {
    /// An application of `then` that only the member's absence led to.
    pub(super) then: ApplicationRef<'t>,
    /// The constants, in words.
    pub(super) values: Arc<str>,
}

/// Of the applications that lead to a finding, those that follow from a tested member or cross into a
/// shared trace, outermost first. Findings share their tails.
struct Route<'t> {
    first: ApplicationRef<'t>,
    /// The finding's depth, as seen from within `first`.
    depth: u32,
    rest: Option<Rc<Route<'t>>>,
}

/// What a value could have been instead.
#[derive(Default)]
pub(super) struct Expectation<'a> {
    pub(super) types: JsonTypes,
    values: SmallVec<[&'a [Constant]; 4]>,
}

impl<'t> Finding<'t> {
    #[inline]
    pub(super) fn new(failure: FailureRef<'t>) -> Self {
        Self {
            entrance: None,
            route: None,
            spot: 0,
            depth: 0,
            member: None,
            is_about_key: false,
            failure,
            details: failure.details(),
            joined_kind: None,
            causes: None,
            also_allowed: JsonTypes::default(),
            misspells: None,
            missing_tag: None,
        }
    }

    pub(super) fn caused_by(self, branches: impl IntoIterator<Item = Branch<'t>>) -> Self {
        Self { causes: Some(branches.into_iter().map(Branch::into_findings).collect()), ..self }
    }

    pub(super) fn causes(&self) -> &[Vec<Self>] {
        self.causes.as_deref().unwrap_or_default()
    }

    /// Makes this the finding as seen from the outcome that made `application`.
    #[inline]
    pub(super) fn see_through(&mut self, application: ApplicationRef<'t>) {
        self.entrance = Some((application.via, application.outcome.schema));
        if application.is_shared() || !application.tested_members().is_empty() {
            self.route = Some(Rc::new(Route { first: application, depth: self.depth, rest: self.route.take() }));
        }
        if !application.is_in_place() {
            self.step_out(application);
        }
    }

    fn step_out(&mut self, application: ApplicationRef<'t>) {
        let (hasher, is_key) = (FixedState::default(), application.via == Via::PropertyName);
        (self.spot, self.member) = match application.step() {
            Step::Member(name) => (hasher.hash_one((self.spot, name, is_key)), Some(name).filter(|_| self.depth == 0)),
            Step::Item(index) => (hasher.hash_one((self.spot, index)), None),
            Step::Stay => return,
        };
        (self.depth, self.is_about_key) = (self.depth + 1, is_key);
    }

    fn legs(&self) -> impl Iterator<Item = &Route<'t>> {
        std::iter::successors(self.route.as_deref(), |route| route.rest.as_deref())
    }

    /// The applications that its [`Route`] has.
    pub(super) fn route(&self) -> impl Iterator<Item = ApplicationRef<'t>> {
        self.legs().map(|route| route.first)
    }

    /// Those of them that come before the first step.
    pub(super) fn route_in_place(&self) -> impl Iterator<Item = ApplicationRef<'t>> {
        self.legs().take_while(|route| route.depth == self.depth && route.first.is_in_place()).map(|route| route.first)
    }

    #[inline]
    pub(super) fn kind(&self) -> &ErrorKind {
        self.joined_kind.as_deref().unwrap_or(&self.details.kind)
    }

    /// The check of the keyword that failed.
    pub(super) fn check(&self) -> Option<&'t Check> {
        let rules = self.failure.trace.program.rules.of(self.failure.parent().outcome.schema);
        rules.iter().find(|rule| rule.key == self.failure.key).map(|rule| &rule.check)
    }

    /// The name of a member that is refused whatever its value.
    #[inline]
    pub(super) fn refused_member(&self) -> Option<&'t str> {
        self.member.filter(|_| self.is_about_key || matches!(self.kind(), ErrorKind::NotAllowed))
    }

    /// The name of a member that the object itself lacks.
    pub(super) fn missing_member(&self) -> Option<&'t str> {
        match &self.details.kind {
            ErrorKind::Required { name } if self.depth == 0 => Some(name),
            _ => None,
        }
    }

    /// The key that may be a misspelling of the missing member, unless the object's schema declares it too.
    pub(super) fn lookalike(&self, rules: &Rules, of_object: SchemaId) -> Option<&'t Lookalike> {
        let is_declared = |name: &str| {
            is_named_anywhere(rules, name)
                && members(&checks_in_place(rules, of_object))
                    .any(|it| it.named.get(name.as_bytes()).is_some_and(|it| it.declared))
        };
        self.details.lookalike.as_deref().filter(|key| !is_declared(&key.name))
    }

    /// Whether the value is none of some constants.
    pub(super) fn is_wrong_value(&self) -> bool {
        matches!(self.kind(), ErrorKind::Const { .. } | ErrorKind::Enum { .. })
    }

    /// Whether no value of this one's type could have passed.
    #[inline]
    pub(super) fn is_wrong_type(&self) -> bool {
        let found = self.details.found.json_type();
        match self.kind() {
            ErrorKind::Type { .. } | ErrorKind::NotAllowed => true,
            _ => {
                self.is_wrong_value()
                    && self.constants().iter().all(|constant| JsonType::of(constant.node().shape()) != found)
            }
        }
    }

    #[inline]
    pub(super) fn constants(&self) -> &[Constant] {
        match self.kind() {
            ErrorKind::Const { expected } => std::slice::from_ref(expected),
            ErrorKind::Enum { allowed } => allowed,
            _ => &[],
        }
    }

    /// Whether two findings say the same of the same value.
    #[inline]
    pub(super) fn is_same(&self, other: &Self) -> bool {
        self.spot == other.spot && (std::ptr::eq(self.details, other.details) || self.says_the_same(other))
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

impl<'a> Expectation<'a> {
    /// Adds what a finding expects. Gives `false` if that is more than types and constants.
    pub(super) fn add(&mut self, finding: &'a Finding<'_>) -> bool {
        self.types = self.types.union(finding.also_allowed);
        match finding.kind() {
            ErrorKind::Type { expected } => self.types = self.types.union(*expected),
            ErrorKind::Const { .. } | ErrorKind::Enum { .. } => self.values.push(finding.constants()),
            ErrorKind::NotAllowed => {}
            _ => return false,
        }
        true
    }

    /// Makes `finding` expect all of this.
    pub(super) fn impose_on(&self, finding: &mut Finding<'_>) {
        let (kind, also_allowed) = match self.values.iter().all(|values| values.is_empty()) {
            false => (ErrorKind::Enum { allowed: self.different_values() }, self.types),
            true if self.types == JsonTypes::default() => (ErrorKind::NotAllowed, self.types),
            true => (ErrorKind::Type { expected: self.types }, JsonTypes::default()),
        };
        (finding.joined_kind, finding.also_allowed) = (Some(Rc::new(kind)), also_allowed);
    }

    fn different_values(&self) -> Arc<[Constant]> {
        let count = self.values.iter().map(|values| values.len()).sum();
        let mut seen = foldhash::HashSet::with_capacity_and_hasher(count, Default::default());
        let mut different = Vec::with_capacity(count);
        different
            .extend(self.values.iter().copied().flatten().filter(|value| seen.insert(spelling_of(value))).cloned());
        different.into()
    }
}

/// It is equal for constants that have the same JSON, and spares a string the writing of that.
pub(super) fn spelling_of(constant: &Constant) -> (Shape, Cow<'_, str>) {
    let node = constant.node();
    (node.shape(), node.as_str().map_or_else(|| node.to_string().into(), Cow::Borrowed))
}
