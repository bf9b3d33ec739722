//! Every format, on every outcome and on hostile text.

mod databases;
#[cfg(feature = "text")]
mod excerpts;
mod hostile;
mod outcomes;
mod standard;

use plumbline_report::{Batch, Outcome, Reporter, Subject};
use serde_json::Value;

/// A whole report, with a batch for each document.
fn report<'a>(reporter: Reporter, documents: impl IntoIterator<Item = (Subject<'a>, Outcome<'a>)>) -> String {
    let mut out = Vec::new();
    let mut writer = reporter.writer(&mut out);
    for (subject, outcome) in documents {
        let mut batch = Batch::default();
        reporter.render(&mut batch, subject, outcome);
        writer.write(&batch).unwrap();
    }
    writer.finish().unwrap();
    String::from_utf8(out).unwrap()
}

fn parse(json: &str) -> Value {
    serde_json::from_str(json).unwrap_or_else(|error| panic!("{error} in {json}"))
}
