//! Writes an edited tree back as text that differs from the original as little as it can.
//!
//! A [`Layout`] cuts the original text into pieces, one for each member or item. The printer walks
//! the edited tree, copies the piece of whatever has one, and spells the rest in the style around it.
//! What it wrote is then read again, and is used only if it says what the tree says.

mod block;
mod cursor;
mod events;
mod flow;
mod layout;
mod output;
mod printer;
mod reader;
mod spelling;

use plumbline::Limits;
use plumbline::json::DuplicateKeys;
use plumbline_input::Syntax;

use self::layout::Layout;
use self::printer::Printer;
use crate::Source;
use crate::tree::{Id, Tree};

/// The text of `source`, which was read into `before` at `root`, edited to say what `after` does.
pub(crate) fn edit(source: &Source, before: &Tree, after: &Tree, root: Id) -> Result<String, String> {
    const UNSUPPORTED: &str = "the layout of this file cannot be kept; convert it to JSON first";
    if before.to_json(root) == after.to_json(root) {
        return Ok(source.text().to_owned());
    }
    if source.syntax == Syntax::Toml {
        return Err("a schema in TOML cannot be edited; convert it to JSON or YAML first".to_owned());
    }
    if repeats_key(source) {
        return Err("a schema that repeats a key cannot be edited; remove all but the last".to_owned());
    }
    let text = with_stack_for(checked_depth(after, root)?.max(before.depth(root)), || {
        let layout = reader::read(source, before, root)?;
        Some(Printer::print(&layout, before, after, root))
    });
    text.filter(|text| says(text, source, after, root)).ok_or_else(|| UNSUPPORTED.to_owned())
}

/// A value as indented JSON.
pub(crate) fn pretty(tree: &Tree, root: Id) -> Result<String, String> {
    let print = || Printer::print(&Layout::default(), tree, tree, root) + "\n";
    Ok(with_stack_for(checked_depth(tree, root)?, print))
}

/// The members that lost to a later one are in the text, but not in the tree.
fn repeats_key(source: &Source) -> bool {
    let mut strict = source.reading;
    strict.scan.duplicate_keys = DuplicateKeys::Refuse;
    strict != source.reading && source.syntax.parse(source.text(), strict).is_err()
}

fn says(text: &str, source: &Source, tree: &Tree, root: Id) -> bool {
    source.syntax.parse(text, source.reading).is_ok_and(|document| {
        let mut read = Tree::default();
        let read_root = read.read(document.root());
        read.fingerprint(read_root) == tree.fingerprint(root)
    })
}

fn checked_depth(tree: &Tree, root: Id) -> Result<usize, String> {
    let (depth, limit) = (tree.depth(root), Limits::default().nesting);
    if depth > limit { Err(format!("the result would be nested more than {limit} levels deep")) } else { Ok(depth) }
}

/// Reading and printing recurse, so a deep document gets a thread with room for that.
fn with_stack_for<T: Send>(depth: usize, work: impl Fn() -> T + Sync) -> T {
    const SHALLOW: usize = 64;
    const BYTES_PER_LEVEL: usize = 16 << 10;
    if depth <= SHALLOW {
        return work();
    }
    std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(depth * BYTES_PER_LEVEL).spawn_scoped(scope, &work) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => work(),
        }
    })
}
