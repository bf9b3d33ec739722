//! Checking: the errors that stop a schema from compiling, and warnings by rule.

mod errors;
mod lint;
mod rules;

use plumbline::Options;

use self::lint::Lint;
pub use self::rules::Rule;
use crate::model::{Model, Reach};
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
    let model = match Model::survey(std::slice::from_ref(source), options, Reach::Files) {
        Ok(model) => model,
        Err(error) => return vec![error],
    };
    let (mut notes, elsewhere) = errors::find(&model, options);
    for &rule in Rule::ALL.iter().filter(|rule| rules.contains(rule)) {
        rule.run(&mut Lint::new(&model, options, rule, &mut notes));
    }
    model.place(notes).into_iter().chain(elsewhere).collect()
}
