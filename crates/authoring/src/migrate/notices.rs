//! Differences that no rewrite can prevent.

use std::collections::BTreeMap;

use plumbline::Draft;

use super::Rewriter;
use crate::diagnostic::code;
use crate::model::Link;
use crate::tree::Id;
use crate::uri;

/// Notices that could be given at many places. Each is given once in a file, with a count.
#[derive(Default)]
pub(super) struct Repeated(BTreeMap<(usize, String), (Id, usize)>);

impl Repeated {
    pub(super) fn add(&mut self, rewriter: &Rewriter<'_>, at: Id, message: String) {
        self.0.entry((rewriter.model.file_of(at), message)).or_insert((at, 0)).1 += 1;
    }

    pub(super) fn give(self, rewriter: &mut Rewriter<'_>) {
        for ((_, message), (first, count)) in self.0 {
            rewriter.notice(first, if count == 1 { message } else { format!("{message} ({count} places)") });
        }
    }
}

/// References that leave the files given, or lead nowhere.
pub(super) fn on_references(rewriter: &mut Rewriter<'_>) {
    let (model, mut notices, mut errors) = (&rewriter.model, Repeated::default(), Vec::new());
    let in_use = model.in_use(model.files.len());
    for (&reference, link) in &model.links {
        let address = code(uri::split(model.tree.as_str(reference).unwrap_or_default()).0);
        let message = match link {
            Link::Inside { .. } => continue,
            Link::Outside { uri } if uri::is_official(uri) => continue,
            Link::Outside { .. } => format!("{address} was not given, so it and the references to it stay as they are"),
            Link::Broken(error) if !error.missing_documents().is_empty() => format!(
                "{address} was not given and cannot be loaded, so the references to it stay as they are, unverified"
            ),
            Link::Broken(error) if model.tree.parent(reference).is_some_and(|schema| in_use.contains(&schema)) => {
                errors.push((reference, error.kind().to_string()));
                continue;
            }
            Link::Broken(error) => format!("{}, and stays as it is", error.kind()),
        };
        notices.add(rewriter, reference, message);
    }
    errors.into_iter().for_each(|(reference, message)| rewriter.error(reference, message));
    notices.give(rewriter);
}

/// Draft 4 alone goes by how an integer is written.
pub(super) fn on_integers(rewriter: &mut Rewriter<'_>) {
    let (model, mut notices) = (&rewriter.model, Repeated::default());
    let message = match rewriter.to {
        Draft::Draft4 => "draft 4 does not count a number written like 1.0 as an integer".to_owned(),
        to => format!("draft {to} counts a number written like 1.0 as an integer, and draft 4 did not"),
    };
    for schema in rewriter.pending() {
        let crosses = (model.draft(schema) == Draft::Draft4) != (rewriter.to == Draft::Draft4);
        let Some(types) = model.active(schema, "type").filter(|_| crosses) else { continue };
        let has = |name| model.tree.strings(types).any(|listed| listed == name);
        if has("integer") && !has("number") {
            notices.add(rewriter, types, message.clone());
        }
    }
    notices.give(rewriter);
}
