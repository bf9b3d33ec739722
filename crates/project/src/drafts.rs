//! Documents that are schemas themselves, as their `$schema` names a draft.

use plumbline::json::Document;
use plumbline::{Draft, Options};

use crate::{Location, Project};

impl Project {
    /// The draft that a `$schema` names, in any spelling that the compiler knows.
    ///
    /// `http://json-schema.org/schema#` has no version. It stands for the draft that `document` would be compiled in.
    pub fn draft_named(&self, own: &str, document: Option<&Document<'_>>) -> Option<Draft> {
        draft_named(&self.options, own, document)
    }
}

/// A `$schema`, with any name of a draft replaced by the URI of its meta-schema.
pub(crate) fn usual_spelling<'a>(options: &Options, own: &'a str, document: Option<&Document<'_>>) -> &'a str {
    draft_named(options, own, document).map_or(own, |draft| draft.uri())
}

/// The options must have no retriever, so that they know only the drafts.
fn draft_named(options: &Options, own: &str, document: Option<&Document<'_>>) -> Option<Draft> {
    if !own.contains("json-schema.org/") {
        return None;
    }
    Location::of_uri(own).draft().or_else(|| {
        let draft_of = |schema: &Document<'_>| Draft::of_dialect(&options.regions(schema).ok()?.first()?.1.dialect);
        let bare = Document::from_value(&serde_json::json!({"$schema": own}), Default::default()).ok()?;
        let named = draft_of(&bare)?;
        Some(document.and_then(draft_of).unwrap_or(named))
    })
}
