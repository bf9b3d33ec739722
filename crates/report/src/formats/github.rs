//! GitHub Actions' workflow commands, which become annotations on the files.

use crate::escape::{github_message, github_property};
use crate::findings::{Findings, TRUNCATED};

pub(crate) fn write(out: &mut String, findings: &Findings<'_>) {
    // GitHub looks the path up as it is written.
    let path = |file: &str| github_property(file.trim_start_matches("./")).to_string();
    for (scene, diagnostic) in findings.diagnostics() {
        append!(out, "::{} file={}", diagnostic.severity.name(), path(scene.file));
        if let Some(place) = diagnostic.place {
            let last = place.start.column + u64::from(place.width.saturating_sub(1));
            append!(out, ",line={},col={},endColumn={last}", place.start.line, place.start.column);
        }
        let sentence = diagnostic.sentence();
        append!(out, ",title={}::{}\n", github_property(diagnostic.rule_name()), github_message(&sentence));
    }
    if findings.is_truncated {
        append!(out, "::notice file={}::{TRUNCATED}\n", path(findings.scene.file));
    }
}
