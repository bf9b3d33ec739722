use std::fs;
use std::net::TcpListener;

use crate::project::{PORT, Project, Run, gzip};
use crate::server::{Server, response};

pub(crate) fn project() -> Project {
    Project::new(&[("a.json", r#"{"port": "x"}"#)])
}

pub(crate) fn check(project: &Project, server: &Server, options: &str) -> Run {
    project.validate(&format!("{options} -s {} a.json", server.url("/s.json")))
}

pub(crate) fn ok(body: &str) -> Vec<u8> {
    response("200 OK", body)
}

pub(crate) fn redirect(to: &str) -> Vec<u8> {
    response(&format!("302 Found\nlocation: {to}"), "")
}

#[test]
fn a_cached_schema_is_revalidated_and_serves_offline() {
    let first = response("200 OK\netag: \"v1\"", PORT);
    let dated = response("200 OK\nlast-modified: Wed, 01 Jan 2025 00:00:00 GMT", "true");
    let unchanged = || response("304 Not Modified", "");
    let (project, server) = (project(), Server::with([first, unchanged(), dated, unchanged()]));
    check(&project, &server, "--offline").assert(2, "not in the cache");
    for (options, exit) in [("", 1), ("", 1), ("--offline", 1), ("", 0), ("", 0)] {
        assert_eq!(check(&project, &server, options).assert(exit, "").stderr, "");
    }
    let requests = server.requests();
    assert!(
        requests.len() == 4
            && requests[1].contains("if-none-match: \"v1\"")
            && requests[3].contains("if-modified-since: wed")
    );
}

#[test]
fn cache_control_and_options_decide_what_is_kept() {
    let with = |control| response(&format!("200 OK\ncache-control: {control}"), PORT);
    let (project, server) = (project(), Server::with([with("no-store"), with("max-age=600"), with("max-age=600")]));
    check(&project, &server, "").assert(1, "");
    check(&project, &server, "--no-cache").assert(1, "");
    check(&project, &server, "--offline").assert(2, "");
    check(&project, &server, "--cache-dir kept").assert(1, "");
    assert_eq!(check(&project, &server, "--cache-dir kept").assert(1, "").stderr, "");
    assert_eq!(server.requests().len(), 3);
}

#[test]
fn an_old_copy_serves_when_the_server_is_down_but_not_when_it_says_no() {
    let busy = response("503 Unavailable\nretry-after: 3600", "");
    let (project, server) = (project(), Server::with([ok(PORT), response("403 Forbidden", ""), ok("<html>"), busy]));
    check(&project, &server, "").assert(1, "");
    check(&project, &server, "").assert(2, "403");
    check(&project, &server, "").assert(2, "<html>");
    check(&project, &server, "").assert(1, "a wait of 3600 s");
    check(&project, &server, "").assert(1, "using the cached copy");
}

#[test]
fn parallel_runs_share_a_cache_and_a_damaged_entry_counts_as_absent() {
    let (project, server) = (project(), Server::start(|_, _| ok(PORT)));
    let words = format!("validate --cache-dir kept -s {} a.json", server.url("/s.json"));
    let children: Vec<_> = (0..8).map(|_| project.command(&words).spawn().unwrap()).collect();
    for child in children {
        assert_eq!(Run::from(child.wait_with_output().unwrap()).assert(1, "integer").stderr, "");
    }
    let entries: Vec<_> = fs::read_dir(project.path("kept/v1")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert_eq!(entries.len(), 1);
    fs::write(&entries[0], fs::read_to_string(&entries[0]).unwrap().replace(PORT, "true")).unwrap();
    check(&project, &server, "--cache-dir kept --offline").assert(2, "not in the cache");
}

#[test]
fn a_schema_is_fetched_once_for_all_its_files() {
    let (project, server) = (project(), Server::with([ok(PORT)]));
    (0..20).for_each(|index| project.write(&format!("d/{index}.yaml"), format!("$schema: {}", server.url("/s"))));
    project.validate("--no-cache -j 4 d").assert(0, "20 valid");
}

#[test]
fn a_busy_server_is_asked_again() {
    let busy = |wait| response(&format!("429 Slow Down\nretry-after: {wait}"), "");
    let server = Server::with([busy("0"), busy("Wed, 01 Jan 2025 00:00:00 GMT"), ok(PORT)]);
    check(&project(), &server, "").assert(1, "integer");
    let server = Server::start(move |_, _| busy("0"));
    check(&project(), &server, "").assert(2, "429");
    assert_eq!(server.requests().len(), 3);
}

#[test]
fn references_start_from_where_a_redirect_ends() {
    let responses =
        [redirect("/v2/s.json"), ok(r#"{"$ref": "t.json"}"#), redirect("../v3/t.yaml"), ok("$ref: u.json"), ok(PORT)];
    let (project, server) = (project(), Server::with(responses));
    check(&project, &server, "").assert(1, "integer");
    assert!(server.requests()[2].starts_with("get /v2/t.json") && server.requests()[4].starts_with("get /v3/u.json"));
    check(&project, &server, "--offline").assert(1, "integer");
}

#[test]
fn time_size_and_redirects_have_limits() {
    let project = project();
    check(&project, &Server::start(|_, _| redirect("/again")), "").assert(2, "limit of 10");
    let packed = response("200 OK\ncontent-encoding: gzip", gzip(" ".repeat(5000) + "true"));
    check(&project, &Server::with([packed]), "--limit schema-bytes=1K").assert(2, "limit of 1024 bytes");
    let mute = TcpListener::bind("127.0.0.1:0").unwrap();
    project
        .validate(&format!("--timeout 1 -s http://{}/s.json a.json", mute.local_addr().unwrap()))
        .assert(2, "timed out");
}

#[test]
fn a_header_goes_only_to_its_origin() {
    let other = Server::start(|_, _| ok("true"));
    let schema = format!(r#"{{"allOf": [{{"$ref": "{}"}}, {{"$ref": "moved.json"}}]}}"#, other.url("/a.json"));
    let (project, server) = (project(), Server::with([ok(&schema), redirect(&other.url("/b.json"))]));
    check(&project, &server, &format!("--header X-Token:one --header {}=X-Token:two", other.url(""))).assert(0, "");
    for (server, own, foreign) in [(server, "x-token: one", "x-token: two"), (other, "x-token: two", "x-token: one")] {
        assert_eq!(server.requests().iter().filter(|head| head.contains(own) && !head.contains(foreign)).count(), 2);
    }
    assert!(!project.validate("--header X-Token:secret a.json").assert(2, "which server").stderr.contains("secret"));
}

#[test]
fn nothing_remote_can_reach_a_local_file() {
    let project = project();
    project.write("local.json", "true");
    let file = format!("file://{}", project.path("local.json").display()).replace('\\', "/");
    for schema in [r#"{"$ref": "URL"}"#, r#"{"$id": "URL/../x.json", "$ref": "local.json"}"#, r#"{"$schema": "URL"}"#] {
        check(&project, &Server::with([ok(&schema.replace("URL", &file))]), "")
            .assert(2, "cannot refer to a local file");
    }
    check(&project, &Server::with([redirect(&file)]), "").assert(2, "not on the web");
    let catalog = Server::with([ok(&format!(r#"{{"schemas": [{{"fileMatch": ["a.json"], "url": "{file}"}}]}}"#))]);
    project.validate(&format!("--catalog {} a.json", catalog.url("/c.json"))).assert(2, "cannot refer to a local file");
}

#[test]
fn proxy_variables_are_obeyed() {
    let (project, server, proxy) = (project(), Server::start(|_, _| ok("true")), Server::start(|_, _| ok(PORT)));
    let run = |variable, exceptions| {
        let mut command = project.command(&format!("validate -s {} a.json", server.url("/s.json")));
        Run::of(command.env(variable, proxy.url("")).env("no_proxy", exceptions)).exit
    };
    assert_eq!(
        [run("http_proxy", ""), run("ALL_PROXY", ""), run("https_proxy", ""), run("http_proxy", "127.0.0.1")],
        [1, 1, 0, 0]
    );
}

#[test]
fn urls_may_have_brackets_and_raw_utf8() {
    let project = project();
    let server = Server::with([redirect("/größe.json?page[n]=2"), ok(PORT)]);
    project.validate(&format!("-s {} a.json", server.url("/s?filter[x]=1"))).assert(1, "integer");
    assert!(server.requests()[0].starts_with("get /s?filter%5bx%5d=1 "));
    assert!(server.requests()[1].starts_with("get /gr%c3%b6%c3%9fe.json?page%5bn%5d=2 "));
}

const PORT_IN_TOML: &str = "[properties.port]\ntype = 'integer'";

#[test]
fn the_name_asked_for_tells_the_syntax_if_the_last_one_does_not() {
    for (last, schema) in [("/blob/1f3a", PORT_IN_TOML), ("/s.json", PORT)] {
        let (project, server) = (project(), Server::with([redirect(last), ok(schema)]));
        for options in ["", "--offline"] {
            project
                .validate(&format!("{options} -s {} a.json", server.url("/s.toml")))
                .assert(1, "expected an integer");
        }
    }
}

#[test]
fn compressed_schemas_are_expanded() {
    let coded = |coding: &str, body| response(&format!("200 OK\ncontent-encoding: {coding}"), body);
    for (path, answer) in [
        ("/s.json.gz", response("200 OK", gzip(PORT))),
        ("/s.toml.gz", response("200 OK", gzip(PORT_IN_TOML))),
        ("/s.json.gz", coded("gzip", gzip(PORT))),
        ("/s.json.gz", coded("GZIP", gzip(gzip(PORT)))),
        ("/s.json", coded("identity, x-gzip\ncontent-encoding: gzip", gzip(gzip(PORT)))),
        ("/s.json", coded("utf-8", PORT.into())),
    ] {
        let (project, server) = (project(), Server::with([answer]));
        for options in ["", "--offline"] {
            project.validate(&format!("{options} -s {} a.json", server.url(path))).assert(1, "expected an integer");
        }
    }
    check(&project(), &Server::with([coded("br", vec![1])]), "").assert(2, "`br`");
    let bomb = Server::with([response("200 OK", gzip(" ".repeat(5000) + "true"))]);
    check(&project(), &bomb, "--limit schema-bytes=1K").assert(2, "limit of 1024 bytes");
}
