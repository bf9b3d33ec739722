//! The five draft crates, which offer the same items.

use plumbline::Draft;
use plumbline_core::{Dialect, Options, SchemaError, Validator};
use serde_json::Value;

macro_rules! draft_crate {
    ($krate:ident, $draft:ident, $uri:literal) => {
        reexports_core!($krate);
        functions! { $krate {
            fn dialect() -> Dialect;
            fn options() -> Options;
            fn compile(schema: &Value) -> Result<Validator, SchemaError>;
            fn compile_json(schema: impl AsRef<[u8]>) -> Result<Validator, SchemaError>;
        }}

        #[test]
        fn $krate() {
            const URI: &str = $krate::URI;
            assert_eq!([URI, $krate::dialect().uri(), Draft::$draft.uri()], [$uri; 3]);
        }
    };
}

draft_crate!(plumbline_draft4, Draft4, "http://json-schema.org/draft-04/schema#");
draft_crate!(plumbline_draft6, Draft6, "http://json-schema.org/draft-06/schema#");
draft_crate!(plumbline_draft7, Draft7, "http://json-schema.org/draft-07/schema#");
draft_crate!(plumbline_draft2019, Draft2019, "https://json-schema.org/draft/2019-09/schema");
draft_crate!(plumbline_draft2020, Draft2020, "https://json-schema.org/draft/2020-12/schema");
