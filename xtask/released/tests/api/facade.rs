//! `plumbline`.

use std::error::Error as StdError;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

use plumbline::{Dialect, Draft, Options, SchemaError, UnknownDraft, Validator};
use serde_json::Value;

use super::macros::Auto;

reexports_core!(plumbline);
reexports! { plumbline::formats = plumbline_formats:
    cidr, decode_base16, decode_base32, decode_base64, decode_base64url, encodings, is_date, is_date_time, is_duration,
    is_email, is_hostname, is_idn_email, is_idn_hostname, is_ipv4, is_ipv4_cidr, is_ipv6, is_ipv6_cidr, is_iri,
    is_iri_reference, is_json_pointer, is_regex, is_relative_json_pointer,
    is_relative_json_pointer_with_index_manipulation, is_rfc1123_hostname, is_time, is_uri, is_uri_reference,
    is_uri_template, is_uuid,
}

functions! { plumbline {
    fn options() -> Options;
    fn compile(schema: &Value) -> Result<Validator, SchemaError>;
    fn compile_json(schema: impl AsRef<[u8]>) -> Result<Validator, SchemaError>;
}}

traits!(Draft: Copy + Debug + Display + Ord + Hash + FromStr<Err = UnknownDraft> + Auto);
traits!(Dialect: From<Draft>);
variants! { Draft { Draft4, Draft6, Draft7, Draft2019, Draft2020 } }
const _: &[Draft] = Draft::ALL;
methods! { impl Draft {
    fn name(self) -> &'static str;
    fn uri(self) -> &'static str;
    fn dialect(self) -> Dialect;
    fn of(validator: &Validator) -> Option<Draft>;
}}

traits!(UnknownDraft: Clone + StdError + Eq + Auto);

#[test]
fn draft_names_stay() {
    for (draft, name) in [
        (Draft::Draft4, "4"),
        (Draft::Draft6, "6"),
        (Draft::Draft7, "7"),
        (Draft::Draft2019, "2019-09"),
        (Draft::Draft2020, "2020-12"),
    ] {
        assert!(Draft::ALL.contains(&draft));
        assert_eq!((draft.name(), draft.to_string().as_str()), (name, name));
        assert_eq!(name.parse(), Ok(draft));
    }
}

#[test]
fn older_drafts_sort_first() {
    assert!([Draft::Draft4, Draft::Draft6, Draft::Draft7, Draft::Draft2019, Draft::Draft2020].is_sorted());
}
