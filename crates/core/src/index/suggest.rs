//! Says what a reference that leads nowhere may have meant.

use std::borrow::Cow;
use std::iter::successors;
use std::sync::Arc;

use plumbline_json::pointer;

use super::Index;
use crate::keyword::Role;
use crate::library::ResourceId;
use crate::schema_error::SchemaErrorKind;
use crate::text::Code;
use crate::{spelling, uri};

/// The two spellings of the keyword that holds definitions.
const DEFINITIONS: [&str; 2] = ["$defs", "definitions"];

impl Index<'_> {
    /// The error for a reference whose fragment is not in `resource`.
    #[cold]
    pub(super) fn missing_target(&mut self, resource: ResourceId, reference: &str) -> SchemaErrorKind {
        let (address, fragment) = uri::split_fragment(reference);
        let fragment = uri::decode_fragment(fragment);
        let hidden = if address.is_empty() { self.hidden_by_id(resource, &fragment) } else { None };
        let help = hidden.or_else(|| self.suggest(resource, address, &fragment));
        SchemaErrorKind::MissingTarget { reference: reference.to_owned(), help }
    }

    /// Asks whether a like fragment was meant, if `resource` has one. `address` is how the reference names `resource`.
    pub(super) fn suggest(&mut self, resource: ResourceId, address: &str, fragment: &str) -> Option<String> {
        self.mend(resource, fragment).map(|meant| did_you_mean(address, &meant))
    }

    /// Explains a fragment that an enclosing resource has, but that a nested id has put out of reach.
    fn hidden_by_id(&mut self, inner: ResourceId, fragment: &str) -> Option<String> {
        let enclosing: Vec<_> = successors(self.enclosing(inner), |&resource| self.enclosing(resource)).collect();
        let outer = enclosing.into_iter().find(|&outer| self.has_fragment(outer, fragment))?;

        let root = self.library.root_of(inner);
        let is_id = |name: &&str| matches!(self.dialect(inner).role_of(name), Some(Role::Id | Role::IdOrAnchor));
        let keyword = self.library.node(root).entries().map(|(name, _)| name).find(is_id).unwrap_or("$id");
        let (inner_uri, outer_uri) = (&self.library.resource(inner).uri, &self.library.resource(outer).uri);
        let cause = format!(
            "here `#` means {}, because of the {} at {}",
            Code(&uri::shown(inner_uri)),
            Code(keyword),
            Code(&self.library.source(root).pointer(root.node)),
        );
        // A file's own URI would tie the schema to one machine.
        Some(match outer_uri.starts_with("file:") || outer_uri.starts_with(uri::DEFAULT_BASE) {
            true => format!("{cause}; remove that {}, or move the target inside its schema", Code(keyword)),
            false => format!("{cause}; {}", did_you_mean(outer_uri, fragment)),
        })
    }

    /// The resource that another is nested in.
    fn enclosing(&self, resource: ResourceId) -> Option<ResourceId> {
        let root = self.library.root_of(resource);
        let (document, source) = (self.library.document_of(root), self.library.source(root));
        let mut ancestors = successors(source.parent(root.node), |&node| source.parent(node));
        ancestors.find_map(|node| self.owners(document, node)).map(|owners| owners.resource)
    }

    fn has_fragment(&mut self, resource: ResourceId, fragment: &str) -> bool {
        match fragment.starts_with('/') {
            true => self.nearest_pointer(resource, fragment).is_some_and(|nearest| nearest == fragment),
            false => self.anchors[resource.0 as usize].all.get(fragment.as_bytes()).is_some(),
        }
    }

    /// A fragment like this one that the resource does have.
    fn mend(&mut self, resource: ResourceId, fragment: &str) -> Option<String> {
        if fragment.starts_with('/') {
            return self.nearest_pointer(resource, fragment).or_else(|| {
                // A slash too many, after a pointer or before an anchor.
                let shorter = [fragment.trim_end_matches('/'), &fragment[1..]];
                let is_there = |shorter: &&str| shorter.is_empty() || self.has_fragment(resource, shorter);
                shorter.into_iter().find(is_there).map(str::to_owned)
            });
        }
        let anchors = self.anchors[resource.0 as usize].all.iter().map(|(name, _)| name);
        let anchor = spelling::nearest(fragment, anchors, |name| name).map(str::to_owned);
        anchor.or_else(|| {
            let mut pointers = [format!("/{fragment}"), format!("/$defs/{fragment}")].into_iter();
            pointers.find_map(|pointer| self.nearest_pointer(resource, &pointer))
        })
    }

    /// Follows a pointer, and takes the nearest name wherever a segment is missing.
    fn nearest_pointer(&mut self, resource: ResourceId, wanted: &str) -> Option<String> {
        let root = self.library.root_of(resource);
        let document = self.library.document_of(root);
        let json = Arc::clone(&self.library.document(document).json);
        let mut follow = |segments: &[Cow<'_, str>]| {
            let (mut node, mut found) = (json.node(root.node)?, String::new());
            for segment in segments {
                let exact = self.child(document, node, segment).map(|child| (&**segment, child));
                let (name, child) = exact.or_else(|| spelling::nearest(segment, node.entries(), |(name, _)| name))?;
                pointer::push(&mut found, name);
                node = child;
            }
            Some(found)
        };
        let segments: Vec<_> = pointer::segments(wanted).collect();
        follow(&segments).or_else(|| {
            DEFINITIONS.into_iter().find_map(|spelling| {
                let respell =
                    |name: &Cow<'_, str>| if DEFINITIONS.contains(&&**name) { spelling } else { name }.to_owned();
                follow(&Vec::from_iter(segments.iter().map(respell).map(Cow::from)))
            })
        })
    }
}

fn did_you_mean(address: &str, fragment: &str) -> String {
    let reference = format!("{}#{}", uri::without_credentials(address), uri::encode_fragment(fragment));
    format!("did you mean {}?", Code(&reference))
}
