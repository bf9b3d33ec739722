//! A URL's password goes to its origin, and nowhere else.

use std::fs;

use crate::project::{PORT, Project, Run};
use crate::remote::{ok, project, redirect};
use crate::server::{Server, response};

/// `me:hunter2@!` in the Basic scheme, in lower case as the server records it.
const AUTHORIZATION: &str = "authorization: basic bwu6ahvudgvymkah";

fn private(server: &Server, path: &str) -> String {
    server.url(path).replace("//", "//me:hunter2%40!@")
}

pub(crate) fn cached_text(project: &Project) -> String {
    let entries = fs::read_dir(project.path(".git/cache/plumbline/v1")).unwrap();
    entries.map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap()).collect()
}

#[track_caller]
fn assert_discreet(project: &Project, words: &str, exit: i32) {
    let Run { exit: actual, stdout, stderr } = Run::of(&mut project.command(words));
    let output = stdout + &stderr;
    assert!(actual == exit && !output.contains("hunter2"), "{words} gave {actual}:\n{output}");
}

fn has_credentials(server: &Server) -> Vec<bool> {
    server.requests().iter().map(|head| head.contains(AUTHORIZATION)).collect()
}

#[test]
fn credentials_follow_references_and_redirects_within_their_origin() {
    let other = Server::with([ok(r#"{"$ref": "e.json"}"#), ok(PORT)]);
    let away = other.url("/d.json");
    let server = Server::start(move |index, head| {
        let origin = format!("http://{}", head.lines().find_map(|line| line.strip_prefix("host: ")).unwrap());
        match index {
            0 => redirect(&format!("{origin}/v2/a.json")),
            1 => ok(r#"{"$ref": "b.json"}"#),
            2 => ok(&format!(r#"{{"$id": "{origin}/v2/b.json", "$ref": "c.json"}}"#)),
            _ => redirect(&away),
        }
    });
    let project = project();
    for options in ["", "--offline"] {
        project.validate(&format!("{options} -s {} a.json", private(&server, "/a.json"))).assert(1, "integer");
    }
    assert_eq!((has_credentials(&server), has_credentials(&other)), (vec![true; 4], vec![false; 2]));
    assert!(!cached_text(&project).contains("hunter2"));
}

#[test]
fn no_output_has_a_password() {
    let server = Server::start(|_, head| match head.split(' ').nth(1).unwrap() {
        "/port.json" | "/" => ok(PORT),
        "/broken.json" => ok(r#"{"type": 7}"#),
        "/cut.json" => ok("{"),
        "/mixed.json" => {
            ok(r#"{"$schema": "http://json-schema.org/draft-07/schema#", "allOf": [{"$ref": "new.json"}]}"#)
        }
        "/new.json" => ok(r#"{"$schema": "https://json-schema.org/draft/2020-12/schema", "$ref": "/"}"#),
        _ => response("404 Not Found", ""),
    });
    let project = project();
    for (path, exit) in
        [("/mixed.json", 1), ("/broken.json", 2), ("/cut.json", 2), ("/absent", 2), ("/port.json#/x", 2)]
    {
        let url = private(&server, path);
        project.write("ref.json", format!(r#"{{"$ref": "{url}"}}"#));
        project.write("own.json", format!(r#"{{"$schema": "{url}", "port": "x"}}"#));
        project.write("catalog.json", format!(r#"{{"schemas": [{{"fileMatch": ["a.json"], "url": "{url}"}}]}}"#));
        project.write("other.toml", format!("[[schemas]]\nfiles = 'a.json'\nschema = '{url}'"));
        for format in ["text", "json", "verbose", "mysql", "4d", "github", "sarif", "junit"] {
            for words in [&format!("-s {url} a.json"), "-s ref.json a.json", "own.json"] {
                assert_discreet(&project, &format!("validate -o {format} {words}"), exit);
            }
        }
        assert_discreet(&project, "validate -o json --catalog catalog.json a.json", exit);
        assert_discreet(&project, "validate -o json --config other.toml a.json", exit);
        for schema in [&url, "ref.json"] {
            assert_discreet(&project, &format!("bundle {schema}"), if exit == 1 { 0 } else { 2 });
        }
    }
    assert!(!cached_text(&project).contains("hunter2"));
}

#[test]
fn a_url_that_cannot_be_read_keeps_its_password_too() {
    let project = project();
    for start in ["http://me:hunter2@x", "http://me:hunter2/x", "http://me:hunter2#x", "ftp://me:hunter2"] {
        let url = format!("{start}@127.0.0.1/");
        project
            .write("ref.json", format!(r#"{{"$schema": "http://json-schema.org/draft-07/schema#", "$ref": "{url}"}}"#));
        project.write("own.json", format!(r#"{{"$schema": "{url}"}}"#));
        for words in [&format!("-s {url} a.json"), "-s ref.json a.json", "own.json"] {
            assert_discreet(&project, &format!("validate --offline {words}"), 2);
        }
        assert_discreet(&project, "check --offline ref.json", 1);
    }
}

#[test]
fn an_excerpt_hides_a_password_that_its_edge_cuts() {
    let (project, link) = (project(), format!(r#""link": "https://me:{}@example.com""#, "hunter2".repeat(20)));
    project.write("port.json", PORT);
    project.write("long.json", format!(r#"{{{link}, "port": "x", "more": {{{link}}}}}"#));
    project.validate("-s port.json long.json").assert(1, r#"***@example.com", "port": "x""#);
    assert_discreet(&project, "validate -s port.json long.json", 1);
}

#[test]
fn a_password_from_a_redirect_is_neither_shown_nor_stored() {
    let store = Server::start(|_, head| {
        response(
            "200 OK\ncache-control: max-age=600",
            if head.starts_with("get /a.json") { r#"{"$ref": "b.json"}"# } else { PORT },
        )
    });
    let moved = response(&format!("301 Moved\nlocation: {}", private(&store, "/a.json")), "");
    let (project, server) = (project(), Server::with([moved.clone(), moved]));
    for options in ["", "", "--offline"] {
        assert_discreet(&project, &format!("validate -o json {options} -s {} a.json", server.url("/")), 1);
    }
    // The second run asks for the redirect again, revalidates its target, and has a fresh copy of the reference.
    assert_eq!(has_credentials(&store), [true; 3]);
    assert!(!cached_text(&project).contains("hunter2"));
}

#[test]
fn one_users_copy_does_not_answer_for_another() {
    let server = Server::with([response("200 OK\ncache-control: max-age=600", PORT), response("401 Who", "")]);
    let project = project();
    for (url, exit) in [(private(&server, "/"), 1), (private(&server, "/"), 1), (server.url("/"), 2)] {
        assert_discreet(&project, &format!("validate -s {url} a.json"), exit);
    }
}
