//! Builds a model: walks each file by its dialect's keywords, and asks the core's resolver where
//! each reference leads.

use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use foldhash::HashMap;
use plumbline::json::Document;
use plumbline::{Draft, Options, Registry, Resolved, Resolver, Role, SchemaError};

use super::{File, Link, Model, Scope, draft_of};
use crate::tree::Id;
use crate::{Diagnostic, Source, keywords, uri};

/// How far a survey goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    /// The files given, and what their dialects call schemas.
    Files,
    /// The same, and also a `$defs` in a draft before 2019-09, which a later draft would read.
    FilesAndEarlyDefs,
    /// Also those parts of other documents that references lead to.
    Targets,
    /// Also the whole of each such document.
    Documents,
}

struct Survey<'o> {
    model: Model,
    reach: Reach,
    options: &'o Options,
    /// For files that name no draft, and so take that of their referrer.
    options_by_draft: &'o [(Draft, Options)],
    /// By file. Each file given sees the others as it would if it were compiled.
    resolvers: HashMap<usize, Resolver<'o>>,
    /// The file, if any, that a document of the resolvers is.
    files_by_uri: HashMap<String, Option<usize>>,
    pending: VecDeque<(Id, Scope)>,
}

impl Model {
    pub(crate) fn survey(sources: &[Source], options: &Options, reach: Reach) -> Result<Self, Diagnostic> {
        let (mut model, mut registry) = (Self::default(), Registry::new());
        for source in sources {
            registry.insert_document(source.uri(), Document::clone(&source.document))?;
            model.add_file(source.uri(), Arc::clone(&source.document));
        }
        let options = options.clone().registry(registry);
        let by_draft: Vec<_> = Draft::ALL.iter().map(|&draft| (draft, options.clone().draft(draft))).collect();
        let mut survey = Survey {
            files_by_uri: sources.iter().enumerate().map(|(file, source)| (source.uri().into(), Some(file))).collect(),
            model,
            reach,
            options: &options,
            options_by_draft: &by_draft,
            resolvers: HashMap::default(),
            pending: VecDeque::new(),
        };

        // Those that name their draft go first, so that they can lend it to those they refer to.
        let mut order: Vec<_> = (0..sources.len()).collect();
        order.sort_by_key(|&file| sources[file].document.root().get("$schema").is_none());
        for file in order {
            survey.open(file, None)?;
            survey.run()?;
        }
        let mut model = survey.model;
        model.find_mentions();
        Ok(model)
    }

    fn add_file(&mut self, uri: &str, document: Arc<Document<'static>>) -> usize {
        let root = self.tree.read(document.root());
        self.files.push(File { uri: uri.into(), aliases: BTreeSet::new(), document, root });
        self.files.len() - 1
    }

    fn find_mentions(&mut self) {
        for (&schema, scope) in &self.scopes {
            let is_unknown = |keyword| scope.dialect.role_of(keyword).is_none() && !keywords::DATA.contains(&keyword);
            let unknown = self.tree.members(schema).filter(|(keyword, _)| is_unknown(keyword));
            let mut pending: Vec<_> = unknown.map(|(_, value)| value).collect();
            while let Some(id) = pending.pop() {
                if self.scopes.contains_key(&id) || keywords::DATA.contains(&self.tree.name(id)) {
                    continue;
                }
                pending.extend(self.tree.values(id));
                let text = self.tree.as_str(id).filter(|text| self.tree.name(id) == "$ref" && text.starts_with("#/"));
                if let Some(target) = text.and_then(|text| self.tree.follow(scope.resource, &uri::decode(&text[1..]))) {
                    self.mentions.insert(id, Link::Inside { resource: scope.resource, target });
                }
            }
        }
    }
}

impl<'o> Survey<'o> {
    fn takes_in_documents(&self) -> bool {
        matches!(self.reach, Reach::Targets | Reach::Documents)
    }

