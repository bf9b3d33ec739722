//! What the compiler does for keywords: subschemas, references and patterns.

use std::sync::Arc;

use plumbline_json::NodeIndex;
use plumbline_pattern::{Pattern, PatternLimits};

use super::tolerance::Tolerance;
use super::{Compiler, ScopeId};
use crate::graph::{Coverage, WrittenReference};
use crate::keyword::{PendingSchema, Reference, Services};
use crate::library::{Location, ResourceId};
use crate::program::Rules;
use crate::schema_error::{SchemaError, SchemaErrorKind};
use crate::schema_id::SchemaId;
use crate::uri;

impl Services for Compiler<'_, '_, '_> {
    fn is_keyword(&self, owner: &PendingSchema, name: &str) -> bool {
        self.index.options.keyword_in(self.index.dialect(owner.location.resource), name).is_some()
    }

    fn subschema(&mut self, owner: &PendingSchema, node: NodeIndex) -> Result<SchemaId, SchemaError> {
        let location = self.index.locate(owner.location, node);
        self.schema_from(owner.location.resource, self.scope_of[owner.id.index()], location)
    }

    fn reference(
        &mut self,
        owner: &PendingSchema,
        site: Location,
        reference: Reference<'_>,
    ) -> Result<SchemaId, SchemaError> {
        let (Reference::Static(text) | Reference::Dynamic(text) | Reference::Recursive(text)) = reference;
        let (resolved, scope) = (self.index.resolve(site, text), self.scope_of[owner.id.index()]);
        if self.log.keeps_errors() {
            self.keep_reference(owner.id, site, scope, resolved.clone())?;
        }
        let target = match resolved {
            Ok((_, target)) => target,
            Err(error) if error.missing_documents().is_empty() => return Err(error),
            Err(error) => {
                self.missing.push(error.clone());
                // A stand-in lets the search for missing documents go on. These rules will be thrown away.
                return if self.log.keeps_errors() { Err(error) } else { Ok(SchemaId::ROOT) };
            }
        };
        let anchor = match reference {
            Reference::Static(_) => None,
            Reference::Dynamic(text) => Some(uri::split_fragment(text).1).filter(|name| !name.is_empty()),
            Reference::Recursive(_) => Some(""),
        };
        // Only a reference that first lands on a dynamic anchor of its name looks further out.
        let anchors = self.index.dynamic_anchors(target.resource);
        let anchor = anchor.filter(|&name| anchors.iter().any(|(own, node)| *node == target.node && **own == *name));
        let outermost = anchor.and_then(|name| self.scopes.binding(scope, name));
        self.schema_from(site.resource, scope, outermost.unwrap_or(target))
    }

    fn refusal(&mut self, owner: &PendingSchema, key: NodeIndex) -> Result<SchemaId, SchemaError> {
        self.refusals.insert(owner.location.at(key));
        self.schema_at(owner.location.at(key), self.scope_of[owner.id.index()])
    }

    fn enclosing(&self, owner: &PendingSchema) -> Vec<(NodeIndex, NodeIndex)> {
        let (here, source) = (owner.location, self.index.library.source(owner.location));
        let region = self.index.region_of(here);
        let step_out = |inner| {
            let outer = source.parent(inner).filter(|&outer| self.index.region_of(here.at(outer)) == region)?;
            Some((source.key_of(inner)?.index(), outer))
        };
        source.climb(here.node, NodeIndex::ROOT).filter_map(step_out).collect()
    }

    fn pattern(&mut self, site: Location, source: &str, original: Option<&str>) -> Result<Arc<Pattern>, SchemaError> {
        if let Some(pattern) = self.patterns.get(source).filter(|it| it.original() == original.unwrap_or(source)) {
            return Ok(Arc::clone(pattern));
        }
        let limits = &self.index.options.settings.limits;
        let limits = PatternLimits { length: limits.pattern_length, backtracking_steps: limits.backtracking_steps };
        let pattern = match Pattern::new(source, limits) {
            Ok(pattern) => Arc::new(pattern.translated_from(original)),
            Err(error) => {
                let error = self.index.error(site, SchemaErrorKind::Pattern { pattern: source.to_owned(), error });
                self.log.report_broken(error.clone())?;
                // A stand-in lets the keyword go on to its other patterns. These rules will be thrown away.
                return Pattern::new("", limits).map(Arc::new).map_err(|_| error);
            }
        };
        self.patterns.insert(source.into(), Arc::clone(&pattern));
        Ok(pattern)
    }

    fn rules(&mut self) -> &mut Rules {
        &mut self.rules
    }

    fn error(&self, site: Location, kind: SchemaErrorKind) -> SchemaError {
        self.index.error(site, kind)
    }
}

impl Compiler<'_, '_, '_> {
    /// Notes a reference as it is written, and queues as much of its target's document as is to be covered.
    fn keep_reference(
        &mut self,
        owner: SchemaId,
        site: Location,
        scope: ScopeId,
        resolved: Result<(ResourceId, Location), SchemaError>,
    ) -> Result<(), SchemaError> {
        let Tolerance::KeepErrors(coverage_of) = self.log.tolerance else { return Ok(()) };
        let target = match resolved {
            Ok((resource, target)) => {
                let id = self.schema_from(site.resource, scope, target)?;
                let coverage = coverage_of(&self.index.library.source(target).uri);
                if coverage != Coverage::Reachable {
                    self.cover(site.resource, scope, target)?;
                }
                if coverage == Coverage::Whole {
                    self.cover(site.resource, scope, self.index.document_root(target))?;
                }
                Ok((resource, id))
            }
            Err(error) => Err(error),
        };
        self.log.references.push(WrittenReference { owner, value: site.node, target });
        Ok(())
    }
}
