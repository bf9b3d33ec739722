//! A walk finds the files that `git ls-files` lists. These tests need `git` to make their repositories.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::{Arc, Mutex};

use plumbline_project::{Project, Settings};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use tempfile::TempDir;

/// Runs git with none of the user's settings. The words are split at spaces.
fn git(folder: &Path, words: &str) -> String {
    let mut command = Command::new("git");
    command.env_clear().envs(std::env::var_os("PATH").map(|path| ("PATH", path))).env("GIT_CONFIG_NOSYSTEM", "1");
    command.args(["-c", "user.name=A", "-c", "user.email=a@example.com", "-c", "protocol.file.allow=always"]);
    let output = command.args(words.split(' ')).current_dir(folder).output().expect("git is installed");
    assert!(output.status.success(), "git {words}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn write(folder: &Path, name: &str, text: &str) {
    fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
    fs::write(folder.join(name), text).unwrap();
}

fn repository(files: &[(&str, &str)]) -> TempDir {
    let root = TempDir::new().unwrap();
    git(root.path(), "init");
    files.iter().for_each(|(name, text)| write(root.path(), name, text));
    root
}

fn walk_with(settings: Settings, folder: &Path) -> Vec<String> {
    let files = Project::new(settings).files([folder]);
    let name = |path: &Path| path.strip_prefix(folder).unwrap().to_str().unwrap().replace('\\', "/");
    let mut names = Vec::from_iter(files.iter().map(|file| name(&file.path)));
    names.sort();
    names
}

fn walk(folder: &Path) -> Vec<String> {
    let mut settings = Settings::default();
    settings.on_notice(|notice| panic!("{notice}"));
    walk_with(settings, folder)
}

fn listed(folder: &Path) -> Vec<String> {
    let mut names =
        Vec::from_iter(git(folder, "ls-files -z -co --exclude-standard").split_terminator('\0').map(String::from));
    names.sort();
    names
}

const FOLDERS: &[&str] = &["", "a/", "b/", "a/b/", "a/a.d/", "a.d/b/a/"];
const NAMES: &[&str] = &["a.j", "b.j", "a.y", "1.y", "{a,b}.j", "a.{j,y}", "[a", "]", "-", "!a", "#a", "a b", "é.j"];
const PATTERNS: &[&str] = &[
    "*",
    "*.j",
    "a",
    "a/",
    "/a",
    "b/",
    "a/b",
    "a/*",
    "a/**",
    "**/b",
    "a/**/a.j",
    "***/b.j",
    "a**j",
    "*/",
    "a.d",
    "?.y",
    "??.j",
    "{a,b}.j",
    "*.{j,y}",
    "a.{j",
    "[ab].j",
    "[!a].j",
    "a[!x]b",
    "/a[!x]b",
    "[^a-b].y",
    "[[:digit:]].y",
    "[[:odd:]].y",
    "[a",
    "[]-]",
    "[\\]]",
    "[\\!]a",
    "[{]*",
    "[b-a].j",
    "\\[a",
    "\\!a",
    "\\#a",
    "#a",
    "a.j  ",
    "a\\ b",
    "a.j\r",
    "a.j\\",
];
/// How to make a repository, and how to leave its index.
const KINDS: &[(&str, &str)] = &[
    ("init", "update-index --index-version 2"),
    ("init", "update-index --index-version 4"),
    ("init", "add --intent-to-add --ignore-errors ."),
    ("init", "update-index --split-index"),
    ("init --object-format=sha256", "update-index --index-version 2"),
    ("init --object-format=sha256", "update-index --index-version 4 --split-index"),
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    #[cfg(unix)]
    fn a_generated_tree_is_walked_as_git_lists_it(
        files in vec((select(FOLDERS), select(NAMES), prop::bool::weighted(0.2)), 30..50),
        patterns in vec((select(FOLDERS), prop::bool::weighted(0.25), select(PATTERNS)), 1..10),
        excluded in select(PATTERNS),
        (init, update) in select(KINDS),
    ) {
        let scratch = TempDir::new().unwrap();
        let root = scratch.path();
        git(root, init);
        write(root, ".git/info/exclude", excluded);
        for (folder, is_negated, pattern) in patterns {
            let name = format!("{folder}.gitignore");
            let before = fs::read_to_string(root.join(&name)).unwrap_or_default();
            write(root, &name, &format!("{before}{}{pattern}\n", if is_negated { "!" } else { "" }));
        }
        files.iter().for_each(|(folder, name, _)| write(root, &format!("{folder}{name}"), ""));
        let tracked = files.iter().filter(|(.., is_tracked)| *is_tracked).map(|(folder, name, _)| format!("{folder}{name}\n"));
        write(root, ".git/to-add", &String::from_iter(tracked));
        git(root, "--literal-pathspecs add --force --pathspec-from-file=.git/to-add");
        git(root, update);
        prop_assert_eq!(walk(root), listed(root));
    }
}

#[test]
fn tracked_files_are_found_from_a_subfolder_a_worktree_and_a_submodule() {
    let ignored = "*.json\nbuild/\nvendor/\n";
    let origin = repository(&[(".gitignore", ignored), ("app/a.json", ""), ("app/build/deep/b.txt", "")]);
    let root = origin.path();
    git(root, "add --force .");
    git(root, "commit -m first");
    git(root, "worktree add tree");
    write(root, ".git/info/exclude", "*.tmp");
    for app in [root.join("app"), root.join("tree/app")] {
        ["c.json", "c.tmp", "build/c.txt", "build/deep/c.txt"].iter().for_each(|name| write(&app, name, ""));
        assert_eq!(walk(&app), ["a.json", "build/deep/b.txt"]);
        assert_eq!(walk(&app), listed(&app));
    }

    let outer = repository(&[(".gitignore", "vendor/\n*.md\n")]);
    git(outer.path(), &format!("submodule add --force {} vendor/inner", root.display()));
    ["vendor/a.txt", "vendor/inner/c.json", "vendor/inner/new.md"]
        .iter()
        .for_each(|name| write(outer.path(), name, ""));
    let inner =
        [".gitignore", "app/a.json", "app/build/deep/b.txt", "new.md"].map(|name| format!("vendor/inner/{name}"));
    assert_eq!(walk(outer.path())[2..], inner);
}

#[test]
fn a_byte_order_mark_and_carriage_returns_are_no_part_of_a_pattern() {
    let root = repository(&[(".gitignore", "\u{FEFF}a\r\nb\r"), ("a", ""), ("b", "")]);
    assert_eq!(walk(root.path()), [".gitignore"]);
}

#[test]
fn a_split_index_forgets_what_was_removed() {
    let root = repository(&[(".gitignore", "*")]);
    (0..300).for_each(|number| write(root.path(), &format!("{number:03}"), ""));
    git(root.path(), "add --force .");
    git(root.path(), "update-index --split-index");
    git(root.path(), "-c splitIndex.maxPercentChange=100 rm --cached 0* 1[0-3]* 299");
    assert_eq!((walk(root.path()).len(), walk(root.path())), (160, listed(root.path())));
}

#[test]
fn a_folder_that_is_asked_for_is_walked_though_it_is_ignored() {
    let root = repository(&[(".gitignore", "build/\n*.log"), ("build/a.json", ""), ("build/a.log", "")]);
    assert_eq!(walk(&root.path().join("build")), ["a.json"]);
}

#[test]
fn a_damaged_index_gives_a_notice_and_the_walk_goes_on() {
    let root = repository(&[(".gitignore", "*.json"), ("a.json", ""), ("b.yaml", "")]);
    git(root.path(), "add --force .");
    git(root.path(), "update-index --index-version 4");
    let (path, notices) = (root.path().join(".git/index"), Arc::new(Mutex::new(Vec::new())));
    let (whole, mut settings, sink) = (fs::read(&path).unwrap(), Settings::default(), Arc::clone(&notices));
    settings.on_notice(move |notice| sink.lock().unwrap().push(notice.to_string()));
    for at in 0..whole.len() {
        for damaged in [whole[..at].to_vec(), [&whole[..at], &[0xFF], &whole[at + 1..]].concat()] {
            fs::write(&path, damaged).unwrap();
            assert!(walk_with(settings.clone(), root.path()).contains(&"b.yaml".to_owned()));
        }
    }
    assert!(notices.lock().unwrap()[0].starts_with("cannot read git's index"));
}

#[test]
#[cfg(unix)]
fn a_repository_cannot_make_a_walk_run_a_program() {
    let root = repository(&[(".gitignore", "*.json"), ("a.json", "")]);
    git(root.path(), "add --force .");
    let config = fs::read_to_string(root.path().join(".git/config")).unwrap();
    write(root.path(), ".git/config", &format!("{config}[core]\nfsmonitor = \"touch .git/ran; false\"\n"));
    assert_eq!(walk(root.path()), [".gitignore", "a.json"]);
    assert!(!root.path().join(".git/ran").exists());
    git(root.path(), "status");
    assert!(root.path().join(".git/ran").exists());
}
