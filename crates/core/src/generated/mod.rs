//! What `plumbline-macros` needs: an [`Outline`] of a schema's plans to generate code from, and what that code calls.
//!
//! Generated code walks containers, matches names and combines verdicts. It *delegates* every other check to the
//! evaluator, by that check's number. The schema is compiled and outlined again when the first one is needed,
//! which gives the same numbers.

mod embedded;
mod json;
mod outline;
mod references;
mod run;
mod test;
mod words;

pub use self::embedded::Embedded;
pub use self::json::Json;
pub use self::outline::Outline;
pub use self::references::resolve_alike;
pub use self::run::Run;
pub use self::test::{Measure, Member, Tags, Test, TestId};
pub use self::words::{word, word_count, words};
