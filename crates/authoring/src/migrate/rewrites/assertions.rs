//! `format` and the content keywords, which some drafts assert and others only note.
//!
//! One that would start to reject values is set aside. For one that stops there is only a notice.

use plumbline::{Draft, Options};
use serde_json::json;

use super::Rewriter;
use crate::diagnostic::code;
use crate::keywords::{self, is_early};
use crate::migrate::notices::Repeated;

/// The drafts in which the options make a keyword with this value reject a string that does not fit it.
fn asserting_drafts(options: &Options, keyword: &str, value: &str) -> Vec<Draft> {
    let options = options.clone().subschema("").check_schemas(false);
    let asserts = |draft: &Draft| {
        options.compile(&json!({"$schema": draft.uri(), keyword: value})).is_ok_and(|it| !it.is_valid(&json!("?")))
    };
    Draft::ALL.iter().copied().filter(asserts).collect()
}

pub(super) fn formats(rewriter: &mut Rewriter<'_>) {
    let (asserting, to, mut notices) =
        (asserting_drafts(rewriter.options, "format", "ipv4"), rewriter.to, Repeated::default());
    rewriter.each(|rewriter, schema| {
        let (model, from) = (&rewriter.model, rewriter.model.draft(schema));
        let Some((value, name)) = model.active(schema, "format").and_then(|it| Some((it, model.tree.as_str(it)?)))
        else {
            return;
        };
        let was_known = model.scope(schema).dialect.formats().any(|known| known == name);
        let is_known = rewriter.target.formats().any(|known| known == name);
        let (was_asserted, is_asserted) = (was_known && asserting.contains(&from), is_known && asserting.contains(&to));
        if is_asserted && !was_asserted && is_early(to) {
            let reason = format!("draft {from} does not assert {}, and draft {to} would", code(name));
            return rewriter.set_aside(schema, value, &reason);
        }
        let message = match (was_known, is_known) {
            (true, false) => format!("draft {to} has no format {}, so it is no longer asserted", code(name)),
            (false, true) => {
                format!("draft {to} has the format {}, so it now counts where formats are asserted", code(name))
            }
            (true, true) if is_early(from) && !is_early(to) => {
                format!("`format` is no longer asserted by default in draft {to}")
            }
            (true, true) if !is_early(from) && is_early(to) => format!("`format` is asserted by default in draft {to}"),
            _ => return,
        };
        notices.add(rewriter, value, message);
        if was_asserted != is_asserted {
            rewriter.excuse(value);
        }
    });
    notices.give(rewriter);
}

pub(super) fn content(rewriter: &mut Rewriter<'_>) {
    let asserting = asserting_drafts(rewriter.options, "contentEncoding", "base64");
    let (to, mut notices) = (rewriter.to, Repeated::default());
    rewriter.each(|rewriter, schema| {
        let from = rewriter.model.draft(schema);
        for keyword in ["contentEncoding", "contentMediaType"] {
            let Some(value) = rewriter.model.tree.get(schema, keyword) else { continue };
            if asserting.contains(&to) && !asserting.contains(&from) {
                rewriter.set_aside(schema, value, &format!("draft {from} does not assert it, and draft {to} would"));
            } else if from == Draft::Draft7 && from != to || asserting.contains(&from) && !asserting.contains(&to) {
                let message = format!("`{keyword}` is no longer asserted by default in draft {to}");
                notices.add(rewriter, value, message);
                rewriter.excuse(value);
            }
        }
    });
    notices.give(rewriter);
    rewriter.each_lost("contentSchema", |rewriter, schema, value| {
        if asserting.contains(&rewriter.model.draft(schema)) {
            rewriter.refuse(value, "content is asserted, and no other keyword looks inside a string");
        }
        rewriter.model.retire(schema, value, keywords::definitions(to));
    });
}
