//! Counts results, and prints them.

use std::collections::BTreeMap;
use std::fmt;

use plumbline::Draft;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Column {
    Required,
    Optional,
    Format,
    Annotations,
    Output,
    OutputSchema,
    Referencing,
    MetaSchemas,
}

const COLUMNS: [(Column, &str); 8] = [
    (Column::Required, "required"),
    (Column::Optional, "optional"),
    (Column::Format, "format"),
    (Column::Annotations, "annotations"),
    (Column::Output, "output"),
    (Column::OutputSchema, "output schema"),
    (Column::Referencing, "referencing"),
    (Column::MetaSchemas, "meta-schemas"),
];

#[derive(Default)]
pub(super) struct Tally {
    /// Passed and run.
    counts: BTreeMap<(Draft, Column), (usize, usize)>,
    failures: Vec<String>,
}

impl Tally {
    pub(super) fn record(&mut self, draft: Draft, column: Column, name: &str, result: anyhow::Result<()>) {
        let (passed, run) = self.counts.entry((draft, column)).or_default();
        *run += 1;
        match result {
            Ok(()) => *passed += 1,
            Err(problem) => self.failures.push(format!("FAILED {draft} {name}: {problem:#}")),
        }
    }

    pub(super) fn all_passed(&self) -> bool {
        self.failures.is_empty()
    }

    pub(super) fn has_verdicts(&self) -> bool {
        self.sum(|_, column| column <= Column::Format).1 > 0
    }

    fn sum(&self, includes: impl Fn(Draft, Column) -> bool) -> (usize, usize) {
        let counts = self.counts.iter().filter(|((draft, column), _)| includes(*draft, *column));
        counts.fold((0, 0), |sum, (_, count)| (sum.0 + count.0, sum.1 + count.1))
    }

    fn write_row(&self, out: &mut fmt::Formatter<'_>, label: &str, includes: impl Fn(Draft) -> bool) -> fmt::Result {
        write!(out, "{label:<8}")?;
        for (wanted, _) in COLUMNS {
            match self.sum(|draft, column| column == wanted && includes(draft)) {
                (_, 0) => write!(out, "{:>14}", "-")?,
                (passed, run) => write!(out, "{:>14}", format!("{passed}/{run}"))?,
            }
        }
        writeln!(out)
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.failures.iter().try_for_each(|failure| writeln!(out, "{failure}"))?;
        write!(out, "{:<8}", "draft")?;
        COLUMNS.iter().try_for_each(|(_, name)| write!(out, "{name:>14}"))?;
        writeln!(out)?;
        for &draft in Draft::ALL.iter().filter(|&&draft| self.counts.keys().any(|(counted, _)| *counted == draft)) {
            self.write_row(out, draft.name(), |counted| counted == draft)?;
        }
        self.write_row(out, "all", |_| true)?;
        let (passed, run) = self.sum(|_, column| column <= Column::Format);
        writeln!(out, "\nrequired, optional and format tests: {passed} of {run}")?;
        writeln!(out, "{} passed, {} failed", self.sum(|_, _| true).0, self.failures.len())
    }
}
