//! A release of Kubernetes, and its published OpenAPI file.

use std::fmt;
use std::str::FromStr;

use crate::{Location, ParseError};

/// A release of Kubernetes. It parses from `1.30` or `v1.30.2`, and the default is 1.37.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct KubernetesVersion([u16; 3]);

impl KubernetesVersion {
    /// The OpenAPI v2 file, which has every built-in kind. It is at a tag, so it never changes.
    pub(super) fn openapi_file(self) -> Location {
        Location::of_uri(&format!(
            "https://raw.githubusercontent.com/kubernetes/kubernetes/v{self}/api/openapi-spec/swagger.json"
        ))
    }
}

impl Default for KubernetesVersion {
    fn default() -> Self {
        Self([1, 37, 0])
    }
}

impl FromStr for KubernetesVersion {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let numbers: Result<Vec<_>, _> = text.strip_prefix('v').unwrap_or(text).split('.').map(str::parse).collect();
        match numbers.as_deref() {
            Ok(&[major, minor]) => Ok(Self([major, minor, 0])),
            Ok(&[major, minor, patch]) => Ok(Self([major, minor, patch])),
            _ => Err(ParseError::new("expected a release such as 1.30")),
        }
    }
}

impl fmt::Display for KubernetesVersion {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [major, minor, patch] = self.0;
        write!(out, "{major}.{minor}.{patch}")
    }
}
