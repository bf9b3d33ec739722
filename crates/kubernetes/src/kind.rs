//! The compiled schema of one version of one kind.

use std::fmt;
use std::sync::Arc;

use plumbline_core::json::Document;
use plumbline_core::{Evaluation, Limit, ValidationError, Validator};

use crate::prepare::Structure;
use crate::{Resource, cel};

/// The compiled schema of one `apiVersion` and `kind`, from [`Kinds::kind_of`](crate::Kinds::kind_of). It is cheap to
/// clone.
#[derive(Clone)]
pub struct Kind {
    validator: Validator,
    structure: Arc<Structure>,
    pub(crate) ignores_status: bool,
    pub(crate) deprecation: Option<Arc<str>>,
}

/// A rule of `x-kubernetes-validations` that cannot be run, and so has no say in a verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnrunnableRule {
    /// The rule's expression.
    pub rule: String,
    /// Why it cannot be run.
    pub reason: String,
}

impl Kind {
    /// The kind whose schema is compiled already, in the [`dialect`](crate::dialect()).
    pub fn new(validator: Validator) -> Self {
        let structure = Arc::new(Structure::of(validator.schema()));
        Self { validator, structure, ignores_status: false, deprecation: None }
    }

    /// The validator for resources that are [prepared](Self::prepare).
    pub fn validator(&self) -> &Validator {
        &self.validator
    }

    /// A warning, if the CRD marks this version as deprecated.
    pub fn deprecation(&self) -> Option<&str> {
        self.deprecation.as_deref()
    }

    /// The CEL rules that are left out, which the user should be told of.
    pub fn unrunnable_rules(&self) -> Vec<UnrunnableRule> {
        let rules = self.validator.schema().graph().schemas().flat_map(cel::unrunnable);
        rules
            .map(|(rule, reason)| UnrunnableRule { rule: rule.as_str().unwrap_or_default().to_owned(), reason })
            .collect()
    }

    /// A copy of a resource as the API server validates it: nulls are pruned, defaults are applied, and `status` is
    /// left out if it is a subresource. Values keep their places in the text.
    ///
    /// # Errors
    ///
    /// The defaults add too many values.
    pub fn prepare<'a>(&self, resource: &Resource<'a>) -> Result<Document<'a>, Limit> {
        self.structure.prepare(resource.value(), self.ignores_status.then_some("status")).map_err(Limit::Text)
    }

    /// [Prepares](Self::prepare) a resource and validates it. Errors are located from the root of its document.
    ///
    /// # Errors
    ///
    /// The resource is invalid, or a limit leaves no verdict.
    pub fn validate(&self, resource: &Resource<'_>) -> Result<(), ValidationError> {
        self.validator.validate_part(self.prepare(resource)?.root(), resource.pointer())
    }

    /// [Prepares](Self::prepare) a resource and [evaluates](Validator::evaluate) it in full.
    ///
    /// # Errors
    ///
    /// A limit is reached.
    pub fn evaluate(&self, resource: &Resource<'_>) -> Result<Evaluation, Limit> {
        self.validator.evaluate_part(self.prepare(resource)?.root().into(), resource.pointer())
    }
}

impl fmt::Debug for Kind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Kind").field(&self.validator.schema()).finish()
    }
}
