//! Says which `--limit` raises the limit that a document has reached.

use plumbline::Limit;
use plumbline::json::{SyntaxError, SyntaxErrorKind};

macro_rules! raise {
    ($name:literal) => {
        Some(concat!("to raise the limit, use `--limit ", $name, "=N`"))
    };
}

/// How to raise a limit that a document has reached, if it can be raised.
pub(super) fn on_limit(limit: &Limit) -> Option<&'static str> {
    match limit {
        Limit::Text(error) | Limit::Content(error) => on_text(error),
        Limit::BacktrackingSteps(_) => raise!("backtracking-steps"),
        Limit::EvaluationSteps(_) => raise!("evaluation-steps"),
        Limit::Stack(_) => raise!("stack-bytes"),
        Limit::HeldBytes(_) => raise!("held-bytes"),
        Limit::OutputUnits(_) => raise!("output-units"),
        _ => None,
    }
}

pub(super) fn on_text(error: &SyntaxError) -> Option<&'static str> {
    match error.kind() {
        SyntaxErrorKind::TooDeep { .. } => raise!("nesting"),
        SyntaxErrorKind::TooManyAliasValues { .. } => raise!("alias-values"),
        SyntaxErrorKind::TooManyValues { .. } | SyntaxErrorKind::TooLargeToHold { .. } => raise!("held-bytes"),
        _ => None,
    }
}
