//! The bodies of the functions that read an array or an object.

use plumbline::generated::{Member, Tags, TestId};
use plumbline::json::Shape;
use proc_macro2::TokenStream;
use quote::quote;

use super::{Writer, number, require, strings};

impl Writer<'_> {
    pub(super) fn items(&mut self, prefix: &[TestId], rest: TestId) -> TokenStream {
        let start = start_pass(quote!(items));
        let prefix = self.expressions(prefix).into_iter().map(require);
        let rest = (rest != TestId::PASS).then(|| {
            let item = require(self.expression(rest));
            quote!(while let Some(value) = children.next() { #item })
        });
        quote! {
            #start
            #(let Some(value) = children.next() else { return true }; #prefix)*
            #rest
            true
        }
    }

    pub(super) fn contains(&mut self, item: TestId, least: u64, most: Option<u64>) -> TokenStream {
        let (start, item) = (start_pass(quote!(items)), self.expression(item));
        let settle = match most {
            Some(most) => quote!(if found > #most { return false; }),
            None => quote!(if found >= #least { return true; }),
        };
        quote! {
            #start
            let mut found = 0_u64;
            while let Some(value) = children.next() {
                if #item {
                    found += 1;
                    #settle
                }
            }
            found >= #least
        }
    }

    pub(super) fn keys(&mut self, key: TestId) -> TokenStream {
        let (start, key) = (start_pass(quote!(members)), require(self.expression(key)));
        quote!(#start while let Some((value, _)) = children.next() { #key } true)
    }

    /// One pass finds each member's case, which names that ask the same of their values share. Keys are unique, so
    /// counting the required ones finds a missing one.
    pub(super) fn members(
        &mut self,
        named: &[(String, Member)],
        patterns: &[(TestId, TestId)],
        additional: TestId,
    ) -> TokenStream {
        let (cases, members) = distinct(named.iter().map(|(_, member)| *member));
        let case = strings::case_of(named.iter().map(|(name, _)| name.as_str()).zip(cases), members.len());
        let (start, unnamed) = (start_pass(quote!(members)), self.unnamed_member(patterns, additional));
        // Once every name is found in an open object, its other members do not matter.
        let is_open = patterns.is_empty() && additional == TestId::PASS;
        let (see, stop) = is_open
            .then(|| {
                (
                    quote!(unseen -= 1;),
                    quote!(if unseen == 0 {
                        break;
                    }),
                )
            })
            .unzip();
        let arms = members.iter().enumerate().map(|(case, member)| {
            let (case, value) = (number(case), require(self.expression(member.value)));
            let count = member.is_required.then(|| quote!(missing -= 1;));
            quote!(#case => { #value #count #see })
        });
        let (names, required) = (named.len(), named.iter().filter(|(_, member)| member.is_required).count());
        // Fetching the first member apart lets the compiler drop the iterator's set-up from the loop.
        quote! {
            #start
            let (mut missing, mut unseen) = (#required, #names);
            let mut next = children.next();
            while let Some((key, value)) = next {
                let text = key.bytes();
                match #case {
                    #(#arms)*
                    _ => { #unnamed }
                }
                #stop
                next = children.next();
            }
            missing == 0
        }
    }

    fn unnamed_member(&mut self, patterns: &[(TestId, TestId)], additional: TestId) -> TokenStream {
        let additional = require(self.expression(additional));
        if patterns.is_empty() {
            return additional;
        }
        let patterns = patterns.iter().map(|&(key, value)| {
            let (key, value) = (self.expression(key), require(self.expression(value)));
            quote!(if { let value = key; #key } { #value is_additional = false; })
        });
        quote!(let mut is_additional = true; #(#patterns)* if is_additional { #additional })
    }

    pub(super) fn select(
        &mut self,
        name: &str,
        tags: &Tags,
        cases: &[TestId],
        other: TestId,
        absent: TestId,
    ) -> TokenStream {
        let (cases, tests) = distinct(cases.iter().copied());
        let unknown = number(tests.len());
        let case = match tags {
            Tags::Strings(tags) => {
                let case = strings::case_of(tags.iter().map(String::as_str).zip(cases), tests.len());
                let string = Shape::String as u8;
                quote!(if tag.is::<#string>() { let text = tag.bytes(); #case } else { #unknown })
            }
            Tags::Delegated(table) => {
                let (positions, cases) = ((0..cases.len()).map(number), cases.into_iter().map(number));
                quote!(match tag.case(run, #table) { #(Some(#positions) => #cases,)* _ => #unknown })
            }
        };
        let (numbers, tests) = ((0..tests.len()).map(number), self.expressions(&tests));
        let (other, absent) = (self.expression(other), self.expression(absent));
        let enter = require(quote!(run.enter(value.children() / 4)));
        quote! {
            #enter
            let Some(tag) = value.member(#name) else { return #absent };
            match #case { #(#numbers => #tests,)* _ => #other }
        }
    }
}

/// Statements that make `children` the value's items or members, and pay for a pass over them.
fn start_pass(accessor: TokenStream) -> TokenStream {
    let enter = require(quote!(run.enter(children.len())));
    quote!(let Some(mut children) = value.#accessor() else { return true }; #enter)
}

/// The position of each value among the distinct ones, and those.
fn distinct<T: PartialEq>(values: impl Iterator<Item = T>) -> (Vec<usize>, Vec<T>) {
    let mut distinct = Vec::new();
    let position = |value| {
        distinct.iter().position(|known| *known == value).unwrap_or_else(|| {
            distinct.push(value);
            distinct.len() - 1
        })
    };
    (values.map(position).collect(), distinct)
}
