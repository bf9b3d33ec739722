//! Strings and numbers for the generator.

use super::generator::Generator;
use crate::tree::{Id, Tree};

const LONGEST_STRING: u64 = 5000;

/// A value as JSON text. With `respells`, its whole numbers are written as integers.
pub(super) fn spell(tree: &Tree, value: Id, respells: bool) -> String {
    tree.to_json_with(value, |id| respells.then(|| tree.respelt_as_integer(id)).flatten())
}

impl Generator<'_> {
    pub(super) fn string(&mut self, facets: &[Id]) -> String {
        let patterns = self.all(facets, &["pattern"]);
        let pattern = self.pick(&patterns).and_then(|pattern| self.tree.as_str(pattern)).filter(|_| !self.errs());
        let matching = pattern.and_then(|pattern| self.patterns.sample(pattern, &mut self.random));
        let length = self.near_count(facets, &["minLength", "maxLength"]).filter(|_| matching.is_none() || self.errs());
        let text = matching.or_else(|| self.pick(&["", "a", "b", "Z9", "two words", "é\n💧"]).map(str::to_owned));
        let text = text.unwrap_or_default();
        match length {
            Some(length) => {
                text.chars().chain(std::iter::repeat('x')).take(length.min(LONGEST_STRING) as usize).collect()
            }
            None => text,
        }
    }

    pub(super) fn number(&mut self, facets: &[Id], may_have_fraction: bool) -> String {
        let marks = self.all(facets, &["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"]);
        let mark = self.pick(&marks).map(|mark| spell(self.tree, mark, self.respells));
        let (exact, near) = match mark.and_then(|text| Some((text.parse::<f64>().ok()?, text))) {
            Some((near, exact)) => (exact, near),
            None => ("0".to_owned(), 0.0),
        };
        let fraction = if may_have_fraction { 0.5 } else { 2.0 };
        let moved = match self.random.usize(..8) {
            0 => near + 1.0,
            1 => near - 1.0,
            2 => near + fraction,
            3 => near - fraction,
            4 => near * 3.0,
            5 => f64::from(self.random.i8(..)),
            _ => return exact,
        };
        // A float prints with no exponent, and with no fraction if it is whole.
        if moved.is_finite() { moved.to_string() } else { exact }
    }
}
