use std::fmt;
use std::sync::LazyLock;

use plumbline_core::Dialect;
use plumbline_core::json::Node;

use crate::dialect;

/// A version of OpenAPI. Older ones sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Version {
    /// 2.0, also known as Swagger. Its schemas are a variant of draft 4.
    V2_0,
    /// 3.0. Its schemas are a variant of draft 4, with `nullable`.
    V3_0,
    /// 3.1. Its schemas are 2020-12 with a few more keywords.
    V3_1,
    /// 3.2, which has the dialect of 3.1.
    V3_2,
}

impl Version {
    /// The version that a description states, or `None` for any other document.
    pub fn of(root: Node<'_>) -> Option<Self> {
        // In YAML, `swagger: 2.0` with no quotes is a number.
        let stated = root.get("openapi").or_else(|| root.get("swagger"))?;
        let stated = stated.as_str().map(str::to_owned).or_else(|| Some(stated.as_number()?.to_string()))?;
        let mut parts = stated.split(['.', '-']).map(|part| part.parse::<u32>().ok());
        match (parts.next()??, parts.next().unwrap_or(Some(0))?) {
            (2, 0) => Some(Self::V2_0),
            (3, 0) => Some(Self::V3_0),
            (3, 1) => Some(Self::V3_1),
            (3, _) => Some(Self::V3_2),
            _ => None,
        }
    }

    /// The dialect of its schemas. Give it to [`Options::draft`](plumbline_core::Options::draft) for a schema that has
    /// been taken out of its description.
    pub fn dialect(self) -> Dialect {
        static DIALECTS: LazyLock<[Dialect; 3]> =
            LazyLock::new(|| [dialect::of_2_0(), dialect::of_3_0(), dialect::of_3_1()]);
        match self {
            Self::V2_0 => DIALECTS[0].clone(),
            Self::V3_0 => DIALECTS[1].clone(),
            Self::V3_1 | Self::V3_2 => DIALECTS[2].clone(),
        }
    }

    /// The first version that has this dialect.
    pub fn of_dialect(dialect: &Dialect) -> Option<Self> {
        [Self::V2_0, Self::V3_0, Self::V3_1].into_iter().find(|version| version.dialect_uri() == dialect.uri())
    }

    /// Before 3.1 no URI was published for the dialect, so those are our own.
    pub(crate) fn dialect_uri(self) -> &'static str {
        match self {
            Self::V2_0 => "urn:plumbline:openapi:2.0",
            Self::V3_0 => "urn:plumbline:openapi:3.0",
            Self::V3_1 | Self::V3_2 => "https://spec.openapis.org/oas/3.1/dialect/base",
        }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::V2_0 => "2.0",
            Self::V3_0 => "3.0",
            Self::V3_1 => "3.1",
            Self::V3_2 => "3.2",
        })
    }
}
