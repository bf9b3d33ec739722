//! The schemas of OpenAPI 2.0, 3.0, 3.1 and 3.2. The `plumbline` crate has all this as its module `openapi`.
//!
//! ```
//! use plumbline_openapi::Direction;
//! use serde_json::json;
//!
//! let api = json!({
//!     "openapi": "3.0.3",
//!     "components": {"schemas": {"Pet": {
//!         "required": ["id"],
//!         "properties": {"id": {"type": "integer", "readOnly": true}, "tag": {"type": "string", "nullable": true}}
//!     }}}
//! });
//! let options = plumbline_openapi::options().subschema("/components/schemas/Pet");
//! assert!(options.compile(&api)?.is_valid(&json!({"id": 1, "tag": null})));
//!
//! let request = Direction::Request.enforce(options).compile(&api)?;
//! assert!(request.is_valid(&json!({})));
//! assert!(!request.is_valid(&json!({"id": 1})));
//! # Ok::<(), plumbline_core::SchemaError>(())
//! ```
//!
//! A description's own version chooses the dialect, which also holds in the files that it refers to.

mod description;
mod dialect;
mod direction;
mod discriminator;
mod keywords;
mod version;

use plumbline_core::Options;

pub use self::direction::Direction;
#[doc(hidden)]
pub use self::direction::either_direction;
pub use self::version::Version;

/// Options that know OpenAPI, draft 4 and 2020-12. A schema with no `$schema` that is in no description is of 3.1.
pub fn options() -> Options {
    add_to(
        Options::new(Version::V3_1.dialect())
            .dialect(plumbline_draft4::dialect())
            .dialect(plumbline_draft2020::dialect()),
    )
}

/// Lets options read the schemas in OpenAPI descriptions. `plumbline::options()` already do.
pub fn add_to(options: Options) -> Options {
    let dialects = [Version::V2_0, Version::V3_0, Version::V3_1].map(Version::dialect);
    dialects.into_iter().fold(options, Options::dialect).container(description::Description)
}
