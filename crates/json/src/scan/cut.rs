//! Scans a text that may end in the middle of its value, and keeps the part that is whole.

use super::grammar::Halt;
use super::{ScanOptions, Scanner};
use crate::document::Tape;
use crate::{Cause, Document, Shape, SyntaxError};

/// The front of a stream, as far as it is read.
pub(crate) struct Front<'a> {
    pub(crate) text: &'a [u8],
    /// The length of the made-up brackets at the start, which reopen the containers cut before.
    pub(crate) preamble: usize,
    /// Whether no more text follows.
    pub(crate) is_last: bool,
    /// A container that has taken fewer bytes than this is not cut, but scanned again next time.
    pub(crate) least_cut: usize,
}

/// The whole part of a [`Front`].
pub(crate) struct Scanned<'a> {
    /// The containers that are cut end where the document does, and their `len` means nothing.
    pub(crate) document: Document<'a>,
    /// How many containers are cut: the root, its last child, and so on.
    pub(crate) cut_levels: usize,
    /// Where the rest of the text starts: at a key or item of the innermost container that is cut,
    /// or else after the root.
    pub(crate) rest: usize,
}

impl Scanner {
    /// Gives `None` if nothing is whole yet.
    ///
    /// Repeated keys are not looked for in the objects that are reopened or cut.
    pub(crate) fn scan_front<'a>(
        &mut self,
        front: &Front<'a>,
        options: ScanOptions,
    ) -> Result<Option<Scanned<'a>>, SyntaxError> {
        let (source, rest) = self.tokenize(front.text, options.max_depth)?;
        let value_end = rest.map(|rest| front.text[..rest].trim_ascii_end().len());
        let (cut, rest) = match value_end {
            // A number may go on.
            Ok(end) if end == source.len() && !front.is_last => return Ok(None),
            Ok(end) => (Vec::new(), end),
            // More text may mend the fault, or tell its cause.
            Err(fault) if fault.offset as usize + Cause::LOOKAHEAD > source.len() && !front.is_last => {
                match cut(&mut self.workspace.tape, self.workspace.halt, front) {
                    Some(cut) => cut,
                    None => return Ok(None),
                }
            }
            Err(fault) => return Err(fault.explain(source, options)),
        };
        let tokens = &self.workspace.tape.tokens;
        self.workspace.keys.retain_suspects(|object| {
            object < tokens[0].extent as usize
                && tokens[object].start as usize >= front.preamble
                && cut.binary_search(&object).is_err()
        });
        Ok(Some(Scanned { document: self.take_document(source, options)?, cut_levels: cut.len(), rest }))
    }
}

/// Closes the containers that are worth cutting, before the last child of the innermost, which may
/// not be whole. Returns their tokens, and where that child starts.
fn cut(tape: &mut Tape, halt: Halt, front: &Front<'_>) -> Option<(Vec<usize>, usize)> {
    let outward = std::iter::successors(Some(halt.container), |&inner| Some(tape.tokens[inner].extent as usize));
    let mut open: Vec<usize> = outward.take(halt.depth).collect();
    open.reverse();

    let is_worth_cutting = |&container: &usize| {
        let start = tape.tokens[container].start as usize;
        start < front.preamble || start + front.least_cut <= front.text.len()
    };
    let last_child = (open.iter().all(is_worth_cutting)).then(|| last_child(tape, halt)).flatten();
    let end = match last_child {
        Some(child) => child,
        None => {
            let levels = open.partition_point(is_worth_cutting).min(open.len().checked_sub(1)?);
            let child = open[levels];
            open.truncate(levels);
            child - usize::from(tape.tokens[*open.last()?].shape == Shape::Object)
        }
    };
    let rest = tape.span(end)?.start;
    if rest <= front.preamble {
        return None;
    }

    for &container in &open {
        let token = &mut tape.tokens[container];
        (token.extent, token.len) = ((end - container) as u32, 0);
    }
    tape.spans.truncate(tape.spans.partition_point(|&(token, _)| (token as usize) < end));
    Some((open, rest))
}

/// The token of the last item or key in the innermost open container.
fn last_child(tape: &Tape, halt: Halt) -> Option<usize> {
    let tokens = &tape.tokens[..halt.used];
    let keys = usize::from(tokens.get(halt.container).filter(|_| halt.depth > 0)?.shape == Shape::Object);
    let next = |&child: &usize| Some(child + keys + tokens.get(child + keys)?.extent as usize);
    std::iter::successors(Some(halt.container + 1), next).take_while(|&child| child < tokens.len()).last()
}
