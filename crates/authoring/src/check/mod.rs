//! Checking: the errors that stop a schema from compiling, and warnings by rule.

mod errors;
mod lint;
mod rules;

use plumbline::Options;
use plumbline::json::Document;

use self::lint::Lint;
pub use self::rules::Rule;
use crate::model::Model;
use crate::{Diagnostic, Source};

/// Finds a schema's errors, and the warnings of the given rules, in the order written.
///
/// ```
/// use plumbline_authoring::{Kind, Rule, Source, Syntax, check};
///
/// let source = Source::parse("name.json", r#"{"type": "string", "maxLenght": 80}"#, Syntax::Json)?;
/// let found = check(&source, Rule::ALL, &plumbline::options());
/// assert_eq!(found[0].kind, Kind::Warning(Rule::MisspeltKeyword));
/// assert_eq!(found[0].message, "unknown keyword `maxLenght`; did you mean `maxLength`?");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check(source: &Source, rules: &[Rule], options: &Options) -> Vec<Diagnostic> {
    let options = options.clone().base_uri(source.uri()).subschema("").check_schemas(true);
    let graph = match options.graph(Document::clone(&source.document)) {
        Ok(graph) => graph,
        Err(error) => return vec![error.into()],
    };
    let model = Model::of_values(std::slice::from_ref(source));
    let mut lint = Lint::new(&graph, &model);
    let elsewhere = errors::find(&mut lint);
    Rule::ALL.iter().chain(Rule::ADVISORY).filter(|rule| rules.contains(rule)).for_each(|&rule| lint.run(rule));
    model.place(lint.notes).into_iter().chain(elsewhere).collect()
}
