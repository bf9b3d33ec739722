//! A JSON Schema validator for draft 6, and no other. For all drafts, use the `plumbline` crate.
//!
//! ```
//! use serde_json::json;
//!
//! let validator = plumbline_draft6::compile(&json!({"contains": {"const": "oak"}}))?;
//! assert!(validator.is_valid(&json!(["ash", "oak"])));
//! assert!(!validator.is_valid_json(br#"["ash"]"#));
//! # Ok::<(), plumbline_draft6::SchemaError>(())
//! ```

mod dialect;

plumbline_keywords::draft_api!("draft 6", "http://json-schema.org/draft-06/schema#");
