//! From schema documents to a [`Program`]: a work queue of subschemas, each lowered to rules.

mod checks;
mod context;
mod error;
mod loops;
mod meta;
mod order;
mod scope;

use std::sync::Arc;

use foldhash::HashMap;
use plumbline_json::{Document, Node, Shape};

pub use self::checks::Integers;
use self::context::Draft;
pub use self::context::{KeywordContext, Subschema};
pub use self::error::{SchemaError, SchemaErrorKind};
use self::scope::{ScopeId, Scopes};
use crate::index::{Index, Location, ResourceId, uri};
use crate::program::{Check, Program, Rule, Rules, SchemaId, Written};
use crate::types::Shapes;
use crate::{Dialect, Limit, Options, Validator, optimize};
use plumbline_pattern::Pattern;

pub(crate) fn compile(options: &Options, document: Arc<Document<'static>>) -> Result<Validator, SchemaError> {
    let mut index = Index::new(options);
    let base = match &options.base_uri {
        Some(base) => uri::resolve(uri::DEFAULT_BASE, uri::split_fragment(base).0)
            .ok_or_else(|| SchemaError::in_document(base, SchemaErrorKind::InvalidUri { uri: base.clone() }))?,
        None => uri::DEFAULT_BASE.to_owned(),
    };
    let resource = index.add_document(&base, document, None)?;
    let Some(entry) = index.find_fragment(resource, &options.entry_fragment())? else {
        let kind = SchemaErrorKind::MissingTarget { reference: options.pointer.clone() };
        return Err(index.error(index.library.root_of(resource), kind));
    };

    let mut rules = lower(&mut index, entry)?;
    let order = order::in_place_first(&mut rules, &index)?;
    let plans = if options.optimize {
        optimize::optimize(&rules, &order, &options.settings.limits)
    } else {
        optimize::transcribe(&rules)
    };
    let dialect = index.dialect(entry.resource).clone();
    let program = Program { plans, rules, library: index.library, settings: options.settings };
    Ok(Validator::new(Arc::new(program), dialect))
}

/// A reference may name an id inside a document that only a later reference loads. So missing
/// documents are collected, and if any has turned up by the end, lowering starts again.
fn lower(index: &mut Index<'_>, entry: Location) -> Result<Rules, SchemaError> {
    loop {
        let mut compiler = Compiler::new(index);
        compiler.run(entry)?;
        let Compiler { rules, missing, .. } = compiler;
        let uris = || missing.iter().flat_map(SchemaError::missing_documents);
        if !uris().any(|uri| index.knows(uri)) {
            let all = uris().cloned().collect();
            return missing.into_iter().next().map_or(Ok(rules), |first| Err(first.with_missing_documents(all)));
        }
    }
}

