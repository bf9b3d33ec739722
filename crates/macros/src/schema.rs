//! From the attribute's arguments to a schema that compiles, or an error that says where it does not.

use std::collections::BTreeSet;
use std::{env, iter, path};

use plumbline::generated::{Outline, Settings, Source, resolve_alike};
use plumbline::{Draft, SchemaError, SchemaErrorKind, Validator};

use crate::arguments::Arguments;
use crate::files::{File, Files, shared_folder};

pub(crate) struct Schema {
    pub(crate) settings: Settings<'static>,
    /// The schema's own is the first.
    pub(crate) files: Vec<File>,
    pub(crate) outline: Outline,
}

impl Schema {
    pub(crate) fn load(arguments: &Arguments) -> syn::Result<Self> {
        // Other build systems may leave it out, or give it as a relative path.
        let folder = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_else(|| ".".into());
        let files = Files::new(path::absolute(folder).unwrap_or_default(), arguments.map.clone());
        Self::read(arguments, &files).map_err(|message| syn::Error::new(arguments.path.span(), message))
    }

    fn read(arguments: &Arguments, files: &Files) -> Result<Self, String> {
        let describe = |error| describe(&error, files);
        let (uri, document) = files.read_root(&arguments.path.value())?;
        let options = arguments.settings.options().base_uri(uri).retriever(files.clone());
        let checked = options.compile_document(document).map_err(describe)?;

        // Detection depends on the drafts that are linked in, and the user's program may have fewer.
        let draft = arguments.settings.draft.or(Draft::of(&checked).map(Draft::name));
        let settings = Settings { draft, ..arguments.settings };

        // Errors show URIs, which should not tell where the program was built. A reference that climbs out of a
        // folder and back needs that folder's name, and few need a URI in full.
        let read = files.all().clone();
        let shorter = iter::once(without_own_uri(&read)).chain(folders(&read).map(|folder| without(folder, &read)));
        let hidden = shorter
            .filter_map(|files| Some((compile(settings, &files).ok()?, files)))
            .find(|(validator, _)| resolve_alike(validator, &checked));
        let (validator, files) = match hidden {
            Some(found) => found,
            None => (compile(settings, &read).map_err(describe)?, read),
        };
        Ok(Self { settings, files, outline: Outline::of(&validator) })
    }

    /// The drafts that the user's program must have.
    pub(crate) fn drafts(&self) -> BTreeSet<Draft> {
        self.outline.dialects.iter().filter_map(Draft::of_dialect).collect()
    }
}

fn compile(settings: Settings<'_>, files: &[File]) -> Result<Validator, SchemaError> {
    let documents: Vec<_> = files.iter().map(|file| (file.uri.as_str(), file.text.as_slice())).collect();
    Source { settings, documents: &documents }.compile()
}

fn without_own_uri(files: &[File]) -> Vec<File> {
    let mut files = files.to_vec();
    files[0].uri.clear();
    files
}

/// The URIs of the folders that hold all the files, from the innermost.
fn folders(files: &[File]) -> impl Iterator<Item = &str> {
    const ROOT: &str = "file:///";
    let shared = shared_folder(files.iter().map(|file| file.uri.as_str()).filter(|uri| uri.starts_with(ROOT)));
    shared.rmatch_indices('/').map(|(slash, _)| &shared[..=slash]).take_while(|folder| folder.starts_with(ROOT))
}

fn without(folder: &str, files: &[File]) -> Vec<File> {
    let mut files = files.to_vec();
    for file in &mut files {
        if let Some(rest) = file.uri.strip_prefix(folder) {
            file.uri = format!("./{rest}");
        }
    }
    files
}

/// Starts with `file:line:column`, which editors and terminals make a link.
fn describe(error: &SchemaError, files: &Files) -> String {
    let path = files.all().iter().find(|file| file.uri == error.document_uri()).map(|file| file.path.clone());
    let (Some(path), Some(place)) = (path, error.place()) else { return error.to_string() };
    let location = format!("{}:{}:{}", files.shown(&path), place.start.line, place.start.column);
    match error.kind() {
        SchemaErrorKind::MissingDocument { uri, cause: Some(cause), .. } if uri.starts_with("file:") => {
            format!("{location}: {cause}")
        }
        kind => format!("{location}: {kind}"),
    }
}
