//! `plumbline-authoring`.

use std::error::Error as StdError;
use std::fmt::{Debug, Display};
use std::hash::Hash;

use plumbline::{Draft, Options, Place, SchemaError};
use plumbline_authoring::{Bundle, Diagnostic, Kind, Migration, Migrator, ReadOptions, Refusal, Rule, Source, Syntax};
use plumbline_json::Document;

use super::macros::Auto;

reexports!(plumbline_authoring = plumbline_input: Syntax);
const _: fn(plumbline_input::Options) -> ReadOptions = |options| options;

functions! { plumbline_authoring {
    fn bundle(source: &Source, options: &Options) -> Result<Bundle, Refusal>;
    fn check(source: &Source, rules: &[Rule], options: &Options) -> Vec<Diagnostic>;
    fn migrate(sources: &[Source], to: Draft, options: &Options) -> Result<Migration, Refusal>;
}}

traits!(Bundle: Clone + Debug + Auto);
fields! { Bundle { json: String, diagnostics: Vec<Diagnostic> } }

traits!(Diagnostic: Clone + StdError + Eq + From<SchemaError> + Auto);
fields! { Diagnostic { kind: Kind, message: String, uri: String, pointer: String, place: Option<Place> } }

traits!(Kind: Copy + Debug + Eq + Auto);
variants! { Kind { Error, Limit, Warning(Rule), Notice, Change } }

traits!(Migration: Clone + Debug + Auto);
fields! { Migration { texts: Vec<String>, diagnostics: Vec<Diagnostic>, instances_compared: usize } }

traits!(Migrator: Clone + Debug + Send + Sync + Unpin);
methods! { impl Migrator {
    fn new(to: Draft, options: &Options) -> Migrator;
    fn verify(self, name: &str, instance: Document<'_>) -> Migrator;
    fn run(&self, sources: &[Source]) -> Result<Migration, Refusal>;
}}

traits!(Refusal: Clone + StdError + From<Diagnostic> + Auto);
fields! { Refusal { reasons: Vec<Diagnostic> } }

traits!(Rule: Copy + Debug + Display + Eq + Hash + Auto);
variants! { Rule {
    MisspeltKeyword, MisspeltFormat, OtherDraftKeyword, IgnoredRefSibling, InapplicableKeyword, IdleKeyword,
    ImpossibleBounds, ForbiddenRequired, FailingExample,
}}
const _: &[Rule] = Rule::ALL;
methods! { impl Rule {
    fn name(self) -> &'static str;
}}

traits!(Source: Clone + Debug + Auto);
methods! { impl Source {
    fn parse(uri: &str, text: &str, syntax: Syntax) -> Result<Source, Diagnostic>;
    fn parse_with(uri: &str, text: &str, syntax: Syntax, reading: ReadOptions) -> Result<Source, Diagnostic>;
    fn uri(&self) -> &str;
    fn text(&self) -> &str;
}}

#[test]
fn rule_names_stay() {
    for (rule, name) in [
        (Rule::MisspeltKeyword, "misspelt-keyword"),
        (Rule::MisspeltFormat, "misspelt-format"),
        (Rule::OtherDraftKeyword, "other-draft-keyword"),
        (Rule::IgnoredRefSibling, "ignored-ref-sibling"),
        (Rule::InapplicableKeyword, "inapplicable-keyword"),
        (Rule::IdleKeyword, "idle-keyword"),
        (Rule::ImpossibleBounds, "impossible-bounds"),
        (Rule::ForbiddenRequired, "forbidden-required"),
        (Rule::FailingExample, "failing-example"),
    ] {
        assert!(Rule::ALL.contains(&rule));
        assert_eq!((rule.name(), rule.to_string().as_str()), (name, name));
    }
}
