//! A document whose resources have been given their kinds.

use plumbline::{Evaluation, Limit, ValidationError};
use plumbline_kubernetes::{Kind, Resource, UnknownKind};

/// The resources of one document, from [`Project::manifest`](crate::Project::manifest). An empty document has none.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Manifest<'a> {
    /// Those that have a schema, in the order written. A list comes before its items.
    pub known: Vec<(Resource<'a>, Kind)>,
    /// Those that have none.
    pub unknown: Vec<(Resource<'a>, UnknownKind)>,
}

impl Manifest<'_> {
    /// Whether there is anything to give a verdict on. A list of only unknown kinds has nothing.
    pub fn has_verdict(&self) -> bool {
        self.known.iter().any(|(resource, _)| self.unknown.is_empty() || !resource.is_list())
    }

    /// Validates the known resources.
    ///
    /// # Errors
    ///
    /// Some are invalid, which gives the errors of all, or a limit leaves no verdict on one.
    pub fn validate(&self) -> Result<(), ValidationError> {
        ValidationError::of_parts(self.known.iter().map(|(resource, kind)| Ok(kind.validate(resource))))
    }

    /// The full evaluation of the first known resource that is not valid, or else of the first, if there is any.
    pub fn evaluate(&self) -> Option<Result<Evaluation, Limit>> {
        let failing = self.known.iter().find(|(resource, kind)| kind.validate(resource).is_err());
        failing.or(self.known.first()).map(|(resource, kind)| kind.evaluate(resource))
    }
}
