//! Keywords for numbers.

use std::cmp::Ordering;

use plumbline_core::Bound;

use crate::{keyword, read};

macro_rules! bound_keywords {
    ($($name:ident $spelling:literal),*) => {$(
        keyword! {
            #[doc = concat!("`", $spelling, "`, whose value is the limit.")]
            pub $name, about(Number) = |context| {
                context.check_bound(Bound::$name, read::number(context)?);
            }
        }
    )*};
}

bound_keywords!(Minimum "minimum", ExclusiveMinimum "exclusiveMinimum", Maximum "maximum", ExclusiveMaximum "exclusiveMaximum");

keyword! {
    /// `multipleOf`.
    pub MultipleOf, about(Number) = |context| {
        let divisor = read::number(context)?;
        if divisor.sign() != Ordering::Greater {
            return Err(context.error("expected a number greater than zero"));
        }
        context.check_multiple_of(divisor);
    }
}
