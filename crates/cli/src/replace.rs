//! Replaces a file's text atomically, and keeps its encoding, byte-order mark, permissions and group.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use plumbline_input::{Decoder, Encoding, decode};
use plumbline_project::Location;
use tempfile::{NamedTempFile, TempPath};

/// New content, written beside its file. It is deleted if it is dropped.
pub(crate) struct Replacement {
    path: PathBuf,
    content: TempPath,
}

impl Replacement {
    /// Does all that is likely to fail, and leaves the file as it is. It must still hold the text `old`.
    pub(crate) fn prepare(location: &Location, old: &str, new: &str) -> Result<Self> {
        let path = location.path().filter(|path| path.is_file());
        let prepared = path.context("it is not a file").and_then(|path| Self::beside(&path, old, new));
        prepared.with_context(|| format!("cannot write {location}, so nothing is written"))
    }

    fn beside(path: &Path, old: &str, new: &str) -> Result<Self> {
        // A link stays a link, to the new content.
        let path = fs::canonicalize(path)?;
        let (bytes, metadata) = (fs::read(&path)?, fs::metadata(&path)?);
        ensure!(decode(&bytes).is_ok_and(|text| text == old), "it is compressed, or has changed since it was read");
        let encoding = Decoder::new(&bytes[..])?.encoding();
        let mark = encode("\u{feff}", encoding)?;

        let mut file = NamedTempFile::with_prefix_in(".plumbline-", path.parent().unwrap_or(Path::new(".")))?;
        file.write_all(if bytes.starts_with(&mark) { &mark } else { &[] })?;
        file.write_all(&encode(new, encoding)?)?;
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Any member of a group may give it a file, but only root may change the owner. One call for both would
            // fail as a whole.
            let _ = fchown(file.as_file(), None, Some(metadata.gid()));
            let _ = fchown(file.as_file(), Some(metadata.uid()), None);
        }
        file.as_file().set_permissions(metadata.permissions())?;
        file.as_file().sync_all()?;
        Ok(Self { path, content: file.into_temp_path() })
    }

    pub(crate) fn commit(self) -> Result<()> {
        self.content.persist(&self.path).with_context(|| format!("cannot replace {}", self.path.display()))
    }
}

fn encode(text: &str, encoding: Encoding) -> Result<Vec<u8>> {
    Ok(match encoding {
        Encoding::Utf8 => text.as_bytes().to_vec(),
        Encoding::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        Encoding::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        Encoding::Utf32Le => text.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
        Encoding::Utf32Be => text.chars().flat_map(|character| u32::from(character).to_be_bytes()).collect(),
        _ => bail!("its encoding cannot be written"),
    })
}
