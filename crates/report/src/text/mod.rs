//! The format for terminals.

mod excerpt;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use self::excerpt::Excerpt;
use crate::diagnostic::Severity;
use crate::escape::plain;
use crate::findings::{Findings, TRUNCATED};
use crate::{Diagnostic, Source, Subject};

/// More than any excerpt needs: they are cut already.
const NO_WRAPPING: usize = 4096;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Style {
    pub(crate) color: bool,
    pub(crate) excerpts: bool,
}

impl Style {
    pub(crate) fn write_findings(self, out: &mut String, findings: &Findings<'_>) {
        let truncated = findings.is_truncated.then(|| Diagnostic::warning(TRUNCATED));
        let all = Vec::from_iter(findings.diagnostics().chain(truncated.iter().map(|it| (&findings.scene, it))));
        for group in all.chunk_by(|(left, _), (right, _)| left.file == right.file) {
            self.write(out, *group[0].0, &Vec::from_iter(group.iter().map(|&(_, diagnostic)| diagnostic.clone())));
        }
    }

    /// The diagnostics' places count from the start of the file.
    pub(crate) fn write(self, out: &mut String, subject: Subject<'_>, diagnostics: &[Diagnostic]) {
        let source = if self.excerpts { subject.source } else { Source::Absent };
        let excerpts = excerpt::fetch(source, diagnostics.iter().filter_map(|diagnostic| diagnostic.place));
        for diagnostic in diagnostics {
            let excerpt = diagnostic.place.and_then(|place| excerpts.get(&place));
            append!(out, "{}\n\n", self.render(subject, diagnostic, excerpt));
        }
    }

    fn render(self, subject: Subject<'_>, diagnostic: &Diagnostic, excerpt: Option<&Excerpt>) -> String {
        let escaped = |text: &str| plain(text).to_string();
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let mut title = level.primary_title(escaped(&diagnostic.message));
        if let Some(rule) = &diagnostic.rule {
            title = title.id(escaped(rule));
        }

        let (file, location) = (escaped(subject.file), diagnostic.location().as_deref().map(escaped));
        let start = diagnostic.place.map(|place| place.start);
        let note = |text| Level::NOTE.message(text);
        let group = match (start, excerpt) {
            (Some(start), Some(excerpt)) => {
                let caret = AnnotationKind::Primary.span(excerpt.span.clone()).label(location);
                title.element(
                    Snippet::source(&excerpt.text).path(&file).line_start(start.line as usize).annotation(caret),
                )
            }
            (Some(start), None) => {
                let origin = Origin::path(&file).line(start.line as usize).char_column(start.column as usize);
                title.element(origin).elements(location.map(note))
            }
            (None, _) => {
                let document = (subject.index > 0).then(|| format!("in document {}, counting from 0", subject.index));
                Group::with_title(title)
                    .element(Origin::path(&file))
                    .elements(document.into_iter().chain(location).map(note))
            }
        };
        let group = group.elements(diagnostic.all_help().map(|help| Level::HELP.message(escaped(help))));
        let renderer = if self.color { Renderer::styled() } else { Renderer::plain() };
        let text = renderer.term_width(NO_WRAPPING).render(&[group]);

        // The renderer counts columns from the start of the excerpt, and cannot be told of a cut.
        match (start, excerpt, text.split_once('\n')) {
            (Some(start), Some(excerpt), Some((title, rest))) if excerpt.column() != start.column => {
                let origin = |column| format!("{file}:{}:{column}", start.line);
                format!("{title}\n{}", rest.replacen(&origin(excerpt.column()), &origin(start.column), 1))
            }
            _ => text,
        }
    }
}
