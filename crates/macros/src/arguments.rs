//! The attribute's arguments.

use plumbline::Draft;
use plumbline::generated::Settings;
use proc_macro2::{Span, TokenStream};
use syn::meta::ParseNestedMeta;
use syn::parse::{ParseStream, Parser};
use syn::{Error, LitBool, LitStr, Result, Token};

pub(crate) struct Arguments {
    pub(crate) path: LitStr,
    pub(crate) settings: Settings<'static>,
    /// The start of some URLs, and the path that stands for it.
    pub(crate) map: Vec<(String, String)>,
}

impl Arguments {
    pub(crate) fn parse(tokens: TokenStream) -> Result<Self> {
        let (mut path, mut settings, mut map) = (None, Settings::default(), Vec::new());
        let argument = |meta: ParseNestedMeta<'_>| match meta.path.require_ident()?.to_string().as_str() {
            "path" => set(&meta, &mut path, meta.value()?.parse()?),
            "draft" => set(&meta, &mut settings.draft, draft(meta.value()?)?.name()),
            "formats" => set(&meta, &mut settings.formats, meta.value()?.parse::<LitBool>()?.value),
            "content" => set(&meta, &mut settings.content, meta.value()?.parse::<LitBool>()?.value),
            "map" => {
                let entries;
                syn::parenthesized!(entries in meta.input);
                map.extend(entries.parse_terminated(mapping, Token![,])?);
                Ok(())
            }
            _ => Err(meta.error("unknown argument: expected `path`, `draft`, `formats`, `content` or `map`")),
        };
        syn::meta::parser(argument).parse2(tokens)?;
        let path =
            path.ok_or_else(|| Error::new(Span::call_site(), "expected the schema's file, as `path = \"…\"`"))?;
        Ok(Self { path, settings, map })
    }
}

fn set<T>(meta: &ParseNestedMeta<'_>, slot: &mut Option<T>, value: T) -> Result<()> {
    slot.replace(value).map_or(Ok(()), |_| Err(meta.error("this argument is given twice")))
}

fn draft(input: ParseStream<'_>) -> Result<Draft> {
    let name: LitStr = input.parse()?;
    name.value().parse().map_err(|drafts| Error::new(name.span(), format!("unknown draft: {drafts}")))
}

fn mapping(input: ParseStream<'_>) -> Result<(String, String)> {
    let (url, _, path): (LitStr, Token![=], LitStr) = (input.parse()?, input.parse()?, input.parse()?);
    let absolute = plumbline::uri::absolute(&url.value()).filter(|_| url.value().contains(':'));
    Ok((absolute.ok_or_else(|| Error::new(url.span(), "expected a URL, or the start of one"))?, path.value()))
}
