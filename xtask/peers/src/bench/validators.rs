//! Each contender's validator for a set, under the same settings.

use std::error::Error;

use anyhow::{Result, anyhow};
use jsonschema::json::JsonText;
use serde_json::Value;

use super::corpus::{Set, Store};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Formats {
    Off,
    Asserted,
}

pub(super) fn ours(set: &Set, formats: Formats) -> Result<plumbline::Validator> {
    let store = set.store.clone();
    let options = plumbline::options().retriever(move |url: &str| Ok(store.get(url)?));
    Ok(options.assert_formats(formats == Formats::Asserted).max_errors(usize::MAX).compile(&set.schema)?)
}

pub(super) fn jsonschema(set: &Set) -> Result<jsonschema::Validator> {
    let options = jsonschema::options().with_retriever(set.store.clone()).should_validate_formats(false);
    options.build(&set.schema).map_err(|error| anyhow!("{error}"))
}

pub(super) fn jsonschema_on_text(set: &Set, formats: Formats) -> Result<impl Fn(&String) -> bool + use<>> {
    let options = jsonschema::options_for::<JsonText>().with_retriever(set.store.clone());
    let options = options.should_validate_formats(formats == Formats::Asserted);
    let validator = options.build(&set.schema).map_err(|error| anyhow!("{error}"))?;
    Ok(move |text: &String| JsonText::parse(text.as_bytes()).is_ok_and(|document| validator.is_valid(document.root())))
}

/// Before 2019-09 boon has no switch for formats, so each is replaced by one that accepts everything.
/// It does not let `regex` be replaced.
pub(super) fn boon(set: &Set) -> Option<crate::Boon> {
    const FORMATS: &str = "ipv4 ipv6 hostname idn-hostname email idn-email date time date-time duration period \
        json-pointer relative-json-pointer uuid uri iri uri-reference iri-reference uri-template";
    let mut compiler = boon::Compiler::new();
    FORMATS.split(' ').for_each(|name| compiler.register_format(boon::Format { name, func: |_| Ok(()) }));
    compiler.use_loader(Box::new(set.store.clone()));
    crate::Boon::compile(compiler, &set.schema)
}

impl jsonschema::Retrieve for Store {
    fn retrieve(&self, uri: &jsonschema::Uri<String>) -> Result<Value, Box<dyn Error + Send + Sync>> {
        Ok(self.get(uri.as_str())?)
    }
}

impl boon::UrlLoader for Store {
    fn load(&self, url: &str) -> Result<Value, Box<dyn Error>> {
        Ok(self.get(url)?)
    }
}
