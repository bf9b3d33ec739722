//! A schema in a user's program, and the methods of its generated validator.

use std::sync::OnceLock;

use plumbline_json::{Document, Node, ScanOptions};
use serde_json::Value;

use super::{Outline, Run};
use crate::invalid::ValidationError;
use crate::program::{Check, Program};
use crate::validator::{Validator, scan};

/// A schema that is compiled only when generated code needs the evaluator.
pub struct Embedded {
    compile: fn() -> Validator,
    /// The [size](Outline::size) of the outline that the code was generated from.
    outline_size: [usize; 2],
    validator: OnceLock<Validator>,
    delegated: OnceLock<Option<Vec<Check>>>,
}

/// Generated code for a `Value`.
type OnValue = fn(&mut Run<'_>, &Value) -> bool;
/// Generated code for scanned text.
type OnNode = fn(&mut Run<'_>, Node<'_>) -> bool;

impl Embedded {
    pub const fn new(compile: fn() -> Validator, outline_size: [usize; 2]) -> Self {
        Self { compile, outline_size, validator: OnceLock::new(), delegated: OnceLock::new() }
    }

    pub fn validator(&self) -> &Validator {
        self.validator.get_or_init(self.compile)
    }

    /// Finds the checks that generated code delegates, and tells whether that was still to do.
    pub(super) fn prepare(&self) -> bool {
        let is_new = self.delegated.get().is_none();
        self.delegated.get_or_init(|| {
            let outline = Outline::of(self.validator());
            debug_assert_eq!(outline.size(), self.outline_size, "a schema always compiles to the same plans");
            (outline.size() == self.outline_size).then_some(outline.delegated)
        });
        is_new
    }

    /// Those checks. `None` before they are [prepared](Self::prepare), or if their numbers cannot be trusted.
    #[inline]
    pub(super) fn delegated(&self) -> Option<(&Program, &[Check])> {
        let checks = self.delegated.get()?.as_deref()?;
        Some((&self.validator().schema().graph.program, checks))
    }

    #[inline(always)]
    pub fn is_valid(&'static self, value: &Value, code: OnValue) -> bool {
        Run::attempt(self, value, code).unwrap_or_else(|| self.validator().is_valid(value))
    }

    #[inline]
    pub fn validate(&'static self, value: &Value, code: OnValue) -> Result<(), ValidationError> {
        if Run::attempt(self, value, code) == Some(true) { Ok(()) } else { self.validator().validate(value) }
    }

    pub fn is_valid_json(&'static self, text: &[u8], code: OnNode) -> bool {
        let decide = |document: &Document<'_>| {
            let evaluate = || matches!(self.validator().decide_document(document), Ok(true));
            Run::attempt(self, document.root(), code).unwrap_or_else(evaluate)
        };
        matches!(scan(text, ScanOptions::default(), decide), Ok(true))
    }

    pub fn validate_json(&'static self, text: &[u8], code: OnNode) -> Result<(), ValidationError> {
        scan(text, ScanOptions::default(), |document| match Run::attempt(self, document.root(), code) {
            Some(true) => Ok(()),
            _ => self.validator().validate_document(document),
        })?
    }
}
