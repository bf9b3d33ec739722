//! From tests to Rust. A small test is an expression where it is used, and any other is a function.
//!
//! All the code has `run` and `value` in scope. A function that loops or calls others starts with `run.enter`, which
//! counts steps and watches the stack.

mod containers;
mod strings;

use std::collections::HashSet;

use plumbline::generated::{Measure, Test, TestId};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// The most tests in one expression.
const LARGEST_EXPRESSION: usize = 6;

/// The function `root`, and all that it calls.
pub(crate) fn functions(tests: &[Test], root: TestId) -> TokenStream {
    let mut writer = Writer { tests, called: HashSet::new(), pending: Vec::new() };
    let verdict = writer.expression(root);
    let mut functions = quote! {
        #[inline]
        pub(super) fn root<J: Json>(run: &mut Run<'_>, value: J) -> bool {
            #verdict
        }
    };
    while let Some(id) = writer.pending.pop() {
        let (name, body) = (function_name(id), writer.body(id));
        functions.extend(quote! {
            fn #name<J: Json>(run: &mut Run<'_>, value: J) -> bool {
                #body
            }
        });
    }
    functions
}

fn function_name(id: TestId) -> Ident {
    format_ident!("test{}", id.0)
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// A statement that fails the function unless a condition holds.
fn require(condition: TokenStream) -> TokenStream {
    quote!(if !(#condition) { return false; })
}

struct Writer<'t> {
    tests: &'t [Test],
    called: HashSet<TestId>,
    /// The functions that are called, and not yet written.
    pending: Vec<TestId>,
}

impl Writer<'_> {
    /// The verdict of a test on `value`. It can be an operand of `&&` and `||` as it is.
    fn expression(&mut self, id: TestId) -> TokenStream {
        let is_small = self.fits(id, &mut { LARGEST_EXPRESSION });
        is_small.then(|| self.in_line(id)).flatten().unwrap_or_else(|| {
            if self.called.insert(id) {
                self.pending.push(id);
            }
            let name = function_name(id);
            quote!(#name(run, value))
        })
    }

    fn expressions(&mut self, ids: &[TestId]) -> Vec<TokenStream> {
        ids.iter().map(|&id| self.expression(id)).collect()
    }

    /// Whether there is room for a test, and for all that it combines.
    fn fits(&self, id: TestId, room: &mut usize) -> bool {
        let Some(rest) = room.checked_sub(1) else { return false };
        *room = rest;
        match &self.tests[id.0] {
            Test::ByShape(plans) => plans.iter().all(|&(_, plan)| self.fits(plan, room)),
            Test::All(parts) | Test::Any(parts) => parts.iter().all(|&part| self.fits(part, room)),
            Test::If { condition, then, otherwise } => {
                [condition, then, otherwise].into_iter().all(|&part| self.fits(part, room))
            }
            _ => true,
        }
    }

    /// A test as one expression, if it is of a kind that can be.
    fn in_line(&mut self, id: TestId) -> Option<TokenStream> {
        Some(match &self.tests[id.0] {
            Test::Always(verdict) => quote!(#verdict),
            Test::ByShape(plans) => self.by_shape(plans),
            Test::All(parts) => {
                let parts = self.expressions(parts);
                quote!((true #(&& #parts)*))
            }
            Test::Any(branches) => {
                let branches = self.expressions(branches);
                quote!((false #(|| #branches)*))
            }
            Test::If { condition, then, otherwise } => {
                let [condition, then, otherwise] = [condition, then, otherwise].map(|&part| self.expression(part));
                quote!((if #condition { #then } else { #otherwise }))
            }
            Test::Delegated(check) => quote!(value.passes(run, #check)),
            &Test::Within { measure, least, most } => within(measure, least, most),
            Test::Boolean(expected) => quote!((value.boolean() == Some(#expected))),
            Test::Has(name) => quote!(run.member(value, #name).is_some()),
            _ => return None,
        })
    }

    fn by_shape(&mut self, plans: &[(u8, TestId)]) -> TokenStream {
        let cases = plans.iter().map(|&(shapes, plan)| match plan {
            TestId::PASS => quote!(value.is::<#shapes>()),
            _ => {
                let plan = self.expression(plan);
                quote!(value.is::<#shapes>() && #plan)
            }
        });
        quote!((#(#cases)||*))
    }

    fn body(&mut self, id: TestId) -> TokenStream {
        let enter = |parts: usize| require(quote!(run.enter(#parts)));
        match &self.tests[id.0] {
            // Statements, since a long chain of `&&` or `||` is a deep tree for the compiler.
            Test::All(parts) => {
                let (enter, parts) = (enter(parts.len()), self.expressions(parts).into_iter().map(require));
                quote!(#enter #(#parts)* true)
            }
            Test::Any(branches) => {
                let (enter, branches) = (enter(branches.len()), self.expressions(branches));
                quote!(#enter #(if #branches { return true; })* false)
            }
            Test::One(branches) => {
                let (enter, branches) = (enter(branches.len()), self.expressions(branches));
                quote! {
                    #enter
                    let mut found = false;
                    #(if #branches { if found { return false; } found = true; })*
                    found
                }
            }
            Test::Among(strings) => {
                let case = strings::case_of(strings.iter().map(|string| (string.as_str(), 0)), 1);
                quote!(let text = value.bytes(); 0 == #case)
            }
            Test::Items { prefix, rest } => self.items(prefix, *rest),
            &Test::Contains { item, least, most } => self.contains(item, least, most),
            Test::Members { named, patterns, additional } => self.members(named, patterns, *additional),
            Test::Keys(key) => self.keys(*key),
            Test::Select { name, tags, cases, other, absent } => self.select(name, tags, cases, *other, *absent),
            _ => {
                let (enter, verdict) = (enter(0), self.in_line(id));
                quote!(#enter #verdict)
            }
        }
    }
}

fn within(measure: Measure, least: i64, most: i64) -> TokenStream {
    let [least, most] = [least, most].map(Literal::i64_unsuffixed);
    let (measured, range) = match measure {
        Measure::Children => (quote!(value.children() as i64), quote!(#least..=#most)),
        Measure::Bytes => (quote!(value.bytes().len() as i64), quote!(#least..=#most)),
        Measure::Integer => (quote!(value.integer()), quote!(Some(#least..=#most))),
    };
    quote!((match #measured { #range => true, _ => false }))
}
