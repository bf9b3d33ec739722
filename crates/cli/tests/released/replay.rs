//! Takes a transcript's steps in a scratch folder.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use crate::server::Server;
use crate::transcript::{self, Expectation, Step, Subject};

struct Scratch {
    root: PathBuf,
    working_folder: PathBuf,
    server: Server,
}

/// Panics with every difference between the transcript and what today's command does.
pub(crate) fn replay(transcript: &str) {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().canonicalize().unwrap();
    let mut scratch = Scratch { working_folder: root.clone(), root, server: Server::start() };
    // The search for `plumbline.toml` stops at a repository's root.
    scratch.write(".git/HEAD", "");

    let mut differences = Vec::new();
    for step in transcript::parse(transcript) {
        match step {
            Step::File { path, text } => scratch.write(path, text),
            Step::Copy { name, path } => {
                scratch.copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/stored").join(name), path);
            }
            Step::Enter { path } => scratch.working_folder = scratch.root.join(path),
            Step::Run { line, expectations } => {
                differences.extend(transcript::expand(line).iter().flat_map(|line| scratch.check(line, &expectations)));
            }
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n\n"));
}

impl Scratch {
    fn write(&self, path: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.root.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    fn copy(&self, from: &Path, to: &str) {
        if from.is_file() {
            return self.write(to, fs::read(from).unwrap());
        }
        for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
            self.write(Path::new(to).join(entry.file_name()), fs::read(entry.path()).unwrap());
        }
    }

    /// Runs a command line, and describes each expectation that it fails.
    fn check(&self, line: &str, expectations: &[Expectation<'_>]) -> Vec<String> {
        let expects = |subject| expectations.iter().any(|expectation| expectation.subject == subject);
        assert!(expects(Subject::Exit), "`{line}` has no exit status");
        let (output, requests) = (self.run(line), self.server.take_log());
        assert!(requests.is_empty() || expects(Subject::Requests), "`{line}` asked for {requests}");

        let difference = |Expectation { subject, comparison, recorded }: &Expectation<'_>| {
            let actual = match subject {
                Subject::Exit => output.status.code().map_or(output.status.to_string(), |code| code.to_string()),
                Subject::Stdout => self.portable(&output.stdout),
                Subject::Stderr => self.portable(&output.stderr),
                Subject::Written(path) => self.portable(&fs::read(self.root.join(path)).unwrap()),
                Subject::Requests => requests.clone(),
            };
            let difference = comparison.compare(recorded, &actual).err()?;
            Some(format!("$ {line}\n{subject:?}: {difference:#}\n{}", self.portable(&output.stderr)))
        };
        expectations.iter().filter_map(difference).collect()
    }

    fn run(&self, line: &str) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_plumbline"));
        command.current_dir(&self.working_folder).stdin(Stdio::null()).env_clear();
        command.env("HOME", self.root.join(".git/home")).env("all_proxy", format!("http://{}", self.server.address));

        let mut words = shlex::split(line).expect("balanced quotes").into_iter();
        for variable in words.by_ref().take_while(|word| word != "plumbline") {
            let (name, value) = variable.split_once('=').expect("NAME=VALUE");
            command.env(name, value.replace("/scratch", &self.root.to_string_lossy()));
        }
        command.args(words.by_ref().take_while(|word| word != "<"));
        if let Some(path) = words.next() {
            command.stdin(File::open(self.root.join(path)).unwrap());
        }
        command.output().unwrap()
    }

    /// Output as a transcript holds it: the scratch folder is `/scratch`, and a colour starts with `␛`.
    fn portable(&self, output: &[u8]) -> String {
        str::from_utf8(output).unwrap().replace(&*self.root.to_string_lossy(), "/scratch").replace('\x1b', "␛")
    }
}

#[test]
#[should_panic(expected = "Exit: 2, where the release had 0")]
fn another_exit_status_fails() {
    replay("$ plumbline --no-such-flag\nexit 0");
}

#[test]
#[should_panic(expected = "Stdout: ")]
fn another_output_fails() {
    replay(
        "file a.json\n| {}\n$ plumbline validate -o flag -s a.json a.json\nexit 0\nstdout json\n| {\"valid\":false}",
    );
}
