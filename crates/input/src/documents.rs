use std::mem;
use std::ops::Range;

use plumbline_json::{Document, Locator, Position, SyntaxError};

use crate::markdown::FrontMatter;
use crate::source::Source;
use crate::{Hints, Options, Syntax, modeline, yaml};

/// One document of a text, or the error that stands in its place.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part<'a> {
    /// Where [`text`](Self::text) starts in the whole text.
    pub origin: Position,
    /// The lines that hold the document. They are its source, so a position found in the document,
    /// or in its error, is a position in the whole text only [within](Position::within) the origin.
    pub text: &'a str,
    /// The document, or why there is none.
    pub document: Result<Document<'a>, SyntaxError>,
    /// For front matter, YAML or TOML.
    syntax: Syntax,
    options: Options,
}

impl Part<'_> {
    /// The schema that the document names for itself, as it is written.
    ///
    /// That is its `$schema` key, or else a comment above its first value:
    /// `# yaml-language-server: $schema=…` or `# $schema: …` in YAML, `#:schema …` in TOML.
    ///
    /// ```
    /// use plumbline_input::{Options, Syntax};
    ///
    /// let mut parts = Syntax::Toml.documents("#:schema ./app.json\nport = 80", Options::default());
    /// assert_eq!(parts.next().unwrap().schema(), Some("./app.json"));
    /// ```
    pub fn schema(&self) -> Option<&str> {
        let key = self.document.as_ref().ok().and_then(|document| document.root().get("$schema")?.as_str());
        key.filter(|name| !name.is_empty()).or_else(|| self.schema_comment())
    }

    /// The schema that a comment names, whatever the `$schema` key says.
    pub fn schema_comment(&self) -> Option<&str> {
        modeline::schema(self.syntax, self.text).filter(|name| !modeline::is_none(self.syntax, name))
    }

    /// Whether a YAML document says that it has no schema: its comment names `none`, and it has no `$schema` key.
    ///
    /// ```
    /// use plumbline_input::{Options, Syntax};
    ///
    /// let text = "# yaml-language-server: $schema=none\nport: 80";
    /// let part = Syntax::Yaml.documents(text, Options::default()).next().unwrap();
    /// assert!(part.declines_schema() && part.schema().is_none());
    /// ```
    pub fn declines_schema(&self) -> bool {
        let comment = modeline::schema(self.syntax, self.text);
        comment.is_some_and(|name| modeline::is_none(self.syntax, name)) && self.schema().is_none()
    }

    /// How the values of a YAML document were written. This reads it again, so ask once, and only after an error.
    #[doc(hidden)]
    pub fn hints(&self) -> Option<Hints<'_>> {
        (self.syntax == Syntax::Yaml).then(|| Hints::new(self.text, self.options))?
    }
}

/// The documents of a text. See [`Syntax::documents`].
pub(crate) struct Documents<'a> {
    syntax: Syntax,
    text: &'a str,
    options: Options,
    /// Where the text that has not been read starts.
    offset: usize,
    has_begun: bool,
    locator: Locator<'a>,
    aliases: yaml::AliasBudget,
}

impl<'a> Documents<'a> {
    pub(crate) fn new(syntax: Syntax, text: &'a str, options: Options) -> Self {
        let (locator, aliases) = (Locator::new(text.as_bytes()), yaml::AliasBudget::new(options));
        Self { syntax, text, options, offset: 0, has_begun: false, locator, aliases }
    }

    fn front_matter(&mut self) -> Part<'a> {
        let (syntax, lines, document) = match FrontMatter::find(Source(self.text)) {
            Ok(found) => (found.syntax, found.lines.clone(), found.read(self.text, self.options)),
            Err(unclosed) => (Syntax::Markdown, 0..self.text.len(), Err(unclosed)),
        };
        let (origin, text) = (self.locator.locate(lines.start), &self.text[lines]);
        Part { origin, text, document, syntax, options: self.options }
    }

    fn next_line(&mut self) -> Option<Range<usize>> {
        self.text[self.offset..].split_inclusive('\n').find_map(|line| {
            self.offset += line.len();
            // Files that were joined end to end keep their byte-order marks.
            let line = line.trim_start_matches('\u{FEFF}');
            let start = self.offset - line.len();
            (!line.trim_ascii().is_empty()).then(|| start..start + line.trim_ascii_end().len())
        })
    }
}

impl<'a> Iterator for Documents<'a> {
    type Item = Part<'a>;

    fn next(&mut self) -> Option<Part<'a>> {
        let found = match self.syntax {
            Syntax::Markdown => return (!mem::replace(&mut self.has_begun, true)).then(|| self.front_matter()),
            Syntax::JsonLines => self.next_line(),
            Syntax::Yaml => yaml::next_document(self.text, &mut self.offset),
            _ => None,
        };
        let range = found.or((!self.has_begun).then_some(0..self.text.len()))?;
        self.has_begun = true;
        let (origin, text) = (self.locator.locate(range.start), &self.text[range]);
        let document = match self.syntax {
            Syntax::Yaml => yaml::parse(Source(text), self.options, &mut self.aliases),
            syntax => syntax.parse_data(text, self.options),
        };
        Some(Part { origin, text, document, syntax: self.syntax, options: self.options })
    }
}
