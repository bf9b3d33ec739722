use std::sync::mpsc;
use std::time::Duration;

use plumbline::{Options, SchemaError, Validator};
use plumbline_project::{Header, LoadError, Location, Notice, Project, Settings};
use serde_json::json;

use crate::fixtures::{SILENCE, Server, folder};

const INTEGER: (&str, &str) = ("200 OK", r#"{"type": "integer"}"#);
const MISSING: (&str, &str) = ("404 Not Found", "");

/// The defaults, without the user's own cache.
fn settings() -> Settings {
    let mut settings = Settings::default();
    settings.no_cache = true;
    settings
}

fn service(settings: &Settings) -> Options {
    plumbline::options().retriever(settings.retriever())
}

fn refer_to(options: &Options, url: &str) -> Result<Validator, SchemaError> {
    options.compile(&json!({"$ref": url}))
}

#[track_caller]
fn assert_wants_integer(validator: Result<Validator, SchemaError>) {
    let validator = validator.unwrap();
    assert!(validator.is_valid(&json!(1)) && !validator.is_valid(&json!("1")));
}

#[track_caller]
fn assert_fails(validator: Result<Validator, SchemaError>, cause: &str) {
    let message = validator.unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn a_value_gets_its_remote_references_in_any_syntax_and_after_redirects() {
    let server = Server::with(&[("302 Found\nlocation: /v2/a.yaml", ""), ("200 OK", "$ref: b.json"), INTEGER]);
    assert_wants_integer(refer_to(&service(&settings()), &server.url("/a")));
    assert!(server.requests()[2].starts_with("get /v2/b.json"));
}

#[test]
fn a_service_sees_each_new_answer() {
    let moved = [("302 Found\nlocation: /v2/a", ""), ("200 OK", "true")];
    let server = Server::with(&[MISSING, moved[0], moved[1], ("200 OK", "$ref: b"), INTEGER]);
    let (options, url) = (service(&settings()), server.url("/a"));
    assert_fails(refer_to(&options, &url), "404");
    assert!(refer_to(&options, &url).unwrap().is_valid(&json!("1")));
    assert_wants_integer(refer_to(&options, &url));
    assert!(server.requests()[4].starts_with("get /b "));
}

#[test]
fn a_server_that_timed_out_is_left_alone_only_for_the_time_set() {
    let after_time_out = |pause| {
        let (server, mut settings) = (Server::with(&[(SILENCE, ""), INTEGER]), settings());
        (settings.timeout, settings.remember_failures_for) = (Duration::from_millis(1500), pause);
        let options = service(&settings);
        assert_fails(refer_to(&options, &server.url("/a")), "timed out after 1.5 s");
        refer_to(&options, &server.url("/b"))
    };
    assert_wants_integer(after_time_out(Duration::ZERO));
    assert_fails(after_time_out(Duration::MAX), "timed out");
}

#[test]
fn a_project_keeps_a_schema_and_forgets_a_failure() {
    for (lifetime, requests) in [(Duration::ZERO, 2), (Duration::MAX, 1)] {
        let (server, mut settings) = (Server::with(&[MISSING, INTEGER]), settings());
        (settings.timeout, settings.remember_failures_for) = (Duration::MAX, lifetime);
        let (project, location) = (Project::new(settings), Location::of_uri(&server.url("/a")));
        assert!(matches!(project.validator(&location), Err(LoadError::Unavailable { .. })));
        for _ in 0..2 {
            assert_eq!(project.validator(&location).is_ok(), lifetime.is_zero());
        }
        assert_eq!(server.requests().len(), requests);
    }
}

#[test]
fn only_a_file_can_refer_to_a_file() {
    let folder = folder(&[("local.json", INTEGER.1)]);
    let uri = |name| Location::of_path(&folder.path().join(name)).uri().to_owned();
    let server = Server::with(&[("200 OK", &json!({"$ref": uri("local.json")}).to_string())]);
    let options = service(&settings());
    let from_file = options.clone().base_uri(uri("main.json"));

    assert_wants_integer(refer_to(&from_file, "local.json"));
    assert_fails(refer_to(&from_file, &server.url("/a")), "cannot refer to a local file");
    assert_fails(refer_to(&options, &uri("local.json")), "cannot refer to a local file");
    let with_id = json!({"$id": uri("main.json"), "$ref": "local.json"});
    assert_fails(options.compile(&with_id), "cannot refer to a local file");
}

#[test]
fn a_header_goes_only_to_its_origin_and_is_never_shown() {
    let other = Server::with(&[INTEGER]);
    let server = Server::with(&[(&format!("302 Found\nlocation: {}", other.url("/b")), "")]);
    let mut settings = settings();
    settings.headers.push(Header::parse(&format!("{}=X-Token: hunter2", server.url("")), &[]).unwrap());
    assert_wants_integer(refer_to(&service(&settings), &server.url("/a")));
    assert!(server.requests()[0].contains("x-token: hunter2") && !other.requests()[0].contains("hunter2"));
    assert!(!format!("{:?}", Project::new(settings)).contains("hunter2"));
}

#[test]
fn notices_reach_the_listener() {
    let busy = |seconds| format!("503 Unavailable\nretry-after: {seconds}");
    let (server, folder) =
        (Server::with(&[INTEGER, (&busy(2), ""), (&busy(3600), ""), INTEGER]), folder(&[("file", "")]));
    let (sender, notices) = mpsc::channel();
    let mut settings = Settings::default();
    settings.on_notice(move |notice| sender.send(notice).unwrap());
    for cache in ["cache", "cache", "file"] {
        settings.cache_dir = Some(folder.path().join(cache));
        assert_wants_integer(refer_to(&service(&settings), &server.url("/a")));
    }
    let notices = Vec::from_iter(notices.try_iter());
    assert!(matches!(notices[..], [Notice::Retrying { .. }, Notice::StaleCopy { .. }, Notice::NotCached { .. }]));
    let retry = format!("{} answered 503 Service Unavailable; trying again in 2 s", server.url("/a"));
    assert_eq!(notices[0].to_string(), retry);
}
