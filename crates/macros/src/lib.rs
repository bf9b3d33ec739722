//! JSON Schema validators that are generated when your crate is built. See [`macro@validator`].
//!
//! The generated code needs the `plumbline` crate, of the same version as this one.

mod arguments;
mod code;
mod files;
mod interface;
mod schema;
mod share;

use proc_macro::TokenStream;
use quote::quote;

use self::arguments::Arguments;
use self::schema::Schema;

/// Makes a struct the validator of a schema.
///
/// ```
/// use serde_json::json;
///
/// #[plumbline_macros::validator(path = "tests/schemas/order.json")]
/// struct Order;
///
/// assert!(Order::is_valid(&json!({"item": "tea", "quantity": 2})));
/// assert!(Order::is_valid_json(br#"{"item": "tea", "quantity": 2}"#));
///
/// let error = Order::validate(&json!({"item": "tea", "quantity": 0})).unwrap_err();
/// assert_eq!(error.to_string(), "at /quantity: expected at least 1, found 0");
/// ```
///
/// The struct gets `is_valid`, `is_valid_json`, `validate` and `validate_json`, with the results of those of
/// [`plumbline::Validator`]. `Order::validator()` gives that ordinary validator, for everything else.
///
/// | Argument | Meaning |
/// |---|---|
/// | `path = "FILE"` | The schema, in JSON. A relative path starts from the folder of your `Cargo.toml` |
/// | `draft = "7"` | The draft of a schema with no `$schema`: `"4"`, `"6"`, `"7"`, `"2019-09"` or `"2020-12"` |
/// | `formats = true` | Whether `format` is tested. By default the draft decides |
/// | `content = true` | Whether `contentEncoding` and its like are tested. By default the draft decides |
/// | `map("URL" = "PATH", …)` | Read the URLs that start like this from a folder, or one URL from a file |
///
/// A mistake in the schema is a compile error that gives its file, line and column. The schema and the files that
/// it refers to are embedded in the program, and a change to any of them rebuilds your crate. Nothing is downloaded.
#[proc_macro_attribute]
pub fn validator(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let item = proc_macro2::TokenStream::from(item);
    let additions = match interface::Target::parse(item.clone()) {
        Ok(target) => match Arguments::parse(arguments.into()).and_then(|arguments| Schema::load(&arguments)) {
            Ok(schema) => target.with_validator(&schema),
            Err(error) => target.with_error(&error),
        },
        Err(error) => error.into_compile_error(),
    };
    quote!(#item #additions).into()
}
