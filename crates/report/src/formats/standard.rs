//! The output formats of the specification. An evaluation can be far deeper than its document, so
//! nothing here recurses.

use plumbline_core::{Error, ErrorKind, Evaluation, Unit};

use crate::diagnostic::joined;
use crate::escape::plain;
use crate::findings::Findings;
use crate::object::Object;
use crate::outcome::Status;
use crate::{Outcome, Subject};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Structure {
    Basic,
    Detailed,
    Verbose,
}

/// A unit in a tree that is listed parents first.
#[derive(Clone, Copy)]
struct Row<'a> {
    unit: Unit<'a>,
    depth: usize,
}

pub(crate) fn write_flag(out: &mut String, subject: Subject<'_>, outcome: Outcome<'_>) {
    Object::write(out, |output| {
        output.literal("valid", outcome.status() == Status::Valid);
        write_excuse(output, subject, outcome);
    });
}

pub(crate) fn write(out: &mut String, subject: Subject<'_>, outcome: Outcome<'_>, structure: Structure) {
    let Outcome::Evaluated(evaluation) = outcome else { return write_unevaluated(out, subject, outcome) };
    let root = Row { unit: evaluation.root(), depth: 0 };
    match structure {
        Structure::Basic => {
            let listed = walk(root, bears_on).filter(|row| has_content(row.unit)).map(|row| Row { depth: 1, ..row });
            write_tree(out, subject, std::iter::once(root).chain(listed));
        }
        Structure::Detailed => {
            write_tree(out, subject, condense(&walk(root, bears_on).collect::<Vec<_>>()).into_iter())
        }
        Structure::Verbose => write_tree(out, subject, walk(root, |_, _| true)),
    }
}

/// The units that make an evaluation fail.
pub(crate) fn failed_units(evaluation: &Evaluation) -> impl Iterator<Item = Unit<'_>> {
    let rows = walk(Row { unit: evaluation.root(), depth: 0 }, bears_on);
    rows.map(|row| row.unit).take_while(|unit| !unit.is_valid())
}

fn walk<'a>(root: Row<'a>, follows: fn(Unit<'_>, Unit<'_>) -> bool) -> impl Iterator<Item = Row<'a>> {
    let mut pending = vec![root];
    std::iter::from_fn(move || {
        let row = pending.pop()?;
        let children = row.unit.children().rev().filter(|&child| follows(row.unit, child));
        pending.extend(children.map(|unit| Row { unit, depth: row.depth + 1 }));
        Some(row)
    })
}

/// Whether a child can explain its parent's failure, or add to its annotations.
fn bears_on(parent: Unit<'_>, child: Unit<'_>) -> bool {
    let matches_too_many =
        |error: &Error| matches!(error.kind(), ErrorKind::OneOfSeveral { .. } | ErrorKind::MaxContains { .. });
    child.is_valid() == parent.is_valid() && !parent.errors().first().is_some_and(matches_too_many)
}

fn has_content(unit: Unit<'_>) -> bool {
    !unit.errors().is_empty() || unit.annotation().is_some()
}

/// Keeps the root, the units that say something, and those where the ways to them part.
fn condense<'a>(rows: &[Row<'a>]) -> Vec<Row<'a>> {
    // Going backwards, this holds for each depth how many subtrees there have anything in them.
    let mut subtrees = Vec::new();
    let mut is_kept = vec![false; rows.len()];
    for (row, is_kept) in rows.iter().zip(&mut is_kept).rev() {
        subtrees.resize(row.depth + 2, 0);
        let below = subtrees.pop().unwrap_or(0);
        *is_kept = row.depth == 0 || below > 1 || has_content(row.unit);
        subtrees[row.depth] += usize::from(*is_kept || below > 0);
    }

    // Going forwards, this holds for each depth the one that it has become.
    let mut depths = vec![0];
    let mut kept = Vec::new();
    for (row, is_kept) in rows.iter().zip(is_kept) {
        depths.truncate(row.depth + 1);
        let depth = depths[row.depth];
        depths.push(if is_kept { depth + 1 } else { depth });
        kept.extend(is_kept.then_some(Row { depth, ..*row }));
    }
    kept
}

/// Words each error with the subject's advice, and the first with its note too.
fn wording(subject: Subject<'_>) -> impl FnMut(&Error) -> String {
    let mut note = subject.note;
    move |error| {
        let mut advice = subject.advice_on(error);
        advice.extend(note.take().map(str::to_owned));
        joined(error.message(), &advice)
    }
}

fn write_tree<'a>(out: &mut String, subject: Subject<'_>, rows: impl Iterator<Item = Row<'a>>) {
    let (mut rows, mut word) = (rows.peekable(), wording(subject));
    while let Some(Row { unit, depth }) = rows.next() {
        let mut object = Object::open(out);
        write_unit(&mut object, unit, &mut word);
        let next_depth = rows.peek().map_or(0, |next| next.depth);
        if next_depth > depth {
            object.key(if unit.is_valid() { "annotations" } else { "errors" }).push('[');
            continue;
        }
        out.push('}');
        out.extend(std::iter::repeat_n("]}", depth - next_depth));
        if next_depth > 0 {
            out.push(',');
        }
    }
}

fn write_unit(object: &mut Object<'_>, unit: Unit<'_>, word: impl FnMut(&Error) -> String) {
    object.literal("valid", unit.is_valid());
    write_locations(object, unit.keyword_location(), &unit.absolute_keyword_location(), unit.instance_location());
    if !unit.errors().is_empty() {
        object.string("error", &unit.errors().iter().map(word).collect::<Vec<_>>().join("; "));
    }
    if let Some(annotation) = unit.annotation() {
        object.literal("annotation", plain(&annotation.to_string()));
    }
}

fn write_locations(object: &mut Object<'_>, keyword: &str, absolute_keyword: &str, instance: &str) {
    object.string("keywordLocation", keyword);
    object.string("absoluteKeywordLocation", absolute_keyword);
    object.string("instanceLocation", instance);
}

/// With no evaluation there is a flat list of errors, if anything.
fn write_unevaluated(out: &mut String, subject: Subject<'_>, outcome: Outcome<'_>) {
    Object::write(out, |root| {
        root.literal("valid", outcome.status() == Status::Valid);
        root.string("keywordLocation", "").string("instanceLocation", "");
        write_excuse(root, subject, outcome);
        let Outcome::Invalid(invalid) = outcome else { return };
        let mut word = wording(subject);
        root.objects("errors", invalid.tree(), |unit, error| {
            unit.literal("valid", false);
            write_locations(
                unit,
                error.keyword_location(),
                &error.absolute_keyword_location(),
                error.instance_location(),
            );
            unit.string("error", &word(&error));
        });
        if invalid.is_truncated() {
            root.literal("truncated", true);
        }
    });
}

fn write_excuse(output: &mut Object<'_>, subject: Subject<'_>, outcome: Outcome<'_>) {
    if let Some(status) = outcome.status().name_if_unusual() {
        output.string("status", status).string_if_any("error", Findings::new(subject, outcome).excuse());
    }
}
