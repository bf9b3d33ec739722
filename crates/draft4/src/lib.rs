//! A JSON Schema validator for draft 4, and no other. For all drafts, use the `plumbline` crate.
//!
//! ```
//! use serde_json::json;
//!
//! let validator = plumbline_draft4::compile(&json!({"type": "number", "maximum": 10, "exclusiveMaximum": true}))?;
//! assert!(validator.is_valid(&json!(9.5)));
//! assert!(!validator.is_valid_json(br#"10"#));
//! # Ok::<(), plumbline_draft4::SchemaError>(())
//! ```

mod dialect;
mod keywords;

plumbline_keywords::draft_api!("draft 4", "http://json-schema.org/draft-04/schema#");
