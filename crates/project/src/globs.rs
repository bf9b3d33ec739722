//! The patterns of `plumbline.toml` and of catalogues.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use globset::{Glob, GlobBuilder, GlobMatcher};

use crate::paths;

/// Globs, and the folder where they start.
#[derive(Clone, Debug)]
pub(crate) struct FileSet {
    pub(crate) folder: PathBuf,
    pub(crate) globs: Globs,
}

/// A list of globs, of which those that start with `!` are exceptions to the others.
#[derive(Clone, Debug, Default)]
pub(crate) struct Globs {
    included: Vec<Pattern>,
    excepted: Vec<Pattern>,
}

/// Where a glob with a slash in it starts to match. One without matches a name at any depth.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Anchor {
    Top,
    AnyFolder,
}

/// One glob. A catalogue has thousands, so each is compiled only when a path contains all its plain parts.
#[derive(Clone, Debug)]
struct Pattern {
    text: String,
    matcher: OnceLock<Option<GlobMatcher>>,
}

impl FileSet {
    /// Whether an absolute path is in the set.
    pub(crate) fn matches(&self, path: &Path) -> bool {
        let inside = path.strip_prefix(&self.folder).ok().filter(|path| !path.as_os_str().is_empty());
        inside.is_some_and(|path| self.globs.closeness(&paths::with_slashes(path)).is_some())
    }

    /// Whether an absolute path is in the set, or is in a folder that is.
    pub(crate) fn covers(&self, path: &Path) -> bool {
        path.ancestors().any(|path| self.matches(path))
    }
}

impl Globs {
    pub(crate) fn add(&mut self, glob: &str, anchor: Anchor) {
        // SchemaStore also writes exceptions as `folder/!(name|name).yml`.
        if let Some((start, (names, end))) =
            glob.split_once("!(").and_then(|(start, rest)| Some((start, rest.split_once(')')?)))
        {
            self.included.push(Pattern::new(&format!("{start}*{end}"), anchor));
            self.excepted.extend(names.split('|').map(|name| Pattern::new(&format!("{start}{name}{end}"), anchor)));
        } else if let Some(exception) = glob.strip_prefix('!') {
            self.excepted.push(Pattern::new(exception, anchor));
        } else {
            self.included.push(Pattern::new(glob, anchor));
        }
    }

    /// What is wrong with a glob, which would then match nothing.
    pub(crate) fn check(glob: &str) -> Result<(), globset::Error> {
        parse(glob).map(drop)
    }

    /// For each glob that is no exception, a word that every path it matches has among its [`words`], if there is one.
    pub(crate) fn key_words(&self) -> impl Iterator<Item = Option<&str>> {
        self.included.iter().map(Pattern::key_word)
    }

    /// If a path with forward slashes matches, the most plain characters in any glob that matches it.
    pub(crate) fn closeness(&self, path: &str) -> Option<usize> {
        let matching = self.included.iter().filter(|pattern| pattern.matches(path));
        let closeness = matching.map(|pattern| pattern.plain_parts().map(str::len).sum()).max()?;
        (!self.excepted.iter().any(|pattern| pattern.matches(path))).then_some(closeness)
    }
}

impl Pattern {
    fn new(glob: &str, anchor: Anchor) -> Self {
        let is_anchored = anchor == Anchor::Top && glob.trim_end_matches('/').contains('/');
        let glob = glob.trim_start_matches("./").trim_start_matches('/').trim_end_matches('/');
        let text = if is_anchored || glob.starts_with("**/") { glob.to_owned() } else { format!("**/{glob}") };
        Self { text, matcher: OnceLock::new() }
    }

    /// Pieces of text that every match holds.
    fn plain_parts(&self) -> impl Iterator<Item = &str> {
        let simple = self.text.split(['[', '{', '\\']).next().unwrap_or_default();
        simple.split(['*', '?', '/']).filter(|part| !part.is_empty())
    }

    /// A word with no wildcard in it or beside it. Extensions and short words are common, so they come last.
    fn key_word(&self) -> Option<&str> {
        let is_break = |byte: &u8| !byte.is_ascii_alphanumeric() && !b"*?".contains(byte);
        let is_simple = |byte: &u8| !b"[{\\".contains(byte);
        let (text, mut start, mut best) = (self.text.as_bytes(), 0, None);
        for (end, byte) in text.iter().chain(b"/").take_while(|byte| is_simple(byte)).enumerate() {
            if is_break(byte) {
                if start < end && text[start..end].iter().all(u8::is_ascii_alphanumeric) {
                    best = best.max(Some((end < text.len(), end - start, start)));
                }
                start = end + 1;
            }
        }
        best.map(|(_, length, start)| &self.text[start..start + length])
    }

    /// Compares from the end as far as the glob is plain, which rules out most paths within a byte or two.
    fn has_ending_of(&self, path: &str) -> bool {
        let ending =
            self.text.bytes().rev().take_while(|byte| !matches!(byte, b'*' | b'?' | b']' | b'}' | b'\\' | b'/'));
        ending.zip(path.bytes().rev()).all(|(wanted, found)| wanted == found)
    }

    fn matches(&self, path: &str) -> bool {
        let compile = || parse(&self.text).ok().map(|glob| glob.compile_matcher());
        self.has_ending_of(path)
            && self.plain_parts().all(|part| path.contains(part))
            && self.matcher.get_or_init(compile).as_ref().is_some_and(|matcher| matcher.is_match(path))
    }
}

/// The runs of ASCII letters and digits in a path.
pub(crate) fn words(path: &str) -> impl Iterator<Item = &[u8]> {
    path.as_bytes().split(|byte| !byte.is_ascii_alphanumeric()).filter(|word| !word.is_empty())
}

fn parse(glob: &str) -> Result<Glob, globset::Error> {
    GlobBuilder::new(glob).literal_separator(true).backslash_escape(true).build()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_tests_rule_out_no_match() {
        let pieces = ["a", ".b", "/", "*", "**/", "/**", "?", "[a.]", "{a,.b}", "\\a", "\\*", "é"];
        let paths = ["a", "aa", "a.b", "a/a", "a/.b", "a/a.b", "a.b/a", ".b", "a.", "*", "a*", "é", "aé"];
        for glob in pieces.iter().flat_map(|first| pieces.map(|second| format!("{first}{second}"))) {
            let pattern = Pattern::new(&glob, Anchor::AnyFolder);
            let plain = parse(&pattern.text).unwrap().compile_matcher();
            paths.iter().for_each(|path| assert_eq!(pattern.matches(path), plain.is_match(path), "{glob} on {path}"));
        }
    }

    #[test]
    fn globs_match_as_people_expect() {
        for (list, anchor, path, matches) in [
            ("*.yml", Anchor::Top, "a/b/c.yml", true),
            ("b/*.yml", Anchor::Top, "a/b/c.yml", false),
            ("b/*.yml", Anchor::AnyFolder, "/a/b/c.yml", true),
            ("./a/*.yml", Anchor::Top, "a/b/c.yml", false),
            ("a/**/*.{json,yml}", Anchor::Top, "a/c.yml", true),
            ("/c.yml", Anchor::Top, "a/c.yml", false),
            ("*.yml !c.*", Anchor::Top, "a/c.yml", false),
            ("a/!(b|c).yml", Anchor::Top, "a/c.yml", false),
            ("a/!(b|c).yml", Anchor::Top, "a/d.yml", true),
        ] {
            let mut globs = Globs::default();
            list.split(' ').for_each(|glob| globs.add(glob, anchor));
            assert_eq!(globs.closeness(path).is_some(), matches, "{list} on {path}");
        }
    }
}
