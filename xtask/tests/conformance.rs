//! The conformance task: on our own cases, on a suite that fails, and fetching with git.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::json;

/// The exit status, and all that was printed.
fn conformance(folder: &Path, arguments: &[&str]) -> (Option<i32>, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_xtask"))
        .arg("conformance")
        .args(arguments)
        .current_dir(folder)
        .output()
        .unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

fn write(path: &Path, json: serde_json::Value) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, json.to_string()).unwrap();
}

fn write_suite(folder: &Path, valid: bool) {
    let tests = [json!({"description": "a word", "data": "oak", "valid": valid})];
    write(
        &folder.join("tests/draft7/type.json"),
        json!([{"description": "strings", "schema": {"type": "string"}, "tests": tests}]),
    );
    write(&folder.join("tests/specifications.json"), json!({}));
}

fn git(folder: &Path, arguments: &[&str]) -> String {
    let identity = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
    let output = Command::new("git").args(identity).args(arguments).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap().trim().to_owned()
}

#[test]
fn our_own_cases_pass() {
    let (status, output) = conformance(Path::new(env!("CARGO_MANIFEST_DIR")), &["--suite", "../test-suite"]);
    assert_eq!(status, Some(0), "{output}");
}

#[test]
fn a_failure_is_named_and_fails_the_run() {
    let folder = tempfile::tempdir().unwrap();
    write_suite(&folder.path().join("suite"), false);
    let (status, output) = conformance(folder.path(), &["--suite", "suite"]);
    assert_eq!(status, Some(1));
    assert!(output.contains("FAILED 7 type.json / strings / a word"), "{output}");

    let (status, output) = conformance(folder.path(), &["--suite", "suite", "--draft", "4"]);
    assert_eq!(status, Some(2));
    assert!(output.contains("has no tests"), "{output}");
}

#[test]
fn the_pinned_commit_is_fetched_and_kept() {
    let folder = tempfile::tempdir().unwrap();
    let origin = folder.path().join("origin");
    let commit = |valid| {
        write_suite(&origin, valid);
        for arguments in [&["init", "--quiet"][..], &["add", "."], &["commit", "--quiet", "--message=Add a test"]] {
            git(&origin, arguments);
        }
        git(&origin, &["rev-parse", "HEAD"])
    };
    let pin = json!({"repository": origin, "commit": commit(true)});
    commit(false);
    write(&folder.path().join("pins.json"), json!({"json-schema-test-suite": pin, "referencing-suite": pin}));
    let run = |into| conformance(folder.path(), &["--pins", "pins.json", "--fetch-into", into]);

    let (status, output) = run("fetched");
    assert_eq!(status, Some(0), "{output}");
    assert!(output.contains("1 passed, 0 failed"), "{output}");

    fs::remove_dir_all(&origin).unwrap();
    assert_eq!(run("fetched").0, Some(0));
    let (status, output) = run("elsewhere");
    assert_eq!(status, Some(2));
    assert!(output.contains("cargo xtask conformance --suite THAT_FOLDER"), "{output}");
}
