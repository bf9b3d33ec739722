//! Tells strings apart by their length, and then by their words.

use std::collections::BTreeMap;

use plumbline::generated::{word, word_count};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::number;

/// An expression for the case of the bytes `text`. Of two cases for one string, the first counts.
pub(super) fn case_of<'a>(cases: impl IntoIterator<Item = (&'a str, usize)>, otherwise: usize) -> TokenStream {
    let mut by_length = BTreeMap::<usize, BTreeMap<&str, usize>>::new();
    for (string, case) in cases {
        by_length.entry(string.len()).or_default().entry(string).or_insert(case);
    }
    let otherwise = number(otherwise);
    let of_length = by_length.into_iter().map(|(len, cases)| {
        let arms = cases.into_iter().map(|(string, case)| {
            let words = (0..word_count(len)).map(|position| Literal::u64_unsuffixed(word(string.as_bytes(), position)));
            let case = number(case);
            quote!([#(#words),*] => #case,)
        });
        let (len, count) = (number(len), number(word_count(len)));
        quote!(#len => match words::<#len, #count>(text) { #(#arms)* _ => #otherwise },)
    });
    quote!(match text.len() { #(#of_length)* _ => #otherwise })
}
