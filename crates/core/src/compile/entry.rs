//! The ways in which [`Options`] take a schema in.

use std::sync::Arc;

use plumbline_json::{Document, Scanner};
use serde_json::Value;

use super::{Tolerance, compile, meta};
use crate::graph::{Coverage, Graph};
use crate::index::{Index, Region};
use crate::options::Options;
use crate::schema_error::SchemaError;
use crate::validator::Validator;

impl Options {
    /// Compiles a schema.
    ///
    /// # Errors
    ///
    /// The schema breaks its meta-schema, or has a bad pattern, a reference that leads nowhere or
    /// in a circle, or a `$schema` that is not known. The error names the place.
    pub fn compile(&self, schema: &Value) -> Result<Validator, SchemaError> {
        self.compile_document(self.read_value(schema)?)
    }

    /// Compiles a schema from JSON text. Its numbers stay exact, and its errors have positions.
    ///
    /// # Errors
    ///
    /// As [`compile`](Self::compile), or the text is malformed.
    pub fn compile_json(&self, text: impl AsRef<[u8]>) -> Result<Validator, SchemaError> {
        self.compile_document(self.read_json(text.as_ref())?)
    }

    /// Compiles a schema that is already read.
    ///
    /// # Errors
    ///
    /// As [`compile`](Self::compile).
    pub fn compile_document(&self, schema: Document<'_>) -> Result<Validator, SchemaError> {
        self.compile_shared(Arc::new(schema.into_owned()))
    }

    pub(super) fn compile_shared(&self, schema: Arc<Document<'static>>) -> Result<Validator, SchemaError> {
        let mut index = Index::new(self);
        let entry = index.add_entry(schema)?;
        let (graph, roots) = compile(index, &[entry], Tolerance::StopAtError)?;
        Ok(Validator::new(graph, roots[0]))
    }

    /// Compiles several schemas together, so that what they share is compiled and held once.
    ///
    /// Each is named by a URI, such as `api.json#/components/schemas/Pet`, which is found as a
    /// `$ref` to it would be: in the [registry](Self::registry), or by the [retriever](Self::retriever).
    /// The validators come in the order of the URIs.
    ///
    /// # Errors
    ///
    /// As [`compile`](Self::compile), for any of them.
    pub fn compile_all(&self, uris: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Vec<Validator>, SchemaError> {
        let (uris, mut index) = (Vec::from_iter(uris), Index::new(self));
        let entries = index.find_entries(&self.absolute_base()?, &Vec::from_iter(uris.iter().map(AsRef::as_ref)))?;
        if entries.is_empty() {
            return Ok(Vec::new());
        }
        let (graph, roots) = compile(index, &entries, Tolerance::StopAtError)?;
        Ok(roots.into_iter().map(|root| Validator::new(graph.clone(), root)).collect())
    }

    /// The [graph](crate::graph) of a schema that may have errors, with every subschema of its document.
    ///
    /// [`Graph::errors`] lists what would stop [`compile_unused`](Self::compile_unused). A subschema
    /// with a bad keyword is [opaque](crate::graph::Constraint::Opaque), and a value that reaches it gets no verdict.
    ///
    /// # Errors
    ///
    /// The schema's dialect or one of its ids makes no sense, or it is too large for the limits.
    pub fn graph(&self, schema: Document<'_>) -> Result<Graph, SchemaError> {
        self.graph_covering(schema, &|_| Coverage::Reachable)
    }

    /// As [`graph`](Self::graph), with how much to take in of each other document, by its URI.
    #[doc(hidden)]
    pub fn graph_covering(
        &self,
        schema: Document<'_>,
        coverage: &dyn Fn(&str) -> Coverage,
    ) -> Result<Graph, SchemaError> {
        let (options, base) = (self.clone().compile_unused(true), self.absolute_base()?);
        let coverage = |uri: &str| if uri == base { Coverage::Whole } else { coverage(uri) };
        let mut index = Index::new(&options);
        let entry = index.add_entry(Arc::new(schema.into_owned()))?;
        Ok(compile(index, &[entry], Tolerance::KeepErrors(&coverage))?.0)
    }

    /// Checks a schema against its meta-schema, and an embedded resource of another dialect against
    /// its own. Nothing is compiled, so no reference is followed and no pattern is read.
    ///
    /// # Errors
    ///
    /// The schema breaks a meta-schema, which gives [`SchemaErrorKind::MetaSchema`](crate::SchemaErrorKind::MetaSchema),
    /// or has a `$schema` that is not known or an id that is no URI.
    pub fn validate_schema(&self, schema: &Value) -> Result<(), SchemaError> {
        self.validate_schema_document(self.read_value(schema)?)
    }

    /// As [`validate_schema`](Self::validate_schema), from JSON text. Errors have positions.
    ///
    /// # Errors
    ///
    /// As [`validate_schema`](Self::validate_schema), or the text is malformed.
    pub fn validate_schema_json(&self, text: impl AsRef<[u8]>) -> Result<(), SchemaError> {
        self.validate_schema_document(self.read_json(text.as_ref())?)
    }

    fn validate_schema_document(&self, schema: Document<'_>) -> Result<(), SchemaError> {
        let mut index = Index::new(self);
        let entry = index.add_entry(Arc::new(schema.into_owned()))?;
        let (own, inside) = (index.region_of(entry), index.library.node(entry));
        let regions = index.regions.iter().enumerate();
        let mut wanted =
            regions.filter(|(position, region)| Some(*position) == own || inside.contains(region.root.node));
        wanted.try_for_each(|(_, region)| meta::check(&index, region))
    }

    /// The parts of a schema that each answer to one meta-schema, outermost first, with their JSON Pointers.
    #[doc(hidden)]
    pub fn regions(&self, schema: &Document<'_>) -> Result<Vec<(String, Region)>, SchemaError> {
        let mut index = Index::new(self);
        let entry = index.add_entry(Arc::new(schema.clone().into_owned()))?;
        let source = index.library.source(entry);
        Ok(index.regions.into_iter().map(|region| (source.pointer(region.root.node), region)).collect())
    }

    /// The absolute URIs of a schema and of the resources that are embedded in it, its own first.
    #[doc(hidden)]
    pub fn resource_uris(&self, schema: &Document<'_>) -> Result<Vec<String>, SchemaError> {
        let mut index = Index::new(self);
        index.add_entry(Arc::new(schema.clone().into_owned()))?;
        Ok(index.library.resources.iter().map(|resource| resource.uri.to_string()).collect())
    }

    fn read_value(&self, schema: &Value) -> Result<Document<'static>, SchemaError> {
        Document::from_value(schema, self.settings.scan)
            .map_err(|error| SchemaError::malformed(self.base(), b"", error))
    }

    fn read_json<'a>(&self, text: &'a [u8]) -> Result<Document<'a>, SchemaError> {
        Scanner::new().scan(text, self.settings.scan).map_err(|error| SchemaError::malformed(self.base(), text, error))
    }
}
