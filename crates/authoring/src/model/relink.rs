//! Spells each link out as a reference again.

use plumbline::Draft;
use plumbline::json::pointer;

use super::{Link, Model};
use crate::tree::{Id, Value};
use crate::{keywords, uri};

impl Model {
    /// Rewrites the references whose targets have moved or been renamed, in schemas that are now of
    /// `draft`. Returns each of them, with what it said before.
    pub(crate) fn relink(&mut self, draft: Draft) -> Vec<(Id, String)> {
        self.respell(Some(draft))
    }

    /// The same, where no anchor has changed.
    pub(crate) fn relink_pointers(&mut self) {
        self.respell(None);
    }

    /// Makes a reference mean the same under any base URI. One that stays in the model is made to
    /// start `from` a resource, if one is given.
    pub(crate) fn detach_from_base(&mut self, reference: Id, from: Option<Id>) {
        let (address, fragment) = uri::split(self.tree.as_str(reference).unwrap_or_default());
        let text = match (self.links.get_mut(&reference), from) {
            (Some(Link::Inside { resource, .. }), Some(from)) => {
                *resource = from;
                "#".to_owned()
            }
            (Some(Link::Outside { uri }), _) if !uri::is_official(address) => format!("{uri}#{fragment}"),
            _ => return,
        };
        self.tree.set(reference, Value::String(text));
    }

    fn respell(&mut self, draft: Option<Draft>) -> Vec<(Id, String)> {
        let mut edits = Vec::new();
        for (&reference, link) in self.links.iter().chain(&self.mentions) {
            let (&Link::Inside { resource, target }, Some(old)) = (link, self.tree.as_str(reference)) else { continue };
            let (address, fragment) = uri::split(old);
            if let Some(new) = self.fragment_for(resource, target, fragment, draft).filter(|new| new != fragment) {
                edits.push((reference, old.to_owned(), format!("{address}#{new}")));
            }
        }
        let apply = |(reference, old, new)| {
            self.tree.set(reference, Value::String(new));
            (reference, old)
        };
        edits.into_iter().map(apply).collect()
    }

    /// The fragment that leads to `target`, as like `old` as it can be.
    fn fragment_for(&self, resource: Id, target: Id, old: &str, draft: Option<Draft>) -> Option<String> {
        if let Some(wanted) = uri::anchor(old) {
            let anchors = self.anchors(target, draft?);
            if anchors.iter().any(|anchor| uri::decode(anchor) == wanted) {
                return None;
            }
            if let Some(&renamed) = anchors.first() {
                return Some(renamed.to_owned());
            }
        }
        let path = self.tree.path(resource, target)?;
        let is_unmoved =
            uri::anchor(old).is_none() && pointer::segments(&uri::decode(old)).eq(path.iter().map(String::as_str));
        (!is_unmoved).then(|| uri::fragment_like(old, &path))
    }

    fn anchors(&self, schema: Id, draft: Draft) -> Vec<&str> {
        let text = |keyword| self.tree.get_str(schema, keyword);
        let names = match draft {
            Draft::Draft2020 => [text("$anchor"), text("$dynamicAnchor")],
            Draft::Draft2019 => [text("$anchor"), None],
            _ => [text(keywords::id(draft)).map(|id| uri::split(id).1), None],
        };
        names.into_iter().flatten().filter(|name| uri::anchor(name).is_some()).collect()
    }
}
