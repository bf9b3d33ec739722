use std::borrow::Cow;
use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::key_table::KeyTable;
use crate::keyword::{Facts, Keyword, Role};
use crate::program::Program;
use crate::schema_error::SchemaError;
use crate::strings::{Encoding, Format, MediaType, StringChecks};
use crate::uri;

/// A named set of keywords, which a meta-schema's `$vocabulary` can ask for.
#[derive(Clone)]
pub struct Vocabulary {
    uri: Arc<str>,
    keywords: Vec<(Arc<str>, Arc<dyn Keyword>)>,
}

impl Vocabulary {
    /// A vocabulary with no keywords yet.
    pub fn new(uri: &str) -> Self {
        Self { uri: uri.into(), keywords: Vec::new() }
    }

    /// Adds a keyword.
    #[must_use]
    pub fn keyword(mut self, name: &str, keyword: impl Keyword) -> Self {
        self.keywords.push((name.into(), Arc::new(keyword)));
        self
    }

    /// Adds a table of keywords.
    #[must_use]
    pub fn keywords(self, table: &[(&str, &'static dyn Keyword)]) -> Self {
        table.iter().fold(self, |vocabulary, &(name, keyword)| vocabulary.keyword(name, keyword))
    }

    pub(crate) fn uri(&self) -> &str {
        &self.uri
    }

    pub(crate) fn get(&self, name: &str) -> Option<&Arc<dyn Keyword>> {
        self.keywords.iter().rfind(|(known, _)| **known == *name).map(|(_, keyword)| keyword)
    }
}

/// What a `$schema` names: a draft, or a variation on one. It is cheap to clone.
///
/// Two dialects are equal if their URIs are.
#[derive(Clone)]
pub struct Dialect(Arc<Built>);

struct Built {
    parts: DialectBuilder,
    keywords: KeyTable<(Role, Arc<dyn Keyword>)>,
    exclusive_reference: Option<Arc<str>>,
    meta_program: OnceLock<Result<Arc<Program>, SchemaError>>,
}

/// Makes a [`Dialect`]. Start one with [`Dialect::builder`] or [`Dialect::extend`].
#[derive(Clone)]
#[must_use]
pub struct DialectBuilder {
    uri: Arc<str>,
    name: Arc<str>,
    base: Option<Dialect>,
    vocabularies: Vec<Vocabulary>,
    optional_vocabularies: Vec<Vocabulary>,
    strings: StringChecks,
    asserts_formats: bool,
    asserts_content: bool,
    documents: Vec<(Arc<str>, Cow<'static, str>)>,
    /// The meta-schema that schemas are checked against.
    checked_by: Option<Arc<str>>,
    advice: &'static [(&'static str, &'static str)],
}

impl Dialect {
    /// Starts a dialect with no keywords, for schemas whose `$schema` is `uri`.
    pub fn builder(uri: &str) -> DialectBuilder {
        DialectBuilder {
            uri: uri.into(),
            name: uri.into(),
            base: None,
            vocabularies: Vec::new(),
            optional_vocabularies: Vec::new(),
            strings: StringChecks::default(),
            asserts_formats: false,
            asserts_content: false,
            documents: Vec::new(),
            checked_by: None,
            advice: &[],
        }
    }

    /// Starts a dialect that has all that this one has, for schemas whose `$schema` is `uri`.
    pub fn extend(&self, uri: &str) -> DialectBuilder {
        DialectBuilder { uri: uri.into(), base: Some(self.clone()), ..self.0.parts.clone() }
    }

    /// The `$schema` that names this dialect.
    pub fn uri(&self) -> &str {
        &self.0.parts.uri
    }

    /// The name of the draft that this dialect is or extends, such as `7` or `2020-12`.
    pub fn name(&self) -> &str {
        &self.0.parts.name
    }

    /// The dialect that this one [extends](Self::extend), or that its meta-schema is written in.
    pub fn base(&self) -> Option<&Self> {
        self.0.parts.base.as_ref()
    }

    /// The dialect's keywords, each with its role.
    pub fn keywords(&self) -> impl Iterator<Item = (&str, Role)> {
        self.0.keywords.iter().map(|(name, (role, _))| (name, *role))
    }

    /// The role of a keyword, or `None` if the dialect has no such keyword.
    #[inline]
    pub fn role_of(&self, keyword: &str) -> Option<Role> {
        self.0.keywords.get(keyword.as_bytes()).map(|(role, _)| *role)
    }

    /// The facts of a keyword, or `None` if the dialect has no such keyword.
    pub fn facts_of(&self, keyword: &str) -> Option<Facts> {
        self.keyword(keyword).map(|keyword| keyword.facts())
    }

    /// The names of the dialect's formats.
    pub fn formats(&self) -> impl Iterator<Item = &str> {
        self.strings().formats.iter().map(|format| &*format.name)
    }

    #[inline]
    pub(crate) fn keyword(&self, name: &str) -> Option<&Arc<dyn Keyword>> {
        self.0.keywords.get(name.as_bytes()).map(|(_, keyword)| keyword)
    }

    pub(crate) fn exclusive_reference(&self) -> Option<&str> {
        self.0.exclusive_reference.as_deref()
    }

    pub(crate) fn strings(&self) -> &StringChecks {
        &self.0.parts.strings
    }

    pub(crate) fn asserts_formats(&self) -> bool {
        self.0.parts.asserts_formats
    }

    pub(crate) fn asserts_content(&self) -> bool {
        self.0.parts.asserts_content
    }

    /// The vocabularies in force and those on offer, in the order that they override each other.
    pub(crate) fn known_vocabularies(&self) -> impl Iterator<Item = &Vocabulary> {
        self.0.parts.vocabularies.iter().chain(&self.0.parts.optional_vocabularies)
    }

    pub(crate) fn document(&self, uri: &str) -> Option<&str> {
        let found = self.0.parts.documents.iter().rfind(|(known, _)| uri::same_but_for_spelling(known, uri));
        found.map(|(_, text)| &**text)
    }

    pub(crate) fn checked_by(&self) -> Option<&str> {
        self.0.parts.checked_by.as_deref()
    }

    pub(crate) fn advice_on(&self, uri: &str) -> Option<&'static str> {
        self.0.parts.advice.iter().find(|(known, _)| uri::same_but_for_spelling(known, uri)).map(|(_, advice)| *advice)
    }

    pub(crate) fn meta_program(&self) -> &OnceLock<Result<Arc<Program>, SchemaError>> {
        &self.0.meta_program
    }

    /// The dialect that a custom meta-schema makes of this one. With `wanted`, its keywords are
    /// those of the first vocabulary, which is the core, and of the ones wanted.
    pub(crate) fn customised(&self, meta_schema: &str, wanted: Option<Vec<Vocabulary>>) -> Self {
        let mut parts = self.extend(meta_schema);
        parts.checked_by = Some(meta_schema.into());
        if let Some(wanted) = wanted {
            let rest = parts.vocabularies.split_off(parts.vocabularies.len().min(1));
            parts.optional_vocabularies.splice(..0, rest);
            parts.vocabularies.extend(wanted);
        }
        parts.build()
    }
}

impl PartialEq for Dialect {
    fn eq(&self, other: &Self) -> bool {
        self.uri() == other.uri()
    }
}

impl Eq for Dialect {}

impl fmt::Debug for Dialect {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Dialect").field(&self.uri()).finish()
    }
}

impl DialectBuilder {
    /// Sets the [short name](Dialect::name).
    pub fn name(mut self, name: &str) -> Self {
        self.name = name.into();
        self
    }

