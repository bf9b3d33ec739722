//! What GitHub's code scanning needs of a SARIF log.

use serde_json::{Value, json};

use crate::project::Run;
use crate::remote::{check, ok, project};
use crate::server::Server;

fn log(run: &Run) -> Value {
    serde_json::from_str::<Value>(&run.stdout).unwrap()["runs"][0].take()
}

#[test]
fn an_error_in_a_remote_schema_is_put_on_the_document() {
    let server = Server::with([ok(r#"{"minimum": "1"}"#)]);
    let result = log(check(&project(), &server, "-o sarif").assert(2, ""))["results"][0].take();
    assert_eq!(result["locations"], json!([{"physicalLocation": {"artifactLocation": {"uri": "a.json"}}}]));
    let start = format!("schema error in {} (line 1, column 13): at /minimum: ", server.url("/s.json"));
    assert!(
        result["ruleId"] == "schema" && result["message"]["text"].as_str().unwrap().starts_with(&start),
        "{result}"
    );
    let server = Server::with([ok(r#"{"minimum": "1"}"#)]);
    check(&project(), &server, "-o github").assert(2, "::error file=a.json,title=schema::schema error in http");
}

#[test]
fn a_run_that_checked_nothing_is_not_successful() {
    for (options, exit) in [("", 2), ("--skip-unmatched", 0)] {
        let run = project().validate(&format!("-o sarif {options} ."));
        assert_eq!(log(run.assert(exit, ""))["invocations"][0]["executionSuccessful"], false);
    }
}
