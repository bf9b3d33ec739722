//! Helm's templates, which have the names of YAML files and are not YAML until they are rendered.

use std::path::Path;

use memchr::memmem;

use crate::{File, Own, Project};

impl Project {
    /// Whether a file with this text is a template of a Helm chart that nothing but a catalogue asks to check. The
    /// command skips such a file. One that is asked for by name, or by `--schema` or a table, is never taken for one.
    pub fn is_template(&self, file: &File, text: &[u8]) -> bool {
        let is_asked_for = file.is_required || file.is_in_table || self.settings.schema.is_some();
        let holds_templates =
            |folder: &Path| folder.ends_with("templates") && folder.with_file_name("Chart.yaml").is_file();
        let names_schema = || {
            let (Some(_), Ok(text)) = (file.syntax, str::from_utf8(text)) else { return false };
            self.documents(file, text).any(|(_, own)| matches!(own, Own::Named(_)))
        };
        !is_asked_for
            && file.absolute.ancestors().any(holds_templates)
            && memmem::find(text, b"{{").is_some()
            && !names_schema()
    }
}
