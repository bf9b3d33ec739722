//! JSON text as a compact, read-only [`Document`].
//!
//! A document is a flat list of tokens that point into the text. Strings are borrowed unless they
//! hold an escape, and numbers stay as written, so they are exact.
//!
//! ```
//! use plumbline_json::Document;
//!
//! let document = Document::parse(br#"{"price": 19.99, "tags": ["new"]}"#)?;
//! let price = document.root().get("price").and_then(|price| price.as_number());
//! assert_eq!(price.map(|price| price.to_string()).as_deref(), Some("19.99"));
//! # Ok::<(), plumbline_json::SyntaxError>(())
//! ```
//!
//! Items that are hidden from this documentation serve Plumbline's own crates. Any release may change them.

mod builder;
mod cause;
mod copier;
mod document;
mod duplicates;
mod error;
mod node;
mod number;
#[doc(hidden)]
pub mod pointer;
mod position;
mod scan;
mod shape;
#[doc(hidden)]
pub mod stream;
mod value;
mod walk;

pub use builder::Builder;
#[doc(hidden)]
pub use cause::Cause;
pub use copier::{Copier, Open};
pub use document::Document;
pub use error::{Expected, SyntaxError, SyntaxErrorKind};
pub use node::{Items, Members, Node, NodeIndex};
pub use number::{Decimal, Number};
pub use position::{Locator, Position};
pub use scan::{DuplicateKeys, ScanOptions, Scanner};
pub use shape::Shape;
