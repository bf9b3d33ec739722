//! What the cache may keep and use, by RFC 9111.

use crate::project::PORT;
use crate::remote::{check, ok, project};
use crate::server::{Server, response};

fn schema_with(headers: &str) -> Vec<u8> {
    response(&format!("200 OK\n{headers}"), PORT)
}

/// How many requests two runs make, if the server always gives the same answer.
fn requests_of_two_runs(headers: &'static str) -> usize {
    let (project, server) = (project(), Server::start(move |_, _| schema_with(headers)));
    (0..2).for_each(|_| _ = check(&project, &server, "").assert(1, "integer"));
    server.requests().len()
}

#[test]
fn every_header_has_its_say_on_freshness() {
    for (headers, requests) in [
        ("cache-control: public\ncache-control: max-age=\"600\"", 1),
        ("cache-control: max-age=600\ncache-control: no-cache", 2),
        ("cache-control: max-age=600\ndate: Wed, 01 Jan 2025 00:00:00 GMT", 2),
        ("expires: Tue, 01 Jan 2999 00:00:00 GMT", 1),
        ("cache-control: max-age=600\nvary: accept-encoding, user-agent", 1),
        ("cache-control: max-age=600\nvary: accept\nvary: *", 2),
    ] {
        assert_eq!(requests_of_two_runs(headers), requests, "{headers}");
    }
}

#[test]
fn a_redirect_has_a_lifetime_of_its_own() {
    for (head, is_asked_again) in [
        ("302 Found", true),
        ("303 See Other", true),
        ("307 Temporary Redirect", true),
        ("302 Found\ncache-control: max-age=600", false),
        ("301 Moved Permanently", false),
        ("308 Permanent Redirect", false),
        ("301 Moved Permanently\ncache-control: no-cache", true),
        ("301 Moved Permanently\nvary: *", true),
    ] {
        let to = |path| response(&format!("{head}\nlocation: {path}"), "");
        let server = Server::with([to("/v1"), schema_with("cache-control: max-age=600"), to("/v2"), ok("true")]);
        let project = project();
        check(&project, &server, "").assert(1, "integer");
        for options in ["", "--offline"] {
            assert_eq!(check(&project, &server, options).exit, if is_asked_again { 0 } else { 1 }, "{head}");
        }
    }
}

#[test]
fn a_copy_serves_only_requests_with_the_headers_that_it_varies_by() {
    let server = Server::start(|_, head| {
        let schema = if head.contains("x-team: hunter2") { PORT } else { "true" };
        response("200 OK\ncache-control: max-age=600\nvary: Accept, X-Team\netag: \"same\"", schema)
    });
    let project = project();
    for (options, exit, requests) in [
        ("--header X-Team:hunter2", 1, 1),
        ("--header X-Team:hunter2 --header X-Other:1", 1, 1),
        ("--header X-Team:other", 0, 2),
        ("", 0, 3),
        ("--header X-Team:hunter2", 1, 4),
        ("--offline", 1, 4),
    ] {
        assert_eq!((check(&project, &server, options).exit, server.requests().len()), (exit, requests), "{options}");
    }
    assert!(!server.requests().concat().contains("if-none-match"));
    assert!(!crate::credentials::cached_text(&project).contains("hunter2"));
}

#[test]
fn a_copy_that_must_be_revalidated_serves_stale_only_offline() {
    for control in ["must-revalidate", "max-age=0, Must-Revalidate", "no-cache"] {
        let (project, server) = (project(), Server::with([schema_with(&format!("cache-control: {control}"))]));
        check(&project, &server, "").assert(1, "integer");
        check(&project, &server, "").assert(2, "forbids using the cached copy");
        check(&project, &server, "--offline").assert(1, "integer");
    }
}

#[test]
fn not_modified_updates_the_stored_fields_and_keeps_the_others() {
    let unchanged = |headers| response(&format!("304 Not Modified\n{headers}"), "");
    let old = schema_with("cache-control: max-age=600\nage: 600\netag: \"1\"");
    let (project, server) = (project(), Server::with([old, unchanged("etag: \"2\"\nage: 600"), unchanged("age: 0")]));
    for _ in 0..4 {
        assert_eq!(check(&project, &server, "").assert(1, "integer").stderr, "");
    }
    let requests = server.requests();
    assert!(requests.len() == 3 && requests[2].contains("if-none-match: \"2\""), "{requests:?}");
}

#[test]
fn a_copy_goes_when_its_document_is_gone_or_may_not_be_stored() {
    let no_store_redirect = "302 Found\ncache-control: no-store\nlocation: /signed";
    for (head, is_kept) in [
        ("404 Not Found", false),
        ("410 Gone", false),
        ("200 OK\ncache-control: private\ncache-control: no-store", false),
        ("304 Not Modified\ncache-control: no-store", false),
        (no_store_redirect, false),
        ("403 Forbidden", true),
    ] {
        let body = if head.starts_with("200") { PORT } else { "" };
        let (project, server) = (project(), Server::with([schema_with("etag: \"1\""), response(head, body), ok(PORT)]));
        (0..2).for_each(|_| _ = check(&project, &server, ""));
        assert_eq!(check(&project, &server, "--offline").exit, if is_kept { 1 } else { 2 }, "{head}");
    }
}

#[test]
fn a_strangers_404_leaves_a_private_copy() {
    let (project, server) = (project(), Server::with([schema_with("vary: x-token"), response("404 Not Found", "")]));
    check(&project, &server, "--header X-Token:1").assert(1, "integer");
    check(&project, &server, "").assert(2, "404");
    check(&project, &server, "--offline").assert(1, "integer");
}
