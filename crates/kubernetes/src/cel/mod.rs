//! `x-kubernetes-validations`: rules in the Common Expression Language (CEL).
//!
//! ```text
//! rule's text → program (parse, lower) → expr ─┐
//! value + schema → typing → `self` ────────────┴→ evaluate (operators, functions, meter) → error
//! ```
//!
//! The `cel` crate parses, and `kube-cel` has many of Kubernetes' functions. The evaluator is ours, since
//! `cel`'s has no bound on its cost, and knows neither Kubernetes' objects nor its unordered lists.

mod evaluate;
mod expr;
mod field_path;
mod functions;
mod lower;
mod meter;
mod operators;
mod program;
mod rule;
#[cfg(test)]
mod tests;
mod typing;
mod value;

use plumbline_core::graph::Schema;
use plumbline_core::json::{Node, Shape};
use plumbline_core::{Assertion, AssertionContext, Facts, JsonType, Keyword, KeywordContext, Purpose, SchemaError};

use self::rule::Rule;
use self::typing::Type;

/// The keyword `x-kubernetes-validations`. It expects a document whose nulls are pruned and defaults filled.
pub(crate) struct Validations;

impl Keyword for Validations {
    fn compile(&self, context: &mut KeywordContext<'_>) -> Result<(), SchemaError> {
        if !matches!(context.value().shape(), Shape::Array | Shape::Null) {
            return Err(context.error("expected an array of rules"));
        }
        let rules: Result<Vec<_>, _> = context.value().items().map(Rule::read).collect();
        let rules = rules.map_err(|problem| context.error(problem))?;
        if !rules.is_empty() {
            let self_type = Type::of(context);
            context.assert(Rules { self_type, rules });
        }
        Ok(())
    }

    fn facts(&self) -> Facts {
        Facts::default().to(Purpose::Constrain)
    }
}

/// The rules of one schema.
struct Rules {
    self_type: Type,
    rules: Vec<Rule>,
}

impl Assertion for Rules {
    fn evaluate(&self, context: &mut AssertionContext<'_>) {
        let instance = context.instance();
        let mut rules = self.rules.iter().filter_map(|rule| Some((rule, rule.runnable()?))).peekable();
        if instance.json_type() == JsonType::Null || rules.peek().is_none() {
            return;
        }
        let Some(subject) = self.self_type.convert(instance, context) else { return };
        for (rule, expr) in rules {
            if rule.check(expr, &subject, context).is_break() {
                return;
            }
        }
    }
}

/// The rules of this one schema that cannot be run, each as its `rule` string with the reason.
///
/// [`Validations`] passes over these, so the caller must name them in a notice. Rules that are passed over because
/// they need `oldSelf` are not among them. This parses the rules, but no text is parsed twice.
///
/// A rule may also turn out to be unrunnable on one value only, as when it takes a time zone's name from the
/// document. That needs nothing of the caller: the document gets no verdict, with a
/// [`Limit::Unsupported`](plumbline_core::Limit::Unsupported) that names the rule and the reason.
pub(crate) fn unrunnable(schema: Schema<'_>) -> Vec<(Node<'_>, String)> {
    const KEYWORD: &str = "x-kubernetes-validations";
    let entries = schema.value().get(KEYWORD).filter(|_| schema.dialect().role_of(KEYWORD).is_some());
    let with_reason = |entry| Some((Node::get(entry, "rule")?, Rule::read(entry).ok()?.obstacle()?.to_owned()));
    entries.into_iter().flat_map(Node::items).filter_map(with_reason).collect()
}
