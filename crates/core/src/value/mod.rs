//! JSON values as checks see them, and as errors describe them.

pub(crate) mod equality;
mod foreign;
mod found;
mod instance;
mod json_ref;
mod place;
mod streamed;
mod types;
mod uncertain;

pub use self::foreign::Foreign;
pub(crate) use self::foreign::InPlace;
pub use self::found::Found;
pub(crate) use self::instance::{Instance, Key, Keyless, Step};
pub use self::json_ref::JsonRef;
pub(crate) use self::json_ref::{Holder, with_instance};
pub use self::place::Place;
pub(crate) use self::streamed::{StreamedChild, StreamedContainer};
pub(crate) use self::types::Shapes;
pub use self::types::{JsonType, JsonTypes};
pub(crate) use self::uncertain::{Assumption, Uncertain};
