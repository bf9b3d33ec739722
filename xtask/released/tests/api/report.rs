//! `plumbline-report`.

use std::fmt::{Debug, Display};
use std::fs::File;
use std::hash::Hash;
use std::io::{self, Read, Write};

use plumbline_core::{Evaluation, Invalid, Limit, Place, SchemaError, ValidationError};
use plumbline_json::{Position, SyntaxError};
use plumbline_report::{Batch, Diagnostic, Format, Outcome, Reporter, Source, Subject, Summary, Writer};

use super::macros::Auto;

functions! { plumbline_report {
    fn basic<'a>(evaluation: impl Into<Outcome<'a>>) -> String;
    fn detailed<'a>(evaluation: impl Into<Outcome<'a>>) -> String;
    fn errors<'a>(outcome: impl Into<Outcome<'a>>) -> String;
    fn flag<'a>(outcome: impl Into<Outcome<'a>>) -> String;
    fn four_d<'a>(outcome: impl Into<Outcome<'a>>) -> String;
    fn mysql<'a>(outcome: impl Into<Outcome<'a>>) -> String;
    fn verbose<'a>(evaluation: impl Into<Outcome<'a>>) -> String;
}}

traits!(Batch: Clone + Debug + Default + Auto);
methods! { impl Batch {
    fn summary(&self) -> Summary;
    fn size(&self) -> usize;
}}

traits!(Diagnostic: Clone + Debug + Eq + Auto);
methods! { impl Diagnostic {
    fn error(message: impl Into<String>) -> Diagnostic;
    fn warning(message: impl Into<String>) -> Diagnostic;
    fn of_schema(error: &SchemaError) -> Vec<Diagnostic>;
    fn rule(self, rule: impl Into<String>) -> Diagnostic;
    fn place(self, place: impl Into<Option<Place>>) -> Diagnostic;
    fn pointer(self, pointer: impl Into<String>) -> Diagnostic;
    fn help(self, help: impl Into<String>) -> Diagnostic;
}}

traits!(Format: Copy + Debug + Display + Eq + Hash + Auto);
variants! { Format { Text, Json, Flag, Basic, Detailed, Verbose, Mysql, FourD, Github, Sarif, Junit } }
const _: &[Format] = Format::ALL;
methods! { impl Format {
    fn name(self) -> &'static str;
    fn wants_evaluation(self) -> bool;
}}

traits! {
    Outcome<'a>:
        Copy + Debug + From<&'a ValidationError> + From<&'a Result<(), ValidationError>> + From<&'a Evaluation>
        + From<&'a Result<Evaluation, Limit>> + Unpin
}
covariant!(Outcome);
variants! { Outcome<'a> {
    Valid,
    Invalid(&'a Invalid),
    Evaluated(&'a Evaluation),
    Malformed(&'a SyntaxError),
    Undecided(&'a Limit),
    BadSchema { error: &'a SchemaError, file: &'a str },
    Unchecked(&'a dyn Display),
}}

traits!(Reporter: Copy + Debug + Auto);
methods! { impl Reporter {
    fn new(format: Format) -> Reporter;
    fn format(&self) -> Format;
    fn render<'a>(&self, batch: &mut Batch, subject: Subject<'a>, outcome: impl Into<Outcome<'a>>);
    fn writer<W: Write>(&self, out: W) -> Writer<W>;
    fn color(self, color: bool) -> Reporter;
    fn excerpts(self, excerpts: bool) -> Reporter;
    fn diagnose(&self, subject: Subject<'_>, diagnostics: &[Diagnostic]) -> String;
}}

traits!(Source<'a>: Copy + Unpin);
covariant!(Source);
variants! { Source<'a> {
    Absent,
    Text(&'a [u8]),
    Lines { first: u64, text: &'a [u8] },
    Reopen(&'a dyn Fn() -> io::Result<Box<dyn Read>>),
}}

traits!(Subject<'a>: Copy + Unpin);
covariant!(Subject);
methods! { impl<'a> Subject<'a> {
    fn new(file: &'a str) -> Subject<'a>;
    fn index(self, index: u64) -> Subject<'a>;
    fn source(self, source: Source<'a>) -> Subject<'a>;
    fn origin(self, origin: Position) -> Subject<'a>;
    fn line(self, number: u64, text: &'a [u8]) -> Subject<'a>;
    fn help(self, help: &'a str) -> Subject<'a>;
}}

traits!(Summary: Copy + Debug + Display + Default + Eq + Auto);
fields! { Summary { valid: u64, invalid: u64, malformed: u64, undecided: u64 } }
methods! { impl Summary {
    fn documents(&self) -> u64;
}}

traits!(Writer<File>: Auto);
methods! { impl<W: Write> Writer<W> {
    fn write(&mut self, batch: &Batch) -> io::Result<()>;
    fn summary(&self) -> Summary;
    fn finish(self) -> io::Result<Summary>;
}}

#[test]
fn format_names_stay() {
    for (format, name) in [
        (Format::Text, "text"),
        (Format::Json, "json"),
        (Format::Flag, "flag"),
        (Format::Basic, "basic"),
        (Format::Detailed, "detailed"),
        (Format::Verbose, "verbose"),
        (Format::Mysql, "mysql"),
        (Format::FourD, "4d"),
        (Format::Github, "github"),
        (Format::Sarif, "sarif"),
        (Format::Junit, "junit"),
    ] {
        assert!(Format::ALL.contains(&format));
        assert_eq!((format.name(), format.to_string().as_str()), (name, name));
    }
}