    fn resolver(&mut self, file: usize) -> &mut Resolver<'o> {
        let viewpoint = if self.takes_in_documents() { 0 } else { file };
        self.resolvers.entry(viewpoint).or_insert_with(|| self.options.resolver())
    }

    /// Queues a file's root, unless that has been done.
    fn open(&mut self, file: usize, inherited: Option<Draft>) -> Result<(), SchemaError> {
        let root = self.model.files[file].root;
        if self.resolvers.contains_key(&file) && !self.takes_in_documents() {
            return Ok(());
        }
        if let Some((_, options)) = self.options_by_draft.iter().find(|(draft, _)| Some(*draft) == inherited) {
            self.resolvers.insert(file, options.resolver());
        }
        let scope = self.scope_at(root)?;
        self.pending.push_back((root, scope));
        Ok(())
    }

    fn run(&mut self) -> Result<(), SchemaError> {
        let mut references = VecDeque::new();
        loop {
            // Schemas before references, so that the ids in them are known by then.
            while let Some((schema, scope)) = self.pending.pop_front() {
                if !self.model.is_schema(schema) {
                    self.visit(schema, scope)?;
                    let found = keywords::REFERENCES.iter().filter_map(|keyword| self.model.known(schema, keyword));
                    references.extend(found.map(|reference| (schema, reference)));
                }
            }
            let Some((schema, reference)) = references.pop_front() else { return Ok(()) };
            if let Some(text) = self.model.tree.as_str(reference).map(str::to_owned) {
                let link = self.link(schema, &text).unwrap_or_else(Link::Broken);
                self.model.set_link(reference, link);
            }
        }
    }

    fn visit(&mut self, schema: Id, scope: Scope) -> Result<(), SchemaError> {
        let (model, mut children, mut strays) = (&self.model, Vec::new(), Vec::new());
        for (keyword, value) in model.tree.members(schema) {
            children.extend(model.subschemas_under(&scope.dialect, keyword, value));
            if keyword == "$defs" && keywords::is_early(scope.draft) && self.reach != Reach::Files {
                strays.extend(model.tree.members(value).map(|(_, id)| id).filter(|&id| model.tree.could_be_schema(id)));
            }
        }
        for child in children {
            let is_id = |name| matches!(scope.dialect.role_of(name), Some(Role::Id | Role::IdOrAnchor));
            let may_differ = self.model.tree.members(child).any(|(name, _)| name == "$schema" || is_id(name));
            let scope = if may_differ { self.scope_at(child)? } else { scope.clone() };
            self.pending.push_back((child, scope));
        }
        for stray in strays {
            let scope = self.scope_at(stray)?;
            self.pending.push_back((stray, scope));
        }
        self.model.scopes.insert(schema, scope);
        Ok(())
    }

    /// Resolves a JSON Pointer fragment from `start`. The file's own URI is used, since unlike an
    /// id it is sure to be unique.
    fn resolve_from(&mut self, start: Id, fragment: &str) -> Result<Resolved, SchemaError> {
        let file = self.model.file_of(start);
        let File { uri, root, .. } = self.model.files[file].clone();
        let prefix = uri::encode(&self.model.tree.pointer(root, start).unwrap_or_default());
        self.resolver(file).resolve(&uri, &format!("#{prefix}{fragment}"))
    }

    fn scope_at(&mut self, schema: Id) -> Result<Scope, SchemaError> {
        let resolved = self.resolve_from(schema, "")?;
        let mut resource = self.model.files[self.model.file_of(schema)].root;
        // The resource starts at the outermost of the schemas around this one that have its base.
        let has_id = |&id: &Id| ["$id", "id"].iter().any(|keyword| self.model.tree.get_str(id, keyword).is_some());
        // Searching a wide container once for each schema in it would be quadratic, and it is no schema.
        let may_be_schema =
            |&id: &Id| id == schema || self.model.is_schema(id) || self.model.tree.children(id).len() <= 128;
        let candidates: Vec<_> = self.model.tree.ancestors(schema).filter(may_be_schema).filter(has_id).collect();
        for candidate in candidates {
            if let Some(scope) = self.model.scopes.get(&candidate) {
                resource = if *scope.base == *resolved.base_uri() { scope.resource } else { resource };
                break;
            }
            if self.starts_resource(candidate, &resolved) {
                resource = candidate;
                break;
            }
        }
        let dialect = resolved.dialect().clone();
        Ok(Scope { draft: draft_of(&dialect), dialect, resource, base: resolved.base_uri().into() })
    }

    /// Whether `candidate` has an id that is in force, and that may be the base of `inner`.
    fn starts_resource(&self, candidate: Id, inner: &Resolved) -> bool {
        let (tree, draft) = (&self.model.tree, draft_of(inner.dialect()));
        let is_hidden = keywords::is_early(draft) && tree.has(candidate, "$ref");
        let id = tree.get_str(candidate, keywords::id(draft)).or_else(|| {
            // An embedded resource may spell its id as the draft around it does.
            tree.get(candidate, "$schema").and(tree.get_str(candidate, "$id").or(tree.get_str(candidate, "id")))
        });
        !is_hidden && id.is_some_and(|id| !uri::split(id).0.is_empty())
    }

    fn link(&mut self, schema: Id, reference: &str) -> Result<Link, SchemaError> {
        let Scope { resource, base, .. } = self.model.scope(schema).clone();
        let (file, (address, fragment)) = (self.model.file_of(schema), uri::split(reference));
        let resolved = if address.is_empty() && uri::anchor(fragment).is_none() {
            // An error should quote the reference as it is written.
            self.resolve_from(resource, fragment).or_else(|_| self.resolver(file).resolve(&base, reference))?
        } else {
            self.resolver(file).resolve(&base, reference)?
        };
        let Some(target_file) = self.file_with(&resolved) else {
            return Ok(Link::Outside { uri: resolved.document_uri().into() });
        };

        let root = self.model.files[target_file].root;
        let target = root.at(resolved.node().index());
        let resource = match address {
            "" => resource,
            _ => root.at(self.resolver(file).resolve(&base, address)?.node().index()),
        };
        match self.reach {
            Reach::Targets => {}
            Reach::Documents => self.open(target_file, None)?,
            _ => self.open(target_file, Some(draft_of(resolved.dialect())))?,
        }
        if !self.model.is_schema(target) {
            let scope = self.scope_at(target)?;
            self.pending.push_back((target, scope));
        }
        Ok(Link::Inside { resource, target })
    }

    /// The file that holds what a reference led to. It is added, if the survey reaches that far.
    fn file_with(&mut self, resolved: &Resolved) -> Option<usize> {
        let (uri, document) = (resolved.document_uri(), resolved.node().document());
        if let Some(&known) = self.files_by_uri.get(uri) {
            return known;
        }
        let copy = || Arc::new(document.clone().into_owned());
        let file = if uri::is_official(uri) {
            None
        } else if self.takes_in_documents() {
            Some(self.model.add_file(uri, copy()))
        } else {
            self.given_twin(uri, document)
        };
        if file.is_none() {
            self.model.outside.insert(uri.into(), copy());
        }
        self.files_by_uri.insert(uri.to_owned(), file);
        file
    }

    /// The file given that a retriever has served under another URI, as when a URL is mapped to its folder.
    fn given_twin(&mut self, uri: &str, document: &Document<'_>) -> Option<usize> {
        let is_twin = |file: &File| {
            let (text, extent) = (file.document.source(), file.document.root().extent());
            let is_same_text = !text.is_empty() && text == document.source() && extent == document.root().extent();
            // Two files on this machine are two files, however alike.
            is_same_text && !uri::is_local(uri)
        };
        let file = self.model.files.iter().position(is_twin)?;
        self.model.files[file].aliases.insert(uri.to_owned());
        Some(file)
    }
}
