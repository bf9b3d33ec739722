//! A JSON Schema validator for draft 2020-12, and no other. For all drafts, use the `plumbline` crate.
//!
//! ```
//! use serde_json::json;
//!
//! let validator = plumbline_draft2020::compile(&json!({"prefixItems": [{"type": "string"}], "items": false}))?;
//! assert!(validator.is_valid(&json!(["oak"])));
//! assert!(!validator.is_valid_json(br#"["oak", 2]"#));
//! # Ok::<(), plumbline_draft2020::SchemaError>(())
//! ```

mod dialect;
mod keywords;

plumbline_keywords::draft_api!("draft 2020-12", "https://json-schema.org/draft/2020-12/schema");
