//! Trouble that does not stop the work.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use crate::Location;

/// Trouble that did not stop the work, for [`Settings::on_notice`](crate::Settings::on_notice).
///
/// It prints as a sentence.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Notice {
    /// A busy server will be asked again, after a pause of more than a second.
    /// `status` is the code with its reason, as in `429 Too Many Requests`.
    #[error("{url} answered {status}; trying again in {} s", pause.as_secs())]
    #[non_exhaustive]
    Retrying { url: Location, status: String, pause: Duration },
    /// The server cannot answer, so a cached copy is used that may be out of date.
    #[error("using the cached copy of {url}, as it cannot be fetched: {cause}")]
    #[non_exhaustive]
    StaleCopy { url: Location, cause: String },
    /// A document was fetched, but cannot be written to the cache.
    #[error("cannot cache {url}: {cause}")]
    #[non_exhaustive]
    NotCached { url: Location, cause: String },
}

/// The function that gets the notices.
#[derive(Clone)]
pub(crate) struct Listener(pub(crate) Arc<dyn Fn(Notice) + Send + Sync>);

impl fmt::Debug for Listener {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Listener")
    }
}
