//! A JSON Schema validator for draft 7, and no other. For all drafts, use the `plumbline` crate.
//!
//! ```
//! use serde_json::json;
//!
//! let validator = plumbline_draft7::compile(&json!({"if": {"required": ["port"]}, "then": {"required": ["host"]}}))?;
//! assert!(validator.is_valid(&json!({"host": "db", "port": 5432})));
//! assert!(!validator.is_valid_json(br#"{"port": 5432}"#));
//! # Ok::<(), plumbline_draft7::SchemaError>(())
//! ```

mod dialect;

plumbline_keywords::draft_api!("draft 7", "http://json-schema.org/draft-07/schema#");
