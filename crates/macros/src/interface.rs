//! The functions that the user's struct gets, and the schema that is embedded behind them.

use plumbline::generated::{Settings, VERSION};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Data, DeriveInput, Error, Result};

use crate::schema::Schema;
use crate::{code, share};

/// The struct that the attribute is on.
pub(crate) struct Target(DeriveInput);

impl Target {
    pub(crate) fn parse(item: TokenStream) -> Result<Self> {
        match syn::parse2::<DeriveInput>(item.clone()) {
            Ok(input) if matches!(input.data, Data::Struct(_)) && input.generics.params.is_empty() => Ok(Self(input)),
            _ => Err(Error::new_spanned(item, "expected a struct with no generics, such as `struct Order;`")),
        }
    }

    pub(crate) fn with_validator(&self, schema: &Schema) -> TokenStream {
        let (tests, root) = share::identical_tests(&schema.outline);
        let (requirements, source, functions) = (requirements(schema), source(schema), code::functions(&tests, root));
        let [test_count, check_count] = schema.outline.size();
        self.implement(&quote! {
            #requirements
            pub(super) static SCHEMA: Embedded = Embedded::new(
                || #source.compile().expect("the schema compiled when the program was built"),
                [#test_count, #check_count],
            );
            #functions
        })
    }

    /// The functions are still there, so that their callers add no errors to this one.
    pub(crate) fn with_error(&self, error: &Error) -> TokenStream {
        let error = error.to_compile_error();
        let stand_in = self.implement(&quote! {
            pub(super) static SCHEMA: Embedded = Embedded::new(|| ::core::unreachable!(), [0, 0]);
            pub(super) fn root<J: Json>(_: &mut Run<'_>, _: J) -> bool {
                false
            }
        });
        quote!(#error #stand_in)
    }

    /// `items` defines `SCHEMA` and `root`. Each function is inline or generic, so only those that are called are built.
    fn implement(&self, items: &TokenStream) -> TokenStream {
        let DeriveInput { ident: name, vis, .. } = &self.0;
        let value = quote!(&::plumbline::generated::Value);
        let text = quote!(impl ::core::convert::AsRef<[::core::primitive::u8]>);
        let result = quote!(::core::result::Result<(), ::plumbline::ValidationError>);
        let code = quote!(|run, value| __plumbline::root(run, value));
        quote! {
            const _: () = {
                mod __plumbline {
                    use ::plumbline::generated::*;
                    #items
                }

                impl #name {
                    /// Whether a value is valid. It is `false` also when a limit leaves no verdict.
                    #[inline]
                    #[must_use]
                    #vis fn is_valid(value: #value) -> bool {
                        __plumbline::SCHEMA.is_valid(value, #code)
                    }

                    /// Whether JSON text is valid. It is `false` also when the text is malformed, or a limit leaves
                    /// no verdict.
                    #[must_use]
                    #vis fn is_valid_json(text: #text) -> bool {
                        __plumbline::SCHEMA.is_valid_json(text.as_ref(), #code)
                    }

                    /// Validates a value.
                    ///
                    /// # Errors
                    ///
                    /// The value is invalid, or a limit leaves no verdict.
                    #[inline]
                    #vis fn validate(value: #value) -> #result {
                        __plumbline::SCHEMA.validate(value, #code)
                    }

                    /// Validates JSON text. Numbers are exact, and errors have lines and columns.
                    ///
                    /// # Errors
                    ///
                    /// The text is invalid or malformed, or a limit leaves no verdict.
                    #vis fn validate_json(text: #text) -> #result {
                        __plumbline::SCHEMA.validate_json(text.as_ref(), #code)
                    }

                    /// The ordinary validator of the same schema. It is compiled at first use.
                    #[inline]
                    #[must_use]
                    #vis fn validator() -> &'static ::plumbline::Validator {
                        __plumbline::SCHEMA.validator()
                    }
                }
            };
        }
    }
}

/// Assertions that the user's `plumbline` will compile the schema as ours did.
fn requirements(schema: &Schema) -> TokenStream {
    let version = Literal::byte_string(VERSION);
    let drafts = schema.drafts().into_iter().map(|draft| {
        let number = draft.name().split('-').next().unwrap_or_default();
        let feature = format_ident!("DRAFT{number}");
        let message = format!(
            "the schema is of draft {draft}: turn on the feature `draft{number}` of `plumbline`, \
             or name another draft with `$schema` or `draft = \"…\"`"
        );
        quote!(::core::assert!(features::#feature, #message);)
    });
    quote! {
        const _: () = {
            ::core::assert!(::core::matches!(VERSION, #version), "`plumbline` and `plumbline-macros` differ in version");
            #(#drafts)*
        };
    }
}

/// `include_bytes!` also tells Cargo to watch each file.
fn source(schema: &Schema) -> TokenStream {
    let Settings { draft, formats, content } = schema.settings;
    let (draft, formats, content) = (optional(draft), optional(formats), optional(content));
    let uris = schema.files.iter().map(|file| &file.uri);
    let paths = schema.files.iter().map(|file| file.path.to_string_lossy());
    quote! {
        Source {
            settings: Settings { draft: #draft, formats: #formats, content: #content },
            documents: &[#((#uris, ::core::include_bytes!(#paths))),*],
        }
    }
}

fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(None), |value| quote!(Some(#value)))
}
