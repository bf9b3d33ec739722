//! Draft 4's bounds, which a boolean sibling makes exclusive.

use plumbline_core::{Bound, KeywordContext};
use plumbline_keywords::{keyword, read};

keyword! {
    pub(crate) Minimum, about(Number) = |context| {
        let bound = if is_set(context, "exclusiveMinimum") { Bound::ExclusiveMinimum } else { Bound::Minimum };
        context.check_bound(bound, read::number(context)?);
    }
}

keyword! {
    pub(crate) Maximum, about(Number) = |context| {
        let bound = if is_set(context, "exclusiveMaximum") { Bound::ExclusiveMaximum } else { Bound::Maximum };
        context.check_bound(bound, read::number(context)?);
    }
}

keyword! {
    /// `exclusiveMinimum` or `exclusiveMaximum`, which the bound beside it reads.
    pub(crate) Exclusive, about(Number) = |_| {}
}

fn is_set(context: &KeywordContext<'_>, keyword: &str) -> bool {
    context.sibling(keyword).and_then(|value| value.as_bool()) == Some(true)
}
