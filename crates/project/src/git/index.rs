//! The paths in git's index, which are the files that it tracks. `man gitformat-index` has the format.

use std::io::ErrorKind;
use std::path::Path;

use anyhow::{Context, Result};

/// The bytes of an object's name, with SHA-1 and with SHA-256. An index does not say which it has.
const HASH_SIZES: [usize; 2] = [20, 32];
/// The times, mode, owner and size that start an entry.
const STAT_SIZE: usize = 40;
const HAS_MORE_FLAGS: u16 = 0x4000;
/// The bits of an entry's flags that hold its path's length. All are set for a longer path.
const LENGTH_BITS: u16 = 0x0FFF;

/// Paths from the repository's root, with forward slashes, sorted.
#[derive(Default)]
pub(super) struct Index(Vec<Vec<u8>>);

impl Index {
    /// A repository to which nothing has been added has no index, and tracks nothing.
    pub(super) fn read(git_folder: &Path) -> Result<Self> {
        let bytes = match super::read(&git_folder.join("index")) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Self::default()),
            bytes => bytes?,
        };
        let IndexFile { mut paths, link } = IndexFile::parse(&bytes)?;
        if let Some((hash, deletions)) = link.filter(|(hash, _)| hash.iter().any(|&byte| byte != 0)) {
            let name = String::from_iter(hash.iter().map(|byte| format!("{byte:02x}")));
            let shared = super::read(&git_folder.join(format!("sharedindex.{name}"))).context("its shared part")?;
            let shared = IndexFile::parse(&shared)?.paths;
            let is_deleted = bitmap(deletions, shared.len()).unwrap_or_default();
            let kept = shared.into_iter().enumerate().filter(|(position, _)| is_deleted.get(*position) != Some(&true));
            paths.extend(kept.map(|(_, path)| path));
        }
        paths.sort_unstable();
        Ok(Self(paths))
    }

    /// Whether a path from the repository's root is tracked, or is a folder with something tracked in it.
    pub(super) fn covers(&self, path: &Path) -> bool {
        let names = Vec::from_iter(path.iter().map(|name| name.as_encoded_bytes()));
        let path = names.join(&b'/');
        let folder = [&path[..], b"/"].concat();
        let first_inside = self.0.get(self.0.partition_point(|tracked| *tracked < folder));
        self.0.binary_search(&path).is_ok() || first_inside.is_some_and(|tracked| tracked.starts_with(&folder))
    }
}

struct IndexFile<'a> {
    paths: Vec<Vec<u8>>,
    /// In a split index: the hash of the shared part, and a bitmap of the entries that are deleted from it.
    link: Option<(&'a [u8], &'a [u8])>,
}

impl<'a> IndexFile<'a> {
    fn parse(bytes: &'a [u8]) -> Result<Self> {
        let parsed = HASH_SIZES.into_iter().find_map(|hash_size| Self::parse_with(bytes, hash_size));
        parsed.context("it is damaged, or has an unknown version")
    }

    fn parse_with(bytes: &'a [u8], hash_size: usize) -> Option<Self> {
        // A checksum ends the file.
        let mut input = Input(bytes.get(..bytes.len().checked_sub(hash_size)?)?.strip_prefix(b"DIRC")?);
        let (version, count) = (input.u32().filter(|version| (2..=4).contains(version))?, input.u32()?);
        let (mut paths, mut path) = (Vec::new(), Vec::new());
        for _ in 0..count {
            let before = input.0.len();
            input.take(STAT_SIZE + hash_size)?;
            let flags = u16::from_be_bytes(input.array()?);
            if flags & HAS_MORE_FLAGS != 0 {
                input.take(2)?;
            }
            // Version 4 gives a path as a change to the end of the one before. The others pad each entry.
            path.truncate(if version == 4 { path.len().checked_sub(input.varint()?)? } else { 0 });
            path.extend_from_slice(input.until_zero()?);
            if version != 4 {
                input.take((8 - (before - input.0.len()) % 8) % 8)?;
            }
            if path.len().min(LENGTH_BITS.into()) != usize::from(flags & LENGTH_BITS) {
                return None;
            }
            // No walk reaches a longer path, and keeping them would let a small file fill the memory.
            paths.push(if path.len() < LENGTH_BITS.into() { path.clone() } else { Vec::new() });
        }
        let mut link = None;
        while !input.0.is_empty() {
            let (signature, size) = (input.array()?, input.u32()?);
            let extension = input.take(size)?;
            if &signature == b"link" {
                link = Some(extension.split_at_checked(hash_size)?);
            }
        }
        Some(Self { paths, link })
    }
}

/// At least the first `wanted` bits of an EWAH bitmap, if it has so many. Each marker word in it stands for a run of
/// equal words, and counts the literal words that follow it.
fn bitmap(bytes: &[u8], wanted: usize) -> Option<Vec<bool>> {
    let mut input = Input(bytes);
    let (_bit_count, word_count) = (input.u32()?, input.u32()?);
    let (mut words, mut bits) = (Input(input.take(word_count.checked_mul(8)?)?), Vec::new());
    while let Some(marker) = words.array().map(u64::from_be_bytes).filter(|_| bits.len() < wanted) {
        let (run_bit, run_words, literal_words) = (marker & 1 == 1, marker >> 1 & 0xFFFF_FFFF, marker >> 33);
        bits.extend(std::iter::repeat_n(run_bit, (run_words * 64).min(wanted as u64) as usize));
        for _ in 0..literal_words {
            let word = u64::from_be_bytes(words.array()?);
            bits.extend((0..64).map(|bit| word >> bit & 1 == 1));
        }
    }
    Some(bits)
}

/// The bytes that are still to be read.
struct Input<'a>(&'a [u8]);

impl<'a> Input<'a> {
    fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        self.0.split_off(..count)
    }

    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.take(N)?.try_into().ok()
    }

    fn u32(&mut self) -> Option<usize> {
        u32::from_be_bytes(self.array()?).try_into().ok()
    }

    fn until_zero(&mut self) -> Option<&'a [u8]> {
        self.take(memchr::memchr(0, self.0)? + 1)?.strip_suffix(&[0])
    }

    /// Seven bits in each byte, the highest first. Each byte but the last also adds one.
    fn varint(&mut self) -> Option<usize> {
        let mut value = 0_usize;
        loop {
            let [byte] = self.array()?;
            value |= usize::from(byte & 0x7F);
            if byte < 0x80 {
                return Some(value);
            }
            value = value.checked_add(1)?.checked_mul(0x80)?;
        }
    }
}
