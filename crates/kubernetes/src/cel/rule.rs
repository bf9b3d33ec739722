//! One entry of `x-kubernetes-validations`, and the error that it gives.

use std::ops::ControlFlow;

use plumbline_core::json::{Node, Shape};
use plumbline_core::{AssertionContext, Limit, Segment};

use super::evaluate::evaluate;
use super::expr::Expr;
use super::field_path;
use super::meter::Stop;
use super::program::Source;
use super::typing::Subject;
use super::value::Value;

/// The API server drops a longer result of `messageExpression`.
const LONGEST_MESSAGE: usize = 5 << 10;

pub(super) struct Rule {
    source: Source,
    message: Option<String>,
    message_expression: Option<Source>,
    field_path: Vec<String>,
    optional_old_self: bool,
}

impl Rule {
    pub(super) fn read(entry: Node<'_>) -> Result<Self, String> {
        let member = |name| entry.get(name).filter(|value| value.shape() != Shape::Null);
        let text = |name| match member(name).map(Node::as_str) {
            Some(None) => Err(format!("a rule's `{name}` must be a string")),
            text => Ok(text.flatten().map(str::trim).filter(|text| !text.is_empty())),
        };
        let field_path = field_path::parse(text("fieldPath")?.unwrap_or_default());
        let optional_old_self = member("optionalOldSelf").map_or(Some(false), Node::as_bool);
        Ok(Self {
            source: Source::new(text("rule")?.ok_or("each entry must be an object with a `rule`")?),
            message: text("message")?.map(str::to_owned),
            message_expression: text("messageExpression")?.map(Source::new),
            field_path: field_path.ok_or("a rule's `fieldPath` must be a path such as `.spec.labels['a.b']`")?,
            optional_old_self: optional_old_self.ok_or("a rule's `optionalOldSelf` must be a boolean")?,
        })
    }

    /// The rule's expression, unless the rule is passed over.
    pub(super) fn runnable(&self) -> Option<&Expr> {
        self.source.program().expr.as_ref().ok().filter(|_| self.applies_on_create())
    }

    /// Why the rule cannot be run, if it should be.
    pub(super) fn obstacle(&self) -> Option<&str> {
        self.source.program().expr.as_ref().err().filter(|_| self.applies_on_create()).map(String::as_str)
    }

    fn applies_on_create(&self) -> bool {
        self.optional_old_self || !self.source.program().uses_old_self
    }

    /// Runs the rule's expression, and reports a failure. Breaks if the document is left with no verdict.
    pub(super) fn check<'a>(
        &'a self,
        expr: &'a Expr,
        subject: &Subject<'a>,
        context: &mut AssertionContext<'_>,
    ) -> ControlFlow<()> {
        let outcome = match evaluate(expr, &subject.value, context) {
            Ok(Value::Bool(holds)) => Ok(holds),
            Ok(other) => Err(Stop::no_overload("a rule's result", &[other])),
            Err(stop) => Err(stop),
        };
        match outcome {
            Ok(true) => {}
            Ok(false) => {
                let path: Vec<_> = self.field_path.iter().map(|name| Segment::Member(name)).collect();
                let message = self.computed_message(subject, context).or_else(|| self.message.clone());
                context.fail_at(&path, message.unwrap_or_else(|| format!("failed rule: {}", self.one_line())));
            }
            Err(Stop::Failed(cause)) => self.fail_with(&cause, context),
            // The API server checks a rule's types. Unless a value's type is open, it has the overload that we lack.
            Err(Stop::NoOverload(cause)) if subject.has_open_types => self.fail_with(&cause, context),
            Err(Stop::NoOverload(cause) | Stop::Unsupported(cause)) => {
                context.give_up(Limit::Unsupported(format!("cannot run the rule `{}`: {cause}", self.one_line())));
                return ControlFlow::Break(());
            }
            Err(Stop::Exhausted) => return ControlFlow::Break(()),
        }
        ControlFlow::Continue(())
    }

    /// Reports an error in evaluating the rule. Its cause may quote a value.
    fn fail_with(&self, cause: &str, context: &mut AssertionContext<'_>) {
        let cause = if context.masks_values() { "error" } else { cause };
        let rule = self.message.clone().unwrap_or_else(|| self.one_line());
        context.fail(format!("{cause} evaluating rule: {rule}"));
    }

    fn computed_message<'a>(&'a self, subject: &Subject<'a>, context: &mut AssertionContext<'_>) -> Option<String> {
        let program = self.message_expression.as_ref().filter(|_| !context.masks_values())?.program();
        let Value::String(message) = evaluate(program.expr.as_ref().ok()?, &subject.value, context).ok()? else {
            return None;
        };
        let message = message.trim();
        ((1..=LONGEST_MESSAGE).contains(&message.len()) && !message.contains('\n')).then(|| message.to_owned())
    }

    fn one_line(&self) -> String {
        self.source.text().lines().map(str::trim).collect::<Vec<_>>().join(" ")
    }
}
