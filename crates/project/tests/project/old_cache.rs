//! Release 0.1.0 stored an entry under its whole URL, password and all.

use std::fs;

use plumbline_project::{Location, Project, Settings};
use serde_json::json;
use siphasher::sip128::SipHasher24;

use crate::fixtures::{Server, folder};

#[test]
fn an_entry_with_a_password_serves_until_one_without_replaces_it() {
    let server = Server::with(&[("304 Not Modified", "")]);
    let url = server.url("/s.json").replace("//", "//me:hunter2@");
    let head = json!({"url": url, "foundAt": url, "etag": "\"1\"", "lastModified": null, "freshUntil": 0, "length": 5});
    let name = format!("v1/{:032x}", SipHasher24::new().hash(url.as_bytes()).as_u128());
    let cache = folder(&[(&name, &format!("{head}\nfalse"))]);

    let location = Location::of_uri(&url);
    for offline in [true, false, true] {
        let mut settings = Settings::default();
        (settings.offline, settings.cache_dir) = (offline, Some(cache.path().to_owned()));
        assert!(!Project::new(settings).validator(&location).unwrap().is_valid_json("1"));
    }
    assert!(server.requests()[0].contains("if-none-match: \"1\""));
    let entries = fs::read_dir(cache.path().join("v1")).unwrap();
    let entries = Vec::from_iter(entries.map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap()));
    assert!(entries.len() == 1 && !format!("{entries:?} {location} {location:?}").contains("hunter2"));
}
