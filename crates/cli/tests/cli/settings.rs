//! How flags, `plumbline.toml` and the environment combine.

use plumbline_report::Format;

use crate::project::{PORT, Project, Run};
use crate::server::{Server, response};

#[test]
fn the_cache_folder_is_the_flag_or_else_the_key_or_else_the_variable() {
    let server = Server::start(|_, _| response("200 OK", "true"));
    for (flag, config, expected) in
        [("--cache-dir flag", "cache-dir = 'key'", "flag"), ("", "cache-dir = 'key'", "key"), ("", "", "variable")]
    {
        let project = Project::new(&[("a.json", "1"), ("plumbline.toml", config)]);
        let mut command = project.command(&format!("validate {flag} -s {} a.json", server.url("/s")));
        Run::of(command.env("PLUMBLINE_CACHE_DIR", "variable")).assert(0, "");
        let made = Vec::from_iter(["flag", "key", "variable"].into_iter().filter(|name| project.path(name).exists()));
        assert_eq!(made, [expected]);
    }
}

#[test]
fn repeatable_flags_add_to_the_file() {
    let config = "offline = true\nlimit.nesting = 4\nmap.'https://example.com/a/' = 'a'";
    let project =
        Project::new(&[("plumbline.toml", config), ("a/s.json", r#"{"$ref": "../b/s"}"#), ("b/s.json", PORT)]);
    project.write("port.json", r#"{"port": "x"}"#);
    project.write("deep.json", "[[[[[]]]]]");
    let flags = "--limit redirects=1 --map https://example.com/b/=b -s https://example.com/a/s";
    project.validate(&format!("{flags} port.json deep.json")).assert(2, "integer").assert(2, "limit of 4");
}

#[test]
fn the_file_knows_exactly_the_formats_of_reports() {
    let names = Vec::from_iter(Format::ALL.iter().map(|format| format.name())).join(", ");
    let project = Project::new(&[("plumbline.toml", "output = 'xml'")]);
    project
        .validate(".")
        .assert(2, &format!("plumbline.toml:1:10: bad value for `output`: expected one of: {names}\n"));
}

#[test]
fn the_keys_of_validate_do_not_change_check() {
    let config = "max-errors = 1\nmask-values = true\nquiet = true\ncolor = 'always'\noutput = 'json'";
    let project = Project::new(&[("plumbline.toml", config), ("s.json", r#"{"minimum": "low", "maximum": "high"}"#)]);
    let [with, without] =
        ["check s.json", "check --no-config s.json"].map(|words| Run::of(&mut project.command(words)));
    assert_eq!(with.assert(1, "2 errors").stdout, without.stdout);
}
