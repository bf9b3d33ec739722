//! Parses an expression, when it is first needed and once for each distinct text.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};
use std::thread;

use cel::parser::PrattParser;

use super::expr::Expr;
use super::lower::lower;

/// The parser's time is quadratic in a chain of calls. Real rules have a few hundred bytes.
const LONGEST_SOURCE: usize = 16 << 10;

/// The parser bounds the nesting of brackets, but not a chain such as `1+1+1`, on whose tree it recurses.
/// So a longer text is parsed on a thread with a stack in proportion to it.
const LONGEST_ON_OWN_STACK: usize = 512;
const STACK_PER_BYTE: usize = 4 << 10;
const MOST_NESTED_BRACKETS: u16 = 48;

/// A CRD repeats its rules in each version and each use of a type, so parsed ones are remembered.
static PARSED: LazyLock<Mutex<HashMap<Box<str>, Arc<Program>>>> = LazyLock::new(Mutex::default);
const MOST_REMEMBERED: usize = 2048;

/// The text of an expression.
pub(super) struct Source {
    text: Box<str>,
    program: OnceLock<Arc<Program>>,
}

pub(super) struct Program {
    /// The expression, or why it cannot be run.
    pub(super) expr: Result<Expr, String>,
    pub(super) uses_old_self: bool,
}

impl Source {
    pub(super) fn new(text: &str) -> Self {
        Self { text: text.into(), program: OnceLock::new() }
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn program(&self) -> &Program {
        self.program.get_or_init(|| {
            if self.text.len() > LONGEST_SOURCE {
                return Arc::new(Program::unrunnable(format!("it is longer than {LONGEST_SOURCE} bytes")));
            }
            let parsed = || PARSED.lock().unwrap_or_else(PoisonError::into_inner);
            if let Some(program) = parsed().get(&self.text) {
                return Arc::clone(program);
            }
            let program = Arc::new(Program::parse_with_enough_stack(&self.text));
            let mut parsed = parsed();
            if parsed.len() >= MOST_REMEMBERED {
                parsed.clear();
            }
            parsed.insert(self.text.clone(), Arc::clone(&program));
            program
        })
    }
}

impl Program {
    fn unrunnable(reason: String) -> Self {
        Self { expr: Err(reason), uses_old_self: false }
    }

    fn parse_with_enough_stack(text: &str) -> Self {
        if text.len() <= LONGEST_ON_OWN_STACK {
            return Self::parse(text);
        }
        let builder = thread::Builder::new().stack_size(text.len() * STACK_PER_BYTE);
        let parsed = thread::scope(|scope| builder.spawn_scoped(scope, || Self::parse(text)).ok()?.join().ok());
        parsed.unwrap_or_else(|| Self::unrunnable("no thread could parse it".to_owned()))
    }

    fn parse(text: &str) -> Self {
        let parser = PrattParser::new().enable_optional_syntax(true).max_recursion_depth(MOST_NESTED_BRACKETS);
        match parser.parse(text) {
            Ok(tree) => Self { expr: lower(&tree), uses_old_self: tree.references().has_variable("oldSelf") },
            Err(errors) => {
                let first = errors.errors.first().map_or("", |error| error.msg.trim_start_matches("Syntax error: "));
                Self::unrunnable(format!("it does not parse: {first}"))
            }
        }
    }
}