/// What the compiler does for a keyword. The trait hides the compiler's lifetimes from keywords.
trait Services {
    fn index(&self) -> &Index<'_>;
    fn subschema(&mut self, location: Location, scope: ScopeId, from: ResourceId) -> Result<SchemaId, SchemaError>;
    fn reference(&mut self, site: Location, scope: ScopeId, reference: Reference<'_>) -> Result<SchemaId, SchemaError>;
    fn pattern(&mut self, site: Location, source: &str) -> Result<Arc<Pattern>, SchemaError>;
    fn add(&mut self, rule: Rule);
}

#[derive(Clone, Copy)]
enum Reference<'a> {
    Static(&'a str),
    Dynamic(&'a str),
    Recursive(&'a str),
}

struct Compiler<'a, 'o> {
    index: &'a mut Index<'o>,
    rules: Rules,
    /// A subschema is compiled once for each dynamic scope that it is reached in. That settles
    /// dynamic references here, and leaves the evaluator no scope to track.
    ids: HashMap<(Location, ScopeId), SchemaId>,
    scope_of: Vec<ScopeId>,
    scopes: Scopes,
    patterns: HashMap<Box<str>, Arc<Pattern>>,
    missing: Vec<SchemaError>,
}

impl<'a, 'o> Compiler<'a, 'o> {
    fn new(index: &'a mut Index<'o>) -> Self {
        Self {
            index,
            rules: Rules::default(),
            ids: HashMap::default(),
            scope_of: Vec::new(),
            scopes: Scopes::default(),
            patterns: HashMap::default(),
            missing: Vec::new(),
        }
    }

    fn run(&mut self, entry: Location) -> Result<(), SchemaError> {
        // A guess at the subschemas in the first document, from its size.
        let expected = self.index.library.node(entry).extent() / 8;
        self.ids.reserve(expected);
        self.rules.schemas.reserve(expected);
        self.rules.rules.reserve(expected * 3);

        let scope = self.enter(ScopeId::EMPTY, entry)?;
        self.schema_at(entry, scope)?;
        if self.index.options.compile_unused {
            for location in self.index.schemas_beside(entry) {
                self.subschema(location, scope, entry.resource)?;
            }
        }

        let mut next = 0;
        while let Some(&Written { location: Location { resource, .. }, .. }) = self.rules.schemas.get(next) {
            let library = &self.index.library;
            let json = Arc::clone(&library.source(library.root_of(resource)).json);
            let dialect = self.index.dialect(resource).clone();
            while self.rules.schemas.get(next).is_some_and(|schema| schema.location.resource == resource) {
                self.lower(SchemaId::new(next), &json, &dialect)?;
                next += 1;
            }
        }
        Ok(())
    }

    fn enter(&mut self, scope: ScopeId, location: Location) -> Result<ScopeId, SchemaError> {
        let limit = self.index.options.settings.limits.subschemas;
        let entered = self.scopes.enter(scope, location.resource, self.index.dynamic_anchors(location.resource), limit);
        entered.ok_or_else(|| self.index.error(location, SchemaErrorKind::Limit(Limit::Subschemas(limit))))
    }

    fn schema_at(&mut self, location: Location, scope: ScopeId) -> Result<SchemaId, SchemaError> {
        let limit = self.index.options.settings.limits.subschemas;
        let next = SchemaId::new(self.rules.schemas.len());
        let id = *self.ids.entry((location, scope)).or_insert(next);
        if id == next {
            if id.index() >= limit {
                return Err(self.index.error(location, SchemaErrorKind::Limit(Limit::Subschemas(limit))));
            }
            self.rules.add_schema(location);
            self.scope_of.push(scope);
        }
        Ok(id)
    }

    fn lower(&mut self, id: SchemaId, json: &Arc<Document<'static>>, dialect: &Dialect) -> Result<(), SchemaError> {
        let location = self.rules.location(id);
        meta::check_region(self.index, location)?;
        let schema = json.node(location.node).unwrap_or_else(|| json.root());
        let start = self.rules.rules.len() as u32;
        match (schema.shape(), schema.as_bool()) {
            (_, Some(true)) => {}
            (_, Some(false)) => self.add(Rule::new(Check::Never, None)),
            (Shape::Object, _) => self.lower_keywords(id, schema, json, dialect)?,
            _ => {
                let problem = "a schema must be an object or a boolean".into();
                return Err(self.index.error(location, SchemaErrorKind::Keyword { problem }));
            }
        }
        self.rules.assign(id, start);
        Ok(())
    }

    fn lower_keywords(
        &mut self,
        id: SchemaId,
        schema: Node<'_>,
        json: &Arc<Document<'static>>,
        dialect: &Dialect,
    ) -> Result<(), SchemaError> {
        let options = self.index.options;
        let only = dialect.exclusive_reference().filter(|name| schema.get(name).is_some());
        let (location, scope) = (self.rules.location(id), self.scope_of[id.index()]);
        let mut draft = Draft { id, location, scope, members: None, items: None };
        for (key, value) in schema.members() {
            let name = key.as_str().unwrap_or_default();
            if only.is_some_and(|only| only != name) {
                continue;
            }
            match options.keywords.get(name).or_else(|| dialect.keyword(name)) {
                Some(keyword) => {
                    let (services, draft) = (&mut *self, &mut draft);
                    keyword.compile(&mut KeywordContext {
                        services,
                        draft,
                        options,
                        dialect,
                        json,
                        schema,
                        key,
                        value,
                    })?;
                }
                None => self.add(Rule::new(Check::Annotation(Shapes::ALL), Some(key.index()))),
            }
        }
        let gathered = [draft.members.map(Arc::new).map(Check::Members), draft.items.map(Arc::new).map(Check::Items)];
        gathered.into_iter().flatten().for_each(|check| self.add(Rule::new(check, None)));
        Ok(())
    }
}

impl Services for Compiler<'_, '_> {
    fn index(&self) -> &Index<'_> {
        self.index
    }

    fn subschema(&mut self, location: Location, scope: ScopeId, from: ResourceId) -> Result<SchemaId, SchemaError> {
        let scope = if location.resource == from { scope } else { self.enter(scope, location)? };
        self.schema_at(location, scope)
    }

    fn reference(&mut self, site: Location, scope: ScopeId, reference: Reference<'_>) -> Result<SchemaId, SchemaError> {
        let (Reference::Static(text) | Reference::Dynamic(text) | Reference::Recursive(text)) = reference;
        let target = match self.index.resolve(site, text) {
            Ok(target) => target,
            Err(error) if error.missing_documents().is_empty() => return Err(error),
            Err(error) => {
                self.missing.push(error);
                // A stand-in. These rules will be thrown away.
                return Ok(SchemaId::ROOT);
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
        self.subschema(outermost.unwrap_or(target), scope, site.resource)
    }

    fn pattern(&mut self, site: Location, source: &str) -> Result<Arc<Pattern>, SchemaError> {
        if let Some(pattern) = self.patterns.get(source) {
            return Ok(Arc::clone(pattern));
        }
        let limits = &self.index.options.settings.limits;
        let limits = plumbline_pattern::PatternLimits {
            length: limits.pattern_length,
            backtracking_steps: limits.backtracking_steps,
        };
        let pattern = Pattern::new(source, limits)
            .map_err(|error| self.index.error(site, SchemaErrorKind::Pattern { pattern: source.to_owned(), error }))?;
        Ok(Arc::clone(self.patterns.entry(source.into()).or_insert(Arc::new(pattern))))
    }

    fn add(&mut self, rule: Rule) {
        self.rules.rules.push(rule);
    }
}
