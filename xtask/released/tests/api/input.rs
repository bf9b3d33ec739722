//! `plumbline-input`.

use std::borrow::Cow;
use std::error::Error as StdError;
use std::fmt::{Debug, Display};
use std::fs::File;
use std::hash::Hash;
use std::io::{self, Read};
use std::path::Path;
use std::str::FromStr;

use plumbline_input::{Decoder, Encoding, Options, Part, Syntax, UnknownSyntax};
use plumbline_json::{Document, Position, ScanOptions, SyntaxError};

use super::macros::Auto;

functions! { plumbline_input {
    fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, SyntaxError>;
}}

traits!(Decoder<File>: Debug + Read + Auto);
methods! { impl<R: Read> Decoder<R> {
    fn new(reader: R) -> io::Result<Decoder<R>>;
    fn encoding(&self) -> Encoding;
}}

traits!(Encoding: Copy + Debug + Eq + Auto);
variants! { Encoding { Utf8, Utf16Le, Utf16Be, Utf32Le, Utf32Be } }
methods! { impl Encoding {
    fn explain(self, error: SyntaxError) -> SyntaxError;
}}

traits!(Options: Copy + Debug + Default + Eq + Auto);
fields! { Options { scan: ScanOptions, max_alias_values: u64, max_values: usize } }

traits!(Part<'a>: Clone + Debug + Auto);
covariant!(Part);
fields! { Part<'a> { origin: Position, text: &'a str, document: Result<Document<'a>, SyntaxError> } }
methods! { impl<'a> Part<'a> {
    fn schema(&self) -> Option<&str>;
    fn schema_comment(&self) -> Option<&str>;
}}

traits!(Syntax: Copy + Debug + Display + Eq + Hash + FromStr<Err = UnknownSyntax> + Auto);
variants! { Syntax { Json, JsonLines, Jsonc, Json5, Yaml, Toml } }
const _: &[Syntax] = Syntax::ALL;
methods! { impl Syntax {
    fn from_path(path: impl AsRef<Path>) -> Option<Syntax>;
    fn name(self) -> &'static str;
    fn parse(self, text: &str, options: Options) -> Result<Document<'_>, SyntaxError>;
    fn read(self, bytes: &[u8], options: Options) -> Result<Document<'static>, SyntaxError>;
    fn documents(self, text: &str, options: Options) -> impl Iterator<Item = Part<'_>> + Send + Sync;
}}

traits!(UnknownSyntax: Clone + StdError + Eq + Auto);

#[test]
fn syntax_names_stay() {
    for (syntax, name) in [
        (Syntax::Json, "json"),
        (Syntax::JsonLines, "jsonl"),
        (Syntax::Jsonc, "jsonc"),
        (Syntax::Json5, "json5"),
        (Syntax::Yaml, "yaml"),
        (Syntax::Toml, "toml"),
    ] {
        assert!(Syntax::ALL.contains(&syntax));
        assert_eq!((syntax.name(), syntax.to_string().as_str()), (name, name));
        assert_eq!(name.parse(), Ok(syntax));
    }
}
