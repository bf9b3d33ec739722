//! What a file's name tells of its syntax.

use std::path::Path;

use crate::Syntax;

/// Files whose tools allow comments, though they end in `.json`. A `*` stands for any text.
const COMMENTED_NAMES: &[&str] = &[
    ".babelrc.json",
    ".devcontainer.json",
    ".eslintrc.json",
    ".oxlintrc.json",
    "api-extractor.json",
    "appsettings.*.json",
    "appsettings.json",
    "babel.config.json",
    "cspell.json",
    "deno.json",
    "devcontainer-feature.json",
    "devcontainer.json",
    "jsconfig*.json",
    "language-configuration.json",
    "launchsettings.json",
    "rush.json",
    "tsconfig*.json",
    "*.tsconfig.json",
    "tsdoc.json",
    "tslint.json",
    "turbo.json",
    "typedoc.json",
];

/// Folders in which every `.json` file may have comments.
const COMMENTED_FOLDERS: &[&str] = &[".devcontainer", ".vscode", ".zed"];

pub(crate) fn syntax_of(path: &Path) -> Option<Syntax> {
    let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    if matches!(name, "cargo.lock" | "pipfile" | "poetry.lock" | "uv.lock") {
        return Some(Syntax::Toml);
    }
    // A name such as `.babelrc` counts as all extension.
    Some(match name.rsplit_once('.')?.1 {
        "json" if allows_comments(path, name) => Syntax::Jsonc,
        "json" | "avsc" | "geojson" | "har" | "ipynb" | "jsonld" | "sarif" | "topojson" | "webmanifest" => Syntax::Json,
        "jsonl" | "jsonlines" | "ldjson" | "ndjson" => Syntax::JsonLines,
        "jsonc" | "code-snippets" | "code-workspace" | "eslintrc" | "hintrc" | "jscsrc" | "jshintrc" | "swcrc" => {
            Syntax::Jsonc
        }
        "json5" | "babelrc" | "renovaterc" => Syntax::Json5,
        "yaml" | "yml" | "cff" | "clang-format" | "clang-tidy" | "clangd" | "prettierrc" | "yamllint" => Syntax::Yaml,
        "toml" => Syntax::Toml,
        _ => return None,
    })
}

pub(crate) fn is_markdown(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let extension = name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.').map(|(_, extension)| extension);
    matches!(extension, Some("md" | "markdown" | "mdc" | "mdx" | "qmd" | "rmd"))
}

fn allows_comments(path: &Path, name: &str) -> bool {
    let fits = |pattern: &&str| match pattern.split_once('*') {
        Some((start, end)) => name.strip_prefix(start).is_some_and(|rest| rest.ends_with(end)),
        None => name == *pattern,
    };
    let folder = path.parent().and_then(Path::file_name).unwrap_or_default();
    COMMENTED_NAMES.iter().any(fits) || COMMENTED_FOLDERS.iter().any(|known| folder.eq_ignore_ascii_case(known))
}
