//! Builds a model from the core's graph of each file.

use std::collections::BTreeSet;
use std::sync::Arc;

use foldhash::HashMap;
use plumbline::graph::{Coverage, Graph, Schema};
use plumbline::json::{Document, Node};
use plumbline::{Draft, Options, Registry};
use plumbline_keywords::references::Definitions;

use super::{File, Link, Model, Note, Scope};
use crate::diagnostic::code;
use crate::tree::Id;
use crate::{Diagnostic, Kind, Source, keywords, uri};

/// What a model takes in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    /// The files given.
    Files,
    /// Also those parts of other documents that references lead to.
    Targets,
    /// Also the whole of each such document.
    Documents,
}

struct Import {
    model: Model,
    reach: Reach,
    /// The file, if any, that a document of the graphs is.
    files_by_uri: HashMap<String, Option<usize>>,
    /// By file, the draft that it has for the first file that refers to it.
    lent_drafts: HashMap<usize, Draft>,
}

impl Model {
    /// A model that knows the files' values, and not yet which of them are schemas.
    pub(crate) fn of_values(sources: &[Source]) -> Self {
        let mut model = Self::default();
        sources.iter().for_each(|source| _ = model.add_file(source.uri(), Arc::clone(&source.document)));
        model
    }

    pub(crate) fn import(sources: &[Source], options: &Options, reach: Reach) -> Result<Self, Diagnostic> {
        let mut registry = Registry::new();
        for source in sources {
            registry.insert_document(source.uri(), Document::clone(&source.document))?;
        }
        // A later draft would read a `$defs` that an early one does not know. Errors are for verification to find.
        let options = options.clone().registry(registry).keyword("$defs", Definitions);
        let options = options.subschema("").check_schemas(false).optimize(false);
        let files_by_uri = sources.iter().enumerate().map(|(file, source)| (source.uri().into(), Some(file))).collect();
        let mut import =
            Import { model: Self::of_values(sources), reach, files_by_uri, lent_drafts: HashMap::default() };

        // Those that name their draft go first, so that they can lend it to those they refer to.
        let mut order: Vec<_> = (0..sources.len()).collect();
        order.sort_by_key(|&file| sources[file].document.root().get("$schema").is_none());
        for file in order {
            // Each file has a graph of its own, so that it sees the others as it would if it were compiled.
            let options = options.clone().base_uri(sources[file].uri());
            let options = import.lent_drafts.get(&file).copied().into_iter().fold(options, Options::draft);
            let graph =
                options.graph_covering(Document::clone(&sources[file].document), &|uri| import.coverage(uri))?;
            import.add_graph(&graph, file)?;
        }
        import.model.find_mentions();
        Ok(import.model)
    }

    fn add_file(&mut self, uri: &str, document: Arc<Document<'static>>) -> usize {
        let root = self.tree.read(document.root());
        self.files.push(File { uri: uri.into(), aliases: BTreeSet::new(), document, root });
        self.files.len() - 1
    }

    /// The value that a node of a file was read as.
    pub(crate) fn id_of(&self, file: usize, node: Node<'_>) -> Id {
        self.files[file].root.at(node.index())
    }

    fn find_mentions(&mut self) {
        for (&schema, scope) in &self.scopes {
            let is_unknown = |keyword| scope.dialect.role_of(keyword).is_none() && !keywords::holds_instances(keyword);
            let unknown = self.tree.members(schema).filter(|(keyword, _)| is_unknown(keyword));
            let mut pending: Vec<_> = unknown.map(|(_, value)| value).collect();
            while let Some(id) = pending.pop() {
                if self.scopes.contains_key(&id) || keywords::holds_instances(self.tree.name(id)) {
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

impl Import {
    fn coverage(&self, uri: &str) -> Coverage {
        match self.reach {
            _ if matches!(self.files_by_uri.get(uri), Some(Some(_))) => Coverage::Whole,
            _ if uri::is_official(uri) => Coverage::Reachable,
            Reach::Files => Coverage::Reachable,
            Reach::Targets => Coverage::Targets,
            Reach::Documents => Coverage::Whole,
        }
    }

    /// Takes in the graph of the file `own`. Of another file it adds only what that file's own graph
    /// may lack: a pointer can make a schema of any value.
    fn add_graph(&mut self, graph: &Graph, own: usize) -> Result<(), Diagnostic> {
        let own_uri = graph.root().full_document_uri();
        for schema in graph.schemas() {
            let Some(&Some(file)) = self.files_by_uri.get(schema.full_document_uri()) else { continue };
            let id = self.model.id_of(file, schema.value());
            if schema.full_document_uri() != own_uri && self.model.is_schema(id) {
                continue;
            }
            let scope = self.scope_of(schema, file)?;
            if file != own && scope.resource == self.model.files[file].root {
                self.lent_drafts.entry(file).or_insert(scope.draft);
            }
            self.model.scopes.insert(id, scope);
            for link in schema.links() {
                let resolved = link.target.map_or_else(|error| Link::Broken(error.clone()), |it| self.link_to(it));
                self.model.set_link(self.model.id_of(file, link.value), resolved);
            }
        }
        Ok(())
    }

    fn scope_of(&self, schema: Schema<'_>, file: usize) -> Result<Scope, Diagnostic> {
        let (dialect, resource) = (schema.dialect().clone(), self.model.id_of(file, schema.resource()));
        let Some(draft) = Draft::of_dialect(&dialect) else {
            let message =
                format!("the dialect {} extends no draft, so its keywords may mean anything", code(dialect.uri()));
            return Err(self.model.place_one(Note::new(Kind::Error, resource, message)));
        };
        Ok(Scope { dialect, draft, resource, base: schema.full_base_uri().into() })
    }

    fn link_to(&mut self, (resource, target): (Node<'_>, Schema<'_>)) -> Link {
        match self.file_with(target) {
            Some(file) => Link::Inside {
                resource: self.model.id_of(file, resource),
                target: self.model.id_of(file, target.value()),
            },
            None => Link::Outside { uri: target.full_document_uri().into() },
        }
    }

    /// The file that holds a reference's target. It is added, if the model reaches that far.
    fn file_with(&mut self, target: Schema<'_>) -> Option<usize> {
        let (uri, document) = (target.full_document_uri(), target.value().document());
        if let Some(&known) = self.files_by_uri.get(uri) {
            return known;
        }
        let copy = || Arc::new(document.clone().into_owned());
        let file = match self.reach {
            _ if uri::is_official(uri) => None,
            Reach::Files => self.given_twin(uri, document),
            Reach::Targets | Reach::Documents => Some(self.model.add_file(uri, copy())),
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
