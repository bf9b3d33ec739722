//! A JSON Schema validator for draft 2019-09, and no other. For all drafts, use the `plumbline` crate.
//!
//! ```
//! use serde_json::json;
//!
//! let validator = plumbline_draft2019::compile(&json!({"properties": {"id": true}, "unevaluatedProperties": false}))?;
//! assert!(validator.is_valid(&json!({"id": 7})));
//! assert!(!validator.is_valid_json(br#"{"di": 7}"#));
//! # Ok::<(), plumbline_draft2019::SchemaError>(())
//! ```

mod dialect;
mod keywords;

plumbline_keywords::draft_api!("draft 2019-09", "https://json-schema.org/draft/2019-09/schema");
