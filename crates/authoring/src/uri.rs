//! The parts of URI references that editing needs. Resolving them is the core's job.

use std::borrow::Cow;

use plumbline::json::pointer;
pub(crate) use plumbline::uri::{
    decode_fragment as decode, encode_fragment as encode, split_fragment as split, without_credentials,
};

/// The anchor that a fragment names, unless it is a JSON Pointer.
pub(crate) fn anchor(fragment: &str) -> Option<Cow<'_, str>> {
    Some(decode(fragment)).filter(|name| !name.is_empty() && !name.starts_with('/'))
}

/// The fragment for a path. A segment that `old` has too is spelt as it is there.
pub(crate) fn fragment_like(old: &str, path: &[String]) -> String {
    let spellings: foldhash::HashMap<_, _> = old.split('/').skip(1).map(|raw| (decode(raw), raw)).collect();
    let mut fragment = String::new();
    for name in path {
        let mut segment = String::new();
        pointer::push(&mut segment, name);
        match spellings.get(&segment[1..]) {
            Some(raw) => fragment.extend(["/", raw]),
            None => fragment.push_str(&encode(&segment)),
        }
    }
    fragment
}

/// Whether a URI only tells where a document happens to be on this machine, or is a stand-in for none.
pub(crate) fn is_local(uri: &str) -> bool {
    uri.starts_with("file:") || uri.starts_with("json-schema:")
}

/// Whether a URI is that of an official meta-schema, which every validator has.
pub(crate) fn is_official(uri: &str) -> bool {
    uri.starts_with("https://json-schema.org/draft") || uri.starts_with("http://json-schema.org/draft")
}

/// How a schema whose base is `base` can name `target`, and go on doing so if the files move.
pub(crate) fn address(base: &str, target: &str) -> Option<String> {
    if !is_local(target) {
        return Some(without_credentials(target).into());
    }
    let (folder, _) = base.rsplit_once('/').filter(|_| is_local(base))?;
    let shared = folder.split('/').zip(target.split('/')).take_while(|(left, right)| left == right).count();
    let (up, down) = (folder.split('/').count() - shared, target.split('/').skip(shared).collect::<Vec<_>>().join("/"));
    (shared > 0 && !down.is_empty()).then(|| if up == 0 { format!("./{down}") } else { "../".repeat(up) + &down })
}

/// A document's file name without its ending, as a name for it.
pub(crate) fn stem(uri: &str) -> String {
    let uri = without_credentials(uri);
    let name =
        decode(uri.split('?').next().unwrap_or(&uri).rsplit(['/', ':']).find(|part| !part.is_empty()).unwrap_or(""));
    name.rsplit_once('.').map_or(&*name, |(stem, _)| stem).to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_do_not_name_this_machine() {
        assert_eq!(address("file:///a/b/c.json", "file:///a/d/e.json").as_deref(), Some("../d/e.json"));
        assert_eq!(address("file:///a/c.json", "file:///a/e.json").as_deref(), Some("./e.json"));
        assert_eq!(address("file:///a/c.json", "urn:example:e").as_deref(), Some("urn:example:e"));
        assert_eq!(address("https://example.com/c.json", "file:///a/e.json"), None);
    }

    #[test]
    fn unmoved_segments_keep_their_spelling() {
        let path = ["$defs", "List<T>", "a/b c"].map(String::from);
        assert_eq!(fragment_like("/definitions/List<T>", &path), "/$defs/List<T>/a~1b%20c");
    }
}
