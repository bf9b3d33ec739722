//! `allOf`, `anyOf`, `oneOf` and `not`, which the API server does not apply to a null.

use plumbline_core::json::Node;
use plumbline_core::{AssertionContext, Facts, JsonType, Keyword, KeywordContext, Role, SchemaError, Subschema};
use plumbline_keywords::{logic, read};

use super::{INT_OR_STRING, is_set};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Junctor {
    All,
    Any,
    One,
    Not,
}

impl Junctor {
    fn in_draft4(self) -> &'static dyn Keyword {
        match self {
            Self::All => &logic::AllOf,
            Self::Any => &logic::AnyOf,
            Self::One => &logic::OneOf,
            Self::Not => &logic::Not,
        }
    }

    fn evaluate_unless_null(self, branches: &[Subschema], context: &mut AssertionContext<'_>) {
        let value = context.instance();
        if value.json_type() == JsonType::Null {
            return;
        }
        if self == Self::All {
            return branches.iter().for_each(|&branch| _ = context.apply(branch));
        }
        match (self, branches.iter().filter(|&&branch| context.test(branch, value)).count()) {
            (Self::Any | Self::One, 0) => context.fail("matches none of the alternatives"),
            (Self::One, 2..) => context.fail("must match exactly one alternative, but matches several"),
            (Self::Not, 1..) => context.fail("this is not allowed here: it matches what `not` forbids"),
            _ => {}
        }
    }
}

impl Keyword for Junctor {
    fn compile(&self, context: &mut KeywordContext<'_>) -> Result<(), SchemaError> {
        let (junctor, schema) = (*self, context.schema());
        // Generators write `anyOf: [{type: integer}, {type: string}]` beside the keyword that says the same.
        if junctor == Self::Any && is_set(schema, INT_OR_STRING) && is_int_or_string(context.value()) {
            return Ok(());
        }
        if !is_set(schema, "nullable") {
            return junctor.in_draft4().compile(context);
        }
        let branches = if junctor == Self::Not { vec![read::subschema(context)?] } else { read::subschemas(context)? };
        context.assert(move |context: &mut AssertionContext<'_>| junctor.evaluate_unless_null(&branches, context));
        Ok(())
    }

    fn role(&self) -> Role {
        self.in_draft4().role()
    }

    fn facts(&self) -> Facts {
        self.in_draft4().facts()
    }
}

fn is_int_or_string(branches: Node<'_>) -> bool {
    let types = branches.items().map(|branch| branch.get("type").filter(|_| branch.child_count() == 1)?.as_str());
    types.eq([Some("integer"), Some("string")])
}
