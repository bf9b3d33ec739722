//! The keywords that several drafts share, by family.
//!
//! Each is a [`Keyword`](plumbline_core::Keyword) that lowers to the core's draft-neutral checks.
//! A draft crate lists them under the spellings that its draft gives them, and so can a dialect of
//! your own.

pub mod annotations;
pub mod any;
pub mod arrays;
#[doc(hidden)]
pub mod drafts;
pub mod logic;
pub mod numeric;
pub mod objects;
pub mod read;
pub mod references;
pub mod strings;

/// Defines a [`Keyword`](plumbline_core::Keyword) that is a unit struct. After its name come its
/// [`Role`](plumbline_core::Role), its [`Facts`](plumbline_core::Facts), and the body of its `compile`:
/// `pub Then: Subschemas, to(Combine), needs("if") = |_| {}`.
#[doc(hidden)]
#[macro_export]
macro_rules! keyword {
    (
        $(#[$doc:meta])*
        $visibility:vis $name:ident $(: $role:ident)? $(, $fact:ident($value:expr))* = |$context:pat_param| $body:block
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        $visibility struct $name;

        impl plumbline_core::Keyword for $name {
            fn compile(&self, $context: &mut plumbline_core::KeywordContext<'_>) -> Result<(), plumbline_core::SchemaError> {
                $body
                Ok(())
            }

            $(fn role(&self) -> plumbline_core::Role {
                plumbline_core::Role::$role
            })?

            fn facts(&self) -> plumbline_core::Facts {
                #[allow(unused_imports)]
                use plumbline_core::{JsonType::*, Operand::*, Purpose::*};
                plumbline_core::Facts::default()$(.$fact($value))*
            }
        }
    };
}

/// Defines keywords that each bound the size of one type of value.
macro_rules! size_keywords {
    ($subject:ident: $($name:ident $spelling:literal),*) => {$(
        $crate::keyword! {
            #[doc = concat!("`", $spelling, "`.")]
            pub $name, about($subject) = |context| {
                let limit = $crate::read::count(context, context.value())?;
                context.check_size(plumbline_core::Size::$name, limit);
            }
        }
    )*};
}
use size_keywords;
