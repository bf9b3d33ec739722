//! Keywords that combine subschemas.

use crate::{keyword, read};

macro_rules! list_keywords {
    ($($name:ident $spelling:literal $check:ident),*) => {$(
        keyword! {
            #[doc = concat!("`", $spelling, "`.")]
            pub $name: Subschemas, to(Combine) = |context| {
                let schemas = read::subschemas(context)?;
                context.$check(&schemas);
            }
        }
    )*};
}

list_keywords!(AllOf "allOf" check_all, AnyOf "anyOf" check_any, OneOf "oneOf" check_one);

keyword! {
    /// `not`.
    pub Not: Subschemas = |context| {
        let schema = read::subschema(context)?;
        context.check_not(schema);
    }
}

keyword! {
    /// `if`, which applies its siblings `then` and `else`.
    pub If: Subschemas, to(Combine) = |context| {
        let condition = read::subschema(context)?;
        let mut branch = |keyword| context.sibling(keyword).map(|schema| context.subschema(schema)).transpose();
        let (then, otherwise) = (branch("then")?, branch("else")?);
        context.check_conditional(condition, then, otherwise);
    }
}

keyword! {
    /// `then` or `else`, which `if` applies.
    pub Branch: Subschemas, to(Combine), needs("if") = |_| {}
}
