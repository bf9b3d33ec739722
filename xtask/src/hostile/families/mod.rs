//! The families of hostile input. They are built as text, since many are too deep for a `Value`.

mod applicators;
mod collections;
mod reading;
mod scalars;

use std::fmt::Display;

use super::case::{Case, Family};

pub(super) fn all() -> impl Iterator<Item = &'static Family> {
    [reading::FAMILIES, scalars::FAMILIES, applicators::FAMILIES, collections::FAMILIES].into_iter().flatten()
}

const fn family(name: &'static str, size: usize, make: fn(usize) -> Case) -> Family {
    Family { name, size, make }
}

fn nest(levels: usize, open: &str, core: &str, close: &str) -> String {
    [&open.repeat(levels), core, &close.repeat(levels)].concat()
}

fn join<T: Display>(len: usize, separator: &str, part: impl Fn(usize) -> T) -> String {
    (0..len).map(|index| part(index).to_string()).collect::<Vec<_>>().join(separator)
}

fn array<T: Display>(len: usize, item: impl Fn(usize) -> T) -> String {
    format!("[{}]", join(len, ",", item))
}

fn object<T: Display>(len: usize, key: impl Fn(usize) -> String, value: impl Fn(usize) -> T) -> String {
    format!("{{{}}}", join(len, ",", |index| format!(r#""{}":{}"#, key(index), value(index))))
}

fn quoted(text: impl Display) -> String {
    format!("\"{text}\"")
}

/// An object with one member, whose value is given as JSON.
fn with(keyword: &str, value: impl Display) -> String {
    format!(r#"{{"{keyword}":{value}}}"#)
}

/// Fills the `@` of a template, which spares doubling its braces.
fn fill(template: &str, text: impl Display) -> String {
    template.replace('@', &text.to_string())
}

fn key(index: usize) -> String {
    format!("key{index:07}")
}
