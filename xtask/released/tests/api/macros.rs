//! Each macro restates a declaration, and compiles only while a user's code could rely on it.
//!
//! Types in `traits!`, `fields!` and `variants!` may use the lifetime `'a` without declaring it.

use std::panic::{RefUnwindSafe, UnwindSafe};

/// Every auto trait.
pub(super) trait Auto: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Auto for T {}

/// `traits!(A, B: Clone + Send)`: each type has these traits.
macro_rules! traits {
    ($($type:ty),+ : $($bounds:tt)+) => {
        const _: () = {
            struct Has<'a, T: $($bounds)+>(&'a T);
            fn check<'a>() {
                $(let _: Has<'a, $type>;)+
            }
        };
    };
}

/// A value with a long lifetime may stand for one with a short lifetime.
macro_rules! covariant {
    ($($type:ident),+) => {$(
        const _: for<'a> fn(&'a (), $type<'static>) -> $type<'a> = |_, value| value;
    )+};
}

/// Public fields, and their types.
macro_rules! fields {
    ($type:ty { $($field:ident: $field_type:ty),+ $(,)? }) => {
        const _: () = {
            fn check<'a>(value: $type) {
                $(let $field: $field_type = value.$field;)+
            }
        };
    };
}

/// Variants of a non-exhaustive enum. Each can be matched, and built too unless its fields end in `..`.
macro_rules! variants {
    ($type:ty { $($variant:ident $(($($tuple:tt)+))? $({ $($named:tt)+ })?),+ $(,)? }) => {
        const _: () = {
            type Enum<'a> = $type;
            fn check<'a>() {
                $(variants!(@one $variant $(($($tuple)+))? $({ $($named)+ })?);)+
            }
        };
    };
    (@one $variant:ident) => {
        let _ = matches!(Enum::$variant, Enum::$variant);
    };
    (@one $variant:ident($type:ty)) => {
        let _ = |field: $type| matches!(Enum::<'a>::$variant(field), Enum::$variant(_));
        variants!(@field $variant, 0: $type);
    };
    (@one $variant:ident { $($field:ident: $type:ty),+ }) => {
        let _ = |$($field: $type),+| Enum::<'a>::$variant { $($field),+ };
        variants!(@one $variant { $($field: $type,)+ .. });
    };
    (@one $variant:ident { $($field:ident: $type:ty,)+ .. }) => {
        $(variants!(@field $variant, $field: $type);)+
    };
    (@field $variant:ident, $field:tt: $type:ty) => {
        let _ = |value: Enum<'a>| -> Option<$type> {
            if let Enum::$variant { $field: field, .. } = value { Some(field) } else { None }
        };
    };
}

/// All the variants of an enum that users may match with no wildcard.
macro_rules! exhaustive {
    ($type:ident { $($variant:ident $(= $discriminant:literal)?),+ $(,)? }) => {
        const _: fn($type) = |value| match value {
            $($type::$variant => {})+
        };
        $($(const _: () = assert!($type::$variant as u8 == $discriminant);)?)+
    };
}

/// A module's functions. A function with each released signature forwards its arguments to today's.
macro_rules! functions {
    ($module:path { $(fn $name:ident $(<$life:lifetime>)? ($($argument:ident: $type:ty),* $(,)?) -> $result:ty;)+ }) => {
        const _: () = {
            use $module as module;
            $(fn $name $(<$life>)? ($($argument: $type),*) -> $result {
                module::$name($($argument),*)
            })+
        };
    };
}

/// The same for methods. They are those of a wrapper, so that lifetimes are elided as in the original.
macro_rules! methods {
    (impl <$generic:tt $(: $bound:path)?> $type:ty { $($body:tt)+ }) => {
        const _: () = {
            struct Wrapper<$generic $(: $bound)?>($type);
            impl<$generic $(: $bound)?> Wrapper<$generic> {
                methods!(@each $type { $($body)+ });
            }
        };
    };
    (impl $type:ty { $($body:tt)+ }) => {
        const _: () = {
            struct Wrapper($type);
            impl Wrapper {
                methods!(@each $type { $($body)+ });
            }
        };
    };
    (@each $type:ty { $(fn $name:ident $(<$generic:tt $(: $bound:path)?>)? ($($parameters:tt)*) $(-> $result:ty)?;)+ }) => {
        $(methods!(@one $type, $name [$(<$generic $(: $bound)?>)?] [$(-> $result)?] $($parameters)*);)+
    };
    (@one $type:ty, $name:ident [$($generics:tt)*] [$($result:tt)*] $($argument:ident: $of:ty),* $(,)?) => {
        fn $name $($generics)* ($($argument: $of),*) $($result)* {
            <$type>::$name($($argument),*)
        }
    };
    (@one $type:ty, $name:ident [$($generics:tt)*] [$($result:tt)*] &mut self $(, $argument:ident: $of:ty)* $(,)?) => {
        fn $name $($generics)* (&mut self $(, $argument: $of)*) $($result)* {
            <$type>::$name(&mut self.0 $(, $argument)*)
        }
    };
    (@one $type:ty, $name:ident [$($generics:tt)*] [$($result:tt)*] &self $(, $argument:ident: $of:ty)* $(,)?) => {
        fn $name $($generics)* (&self $(, $argument: $of)*) $($result)* {
            <$type>::$name(&self.0 $(, $argument)*)
        }
    };
    (@one $type:ty, $name:ident [$($generics:tt)*] [$($result:tt)*] self $(, $argument:ident: $of:ty)* $(,)?) => {
        fn $name $($generics)* (self $(, $argument: $of)*) $($result)* {
            <$type>::$name(self.0 $(, $argument)*)
        }
    };
}

/// `reexports!(path = origin: A, B)`: `path::A` exists, and is the same item as `origin::A`.
macro_rules! reexports {
    ($($path:ident)::+ = $origin:ident: $($name:ident),+ $(,)?) => {
        reexports!(@compare [$($path)::+::{$($name),+}] [$origin::{$($name),+}] $($name),+);
    };
    (@compare [$($here:tt)+] [$($there:tt)+] $($name:ident),+) => {
        // Two globs may bring one name only if they mean one item by it.
        #[deny(ambiguous_glob_imports)]
        const _: () = {
            mod here {
                pub(crate) use $($here)+;
            }
            mod there {
                pub(crate) use $($there)+;
            }
            use {here::*, there::*};
            $(use $name as _;)+
        };
    };
}
