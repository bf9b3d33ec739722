//! What a schema's references may reach.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use plumbline::json::Document;
use plumbline::{Request, RetrieveError, Retriever, SchemaErrorKind};

use super::store::Store;
use super::{Failure, Loaded, Location};
use crate::memo::lock;

/// The retriever for one schema, or for several that are worked on together.
pub(super) struct References {
    store: Arc<Store>,
    /// The documents so far, by the URI that each was asked for under.
    loaded: Mutex<HashMap<String, Arc<Loaded>>>,
}

impl References {
    pub(super) fn new(store: &Arc<Store>, roots: &[Arc<Loaded>]) -> Self {
        let loaded = roots.iter().map(|root| (root.location.uri().to_owned(), Arc::clone(root))).collect();
        Self { store: Arc::clone(store), loaded: Mutex::new(loaded) }
    }

    fn load(&self, request: Request<'_>) -> Result<Arc<Loaded>, RetrieveError> {
        let wanted = Location::of_uri(request.uri);
        let referrer = lock(&self.loaded).get(request.referrer).cloned();
        let is_from_file = referrer.as_ref().is_some_and(|referrer| referrer.location.path().is_some());
        if wanted.uri().starts_with("file:") && !is_from_file {
            return Err("a remote schema cannot refer to a local file".into());
        }
        let nearby = referrer.and_then(|referrer| self.beside(&referrer, request.referrer, &wanted));
        nearby.unwrap_or_else(|| self.store.load(&wanted)).map_err(|failure| match failure {
            Failure::Unavailable(_, cause) => cause.into(),
            Failure::Bad(error) => match error.kind() {
                SchemaErrorKind::Malformed(cause) => cause.clone().into(),
                _ => error.into(),
            },
        })
    }

    /// The document that lies where a reference leads from the place that its referrer really is.
    ///
    /// A file's `$id` often says where it will be published, so `"$ref": "b.json"` asks for a URL
    /// though its author means the file beside it. After a redirect, it means the URL beside the new one.
    fn beside(&self, referrer: &Loaded, asked_as: &str, wanted: &Location) -> Option<Result<Arc<Loaded>, Failure>> {
        let (is_file, id) = (referrer.location.path().is_some(), declared_id(referrer, asked_as));
        if self.store.mapping_for(wanted).is_some() || (id.is_some() && !is_file) {
            return None;
        }
        let base = id.unwrap_or_else(|| Location::of_uri(asked_as));
        let nearby = referrer.location.join(&relative(base.uri(), wanted.uri())?).ok()?;
        if nearby.path().is_some_and(|path| !path.is_file()) {
            return None;
        }
        // A reference that is spelt in full means what it says, unless the file claims that URL.
        let claims_url = |found: &Arc<Loaded>| declared_id(found, nearby.uri()).as_ref() == Some(wanted);
        match referrer.document.source().contains(wanted.uri()) {
            true if is_file => self.store.load(&nearby).ok().filter(claims_url).map(Ok),
            true => None,
            false => Some(self.store.load(&nearby)),
        }
    }
}

impl Retriever for References {
    fn retrieve(&self, request: Request<'_>) -> Result<Document<'static>, RetrieveError> {
        let loaded = self.load(request)?;
        lock(&self.loaded).insert(request.uri.to_owned(), Arc::clone(&loaded));
        Ok(loaded.document.clone())
    }
}

fn declared_id(loaded: &Loaded, base: &str) -> Option<Location> {
    let id = ["$id", "id"].into_iter().find_map(|keyword| loaded.document.root().get(keyword)?.as_str())?;
    Location::of_uri(base).join(id).ok()
}

/// The relative reference that leads from one URI to another of the same scheme and authority.
fn relative(from: &str, to: &str) -> Option<String> {
    let (from, to): (Vec<_>, Vec<_>) = (from.split('/').collect(), to.split('/').collect());
    let (from_folder, to_folder) = (&from[..from.len() - 1], &to[..to.len() - 1]);
    let shared = from_folder.iter().zip(to_folder).take_while(|(from, to)| from == to).count();
    // The first three are the scheme, nothing, and the authority.
    (shared >= 3).then(|| format!("./{}{}", "../".repeat(from_folder.len() - shared), to[shared..].join("/")))
}
