use std::fmt;
use std::str::FromStr;

use plumbline_core::{Dialect, Validator};

macro_rules! drafts {
    ($($variant:ident $name:literal $feature:literal $package:ident),*) => {
        /// A published draft of JSON Schema. Each exists only with its feature.
        ///
        /// It prints and parses as `4`, `6`, `7`, `2019-09` or `2020-12`. Older drafts sort first.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Draft {$(
            #[doc = concat!("Draft ", $name, ".")]
            #[cfg(feature = $feature)]
            $variant,
        )*}

        impl Draft {
            /// The drafts that are linked in, oldest first.
            pub const ALL: &[Self] = &[$(#[cfg(feature = $feature)] Self::$variant),*];

            /// The draft's short name.
            pub fn name(self) -> &'static str {
                match self {$(#[cfg(feature = $feature)] Self::$variant => $name),*}
            }

            /// The `$schema` that names the draft.
            pub fn uri(self) -> &'static str {
                match self {$(#[cfg(feature = $feature)] Self::$variant => $package::URI),*}
            }

            /// The draft's dialect.
            pub fn dialect(self) -> Dialect {
                match self {$(#[cfg(feature = $feature)] Self::$variant => $package::dialect()),*}
            }
        }
    };
}

drafts!(
    Draft4 "4" "draft4" plumbline_draft4,
    Draft6 "6" "draft6" plumbline_draft6,
    Draft7 "7" "draft7" plumbline_draft7,
    Draft2019 "2019-09" "draft2019" plumbline_draft2019,
    Draft2020 "2020-12" "draft2020" plumbline_draft2020
);

impl Draft {
    /// The draft that a schema was compiled under, or that its custom dialect extends or is
    /// [named](crate::DialectBuilder::name) after.
    ///
    /// ```
    /// use plumbline::Draft;
    ///
    /// let validator = plumbline::compile_json(r#"{"items": [{"type": "string"}]}"#)?;
    /// assert_eq!(Draft::of(&validator), Some(Draft::Draft7));
    /// # Ok::<(), plumbline::SchemaError>(())
    /// ```
    pub fn of(validator: &Validator) -> Option<Self> {
        let dialect = validator.dialect();
        Self::of_dialect(dialect).or_else(|| dialect.name().parse().ok())
    }

    /// The draft that a dialect is, or that it extends through any number of others.
    pub fn of_dialect(dialect: &Dialect) -> Option<Self> {
        let mut lineage = std::iter::successors(Some(dialect), |dialect| dialect.base());
        lineage.find_map(|dialect| Self::ALL.iter().copied().find(|draft| draft.uri() == dialect.uri()))
    }
}

impl From<Draft> for Dialect {
    fn from(draft: Draft) -> Self {
        draft.dialect()
    }
}

impl fmt::Display for Draft {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

impl FromStr for Draft {
    type Err = UnknownDraft;

    fn from_str(name: &str) -> Result<Self, UnknownDraft> {
        Self::ALL.iter().copied().find(|draft| draft.name() == name).ok_or(UnknownDraft)
    }
}

/// A name is not that of a [`Draft`] that is linked in.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownDraft;

impl fmt::Display for UnknownDraft {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = Draft::ALL.iter().map(|draft| draft.name()).collect();
        write!(out, "the drafts are {}", names.join(", "))
    }
}

impl std::error::Error for UnknownDraft {}
