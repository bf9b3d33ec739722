//! All that the code from `plumbline-macros` names, so that its users need no other dependency.

use std::collections::HashMap;

pub use plumbline_core::generated::*;
pub use serde_json::Value;

use crate::json::Document;
use crate::{Draft, Options, Request, RetrieveError, Retriever, SchemaError, Validator, options_for_drafts_only};

/// Generated code fits only the version that it was generated with.
pub const VERSION: &[u8] = env!("CARGO_PKG_VERSION").as_bytes();

/// The features that are on. The macro runs with a build of its own, which has them all.
pub mod features {
    pub const DRAFT4: bool = cfg!(feature = "draft4");
    pub const DRAFT6: bool = cfg!(feature = "draft6");
    pub const DRAFT7: bool = cfg!(feature = "draft7");
    pub const DRAFT2019: bool = cfg!(feature = "draft2019");
    pub const DRAFT2020: bool = cfg!(feature = "draft2020");
}

/// The options that the macro takes.
#[derive(Clone, Copy, Default)]
pub struct Settings<'a> {
    /// The name of a [`Draft`].
    pub draft: Option<&'a str>,
    pub formats: Option<bool>,
    pub content: Option<bool>,
}

impl Settings<'_> {
    pub fn options(self) -> Options {
        let mut options = options_for_drafts_only();
        if let Some(draft) = self.draft.and_then(|name| name.parse::<Draft>().ok()) {
            options = options.draft(draft);
        }
        if let Some(assert) = self.formats {
            options = options.assert_formats(assert);
        }
        if let Some(assert) = self.content {
            options = options.assert_content(assert);
        }
        options
    }
}

/// A schema that is known to be right, with all that it refers to. The macro and the user's program both compile it
/// from this, and so get the same plans.
pub struct Source<'a> {
    pub settings: Settings<'a>,
    /// The URI and text of each document. The schema is the first, and its URI may be empty.
    pub documents: &'a [(&'a str, &'a [u8])],
}

impl Source<'_> {
    pub fn compile(&self) -> Result<Validator, SchemaError> {
        let (&(base, schema), others) = self.documents.split_first().unwrap_or((&("", b""), &[]));
        let others = others.iter().filter_map(|&(uri, text)| Some((crate::uri::absolute(uri)?, text.to_vec())));
        let options = self.settings.options().check_schemas(false).retriever(Texts(others.collect()));
        if base.is_empty() { options } else { options.base_uri(base) }.compile_json(schema)
    }
}

/// Unlike a registry, a retriever loads the documents in the order that the macro found them.
struct Texts(HashMap<String, Vec<u8>>);

impl Retriever for Texts {
    fn retrieve(&self, request: Request<'_>) -> Result<Document<'static>, RetrieveError> {
        Ok(Document::parse(self.0.get(request.uri).ok_or("it is not embedded")?)?.into_owned())
    }
}
