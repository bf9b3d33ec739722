//! A file of defaults that documents are merged over, as Helm's values files are over a chart's `values.yaml`.

use std::collections::HashMap;
use std::sync::Arc;

use plumbline::SchemaError;
use plumbline::json::{Builder, Document, Node, Position, ScanOptions, Shape, SyntaxError};
use plumbline_input::{Syntax, YamlTags, YamlVersion, decode};

use crate::{File, LoadError, Location, Project};

/// A base is read by the same rules as the file that is merged over it.
pub(crate) type BaseKey = (Location, Option<YamlVersion>, YamlTags);

/// The document that others are merged over. Objects merge, `null` removes a member, and all else replaces.
///
/// ```
/// use plumbline::json::Document;
/// use plumbline_project::{Project, Settings};
///
/// # let scratch = tempfile::tempdir()?;
/// # let values = scratch.path().join("values.yaml");
/// std::fs::write(&values, "image: {name: web, tag: v1}\ndebug: true")?;
/// let mut settings = Settings::default();
/// settings.base = Some(values);
///
/// let project = Project::new(settings);
/// let base = project.base_for(&project.file("prod.json".as_ref()))?.expect("it is set");
/// let merged = base.under(&Document::parse(br#"{"image": {"tag": "v2"}, "debug": null}"#)?)?;
/// assert_eq!(merged.document.root().to_string(), r#"{"image":{"tag":"v2","name":"web"}}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Base {
    /// Its file's path, as reports show it.
    pub name: String,
    /// Its values, and its text.
    pub document: Document<'static>,
    /// Where that text starts in its file.
    pub origin: Position,
    scan: ScanOptions,
}

/// A document merged over a [`Base`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Merged {
    /// Its text is the document's and then the base's, so each error's place tells where its value came from.
    pub document: Document<'static>,
    /// The line that the base's text starts on.
    pub base_line: u64,
}

impl Project {
    /// The [base](File::base) of a file, if it has one. It is read once.
    ///
    /// # Errors
    ///
    /// The base cannot be read, is malformed, or has several documents.
    pub fn base_for(&self, file: &File) -> Result<Option<Arc<Base>>, LoadError> {
        let Some(location) = &file.base else { return Ok(None) };
        let key = (location.clone(), file.reading.yaml_version, file.reading.yaml_tags);
        self.bases.get(&key, || self.read_base(location, file.reading).map(Arc::new)).map(Some)
    }

    fn read_base(&self, location: &Location, reading: plumbline_input::Options) -> Result<Base, LoadError> {
        let path = location.path().unwrap_or_default();
        let bytes = self.store.read_file(&path).map_err(|cause| LoadError::unavailable(location, cause))?;
        let malformed = |text: &[u8], error| LoadError::Schema(SchemaError::malformed(location.uri(), text, error));
        let text = decode(&bytes).map_err(|error| malformed(&bytes, error))?;
        let mut parts = Syntax::from_path(&path).unwrap_or(Syntax::Yaml).documents(&text, reading);
        let (Some(part), None) = (parts.next(), parts.next()) else {
            return Err(LoadError::unavailable(location, "a base must be one document"));
        };
        let document = part.document.map_err(|error| malformed(text.as_bytes(), error.within(part.origin)))?;
        Ok(Base {
            name: location.to_string(),
            document: document.into_owned(),
            origin: part.origin,
            scan: reading.scan,
        })
    }
}

enum Task<'n> {
    /// A value of the document that is in no array, and the base's value in its place.
    Merge(Node<'n>, Option<Node<'n>>),
    /// With where its text starts in the merged one.
    Copy(Node<'n>, usize),
    Close,
}

impl Base {
    /// Merges a document over this base. An empty one changes nothing.
    ///
    /// # Errors
    ///
    /// The two texts together are too large for one document.
    pub fn under(&self, document: &Document<'_>) -> Result<Merged, SyntaxError> {
        let (over, under) = (document.root(), self.document.root());
        let (base_start, own_lines) = (document.source().len() + 1, document.source().matches('\n').count() as u64 + 1);
        let mut builder = Builder::new(format!("{}\n{}", document.source(), self.document.source()), self.scan);
        let span = |node: Node<'_>, start| node.span().map_or(0..0, |span| span.start + start..span.end + start);
        let mut tasks = vec![match (over.shape(), under.shape()) {
            (Shape::Null, Shape::Null) => builder.open_object(0..0).map(|()| Task::Close)?,
            (Shape::Null, _) => Task::Copy(under, base_start),
            _ => Task::Merge(over, Some(under)),
        }];
        while let Some(task) = tasks.pop() {
            let first = tasks.len();
            match task {
                Task::Merge(over, under) if over.shape() == Shape::Object && !over.is_unknown() => {
                    builder.copy(over, span(over, 0))?;
                    tasks.extend(merged_members(over, under, base_start).chain([Task::Close]));
                }
                Task::Merge(over, _) => tasks.push(Task::Copy(over, 0)),
                Task::Copy(node, start) => {
                    builder.copy(node, span(node, start))?;
                    let children = node.items().chain(node.members().flat_map(|(key, value)| [key, value]));
                    let close = node.shape().is_container().then_some(Task::Close);
                    tasks.extend(children.map(|child| Task::Copy(child, start)).chain(close));
                }
                Task::Close => builder.close()?,
            }
            tasks[first..].reverse();
        }
        Ok(Merged { document: builder.finish()?, base_line: own_lines + 1 })
    }
}

/// The keys and values of an object, and then those that only the base has.
fn merged_members<'n>(over: Node<'n>, under: Option<Node<'n>>, base_start: usize) -> impl Iterator<Item = Task<'n>> {
    let defaults = under.into_iter().flat_map(Node::members);
    let mut left: HashMap<_, _> = defaults.clone().map(|(key, value)| (key.as_str(), value)).collect();
    let mut own = Vec::new();
    for (key, value) in over.members() {
        let default = left.remove(&key.as_str());
        if value.shape() != Shape::Null {
            own.extend([Task::Copy(key, 0), Task::Merge(value, default)]);
        }
    }
    let kept = defaults.filter(move |(key, _)| left.contains_key(&key.as_str()));
    own.into_iter()
        .chain(kept.flat_map(move |(key, value)| [Task::Copy(key, base_start), Task::Copy(value, base_start)]))
}
