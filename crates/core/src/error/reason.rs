use crate::value::Found;

/// Why the subschema that failed was applied at all.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Reason {
    /// An `if` held, or did not. `members` are those it tests, each as found or missing, if it tests
    /// a few members and nothing else.
    #[non_exhaustive]
    Condition { held: bool, members: Vec<(String, Option<Found>)> },
    /// The object has the member `trigger`.
    #[non_exhaustive]
    Dependency { trigger: String },
}