    /// Adds keywords, which replace earlier ones of the same name. The first vocabulary is the
    /// core: it stays in force whatever a meta-schema's `$vocabulary` says.
    pub fn vocabulary(mut self, vocabulary: Vocabulary) -> Self {
        self.vocabularies.push(vocabulary);
        self
    }

    /// Offers keywords that are in force only where a meta-schema's `$vocabulary` asks for them.
    pub fn optional_vocabulary(mut self, vocabulary: Vocabulary) -> Self {
        self.optional_vocabularies.push(vocabulary);
        self
    }

    /// Adds formats.
    pub fn formats(mut self, formats: impl IntoIterator<Item = Format>) -> Self {
        self.strings.formats.extend(formats.into_iter().map(Arc::new));
        self
    }

    /// Adds content encodings.
    pub fn encodings(mut self, encodings: impl IntoIterator<Item = Encoding>) -> Self {
        self.strings.encodings.extend(encodings.into_iter().map(Arc::new));
        self
    }

    /// Adds media types.
    pub fn media_types(mut self, media_types: impl IntoIterator<Item = MediaType>) -> Self {
        self.strings.media_types.extend(media_types.into_iter().map(Arc::new));
        self
    }

    /// Sets whether `format` is asserted when the options do not say.
    pub fn assert_formats(mut self, assert: bool) -> Self {
        self.asserts_formats = assert;
        self
    }

    /// Sets whether the content keywords are asserted when the options do not say.
    pub fn assert_content(mut self, assert: bool) -> Self {
        self.asserts_content = assert;
        self
    }

    /// Adds a meta-schema, as JSON text, that references can name without a retriever. Schemas are
    /// checked against the one whose URI is the dialect's own.
    pub fn meta_schema(mut self, uri: &str, json: impl Into<Cow<'static, str>>) -> Self {
        if uri::same_but_for_spelling(uri, &self.uri) {
            self.checked_by = Some(uri.into());
        }
        self.documents.push((uri.into(), json.into()));
        self
    }

    /// Lists other dialects' URIs, each with what to tell a user who needs it and lacks it.
    #[doc(hidden)]
    pub fn advise_on(mut self, advice: &'static [(&'static str, &'static str)]) -> Self {
        self.advice = advice;
        self
    }

    /// Finishes the dialect.
    pub fn build(self) -> Dialect {
        let mut keywords = KeyTable::default();
        for (name, keyword) in self.vocabularies.iter().flat_map(|vocabulary| &vocabulary.keywords) {
            let meaning = (keyword.role(), Arc::clone(keyword));
            keywords.entry(name, || meaning.clone()).clone_from(&meaning);
        }
        let exclusive_reference =
            keywords.iter().find(|(_, (role, _))| *role == Role::ExclusiveReference).map(|(name, _)| name.into());
        Dialect(Arc::new(Built { parts: self, keywords, exclusive_reference, meta_program: OnceLock::new() }))
    }
}

impl fmt::Debug for Vocabulary {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Vocabulary").field("uri", &self.uri).finish_non_exhaustive()
    }
}

impl fmt::Debug for DialectBuilder {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("DialectBuilder").finish_non_exhaustive()
    }
}
