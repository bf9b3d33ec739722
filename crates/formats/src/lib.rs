//! The string formats and content encodings of JSON Schema, as plain functions.
//!
//! Each function follows the RFC that its documentation names, and says where it had a choice.
//! None panics, and each takes time linear in its input. The `is_*` checks allocate only for
//! internationalised domain names.
//!
//! ```
//! use plumbline_formats::{decode_base64, is_date, is_uri};
//!
//! assert!(is_date("2024-02-29"));
//! assert!(!is_date("2023-02-29"));
//! assert!(is_uri("https://example.org/plumb?line"));
//! assert_eq!(decode_base64("Ym9i").unwrap(), b"bob");
//! ```

mod date_time;
mod duration;
mod email;
mod encoding;
mod hostname;
mod idna2008;
mod ip;
mod pointer;
mod scan;
mod sets;
#[cfg(test)]
mod testing;
mod uri;
mod uri_template;
mod uuid;

pub use date_time::{is_date, is_date_time, is_time};
pub use duration::is_duration;
pub use email::{is_email, is_idn_email};
pub use encoding::{decode_base16, decode_base32, decode_base64, decode_base64url};
pub use hostname::{is_hostname, is_idn_hostname, is_rfc1123_hostname};
pub use ip::{is_ipv4, is_ipv4_cidr, is_ipv6, is_ipv6_cidr};
#[doc(inline)]
pub use plumbline_core::is_ecma_regex as is_regex;
pub use pointer::{is_json_pointer, is_relative_json_pointer, is_relative_json_pointer_with_index_manipulation};
pub use sets::{Table, cidr, encodings, from_table};
pub use uri::{is_iri, is_iri_reference, is_uri, is_uri_reference};
pub use uri_template::is_uri_template;
pub use uuid::is_uuid;
