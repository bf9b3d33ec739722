//! Validates text of any size in bounded memory.
//!
//! A value that fits the window is evaluated as usual. A container that does not gets a [`Frame`],
//! which gathers the [`obligations`] of every subschema that may apply to it, tries each child
//! against them as it passes, and keeps only the children that can matter. At the closing bracket
//! the ordinary evaluator runs on that [`Summary`](summary::Summary), so no rule is stated a second time.

mod fingerprints;
mod frame;
mod judge;
mod obligations;
mod summary;

use std::io::{self, Read};
use std::sync::Arc;

use plumbline_json::stream::{Event, Piece, Stream, StreamError, Window};
use plumbline_json::{Node, SyntaxError};

use self::fingerprints::Digester;
use self::frame::Frame;
use self::judge::Judge;
use crate::budget::Stack;
use crate::evaluate::Evaluator;
use crate::limits::Limit;
use crate::program::Program;
use crate::schema_id::SchemaId;
use crate::trace::Trace;
use crate::value::{Instance, Key};

/// Why a stream has no verdict.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Interruption {
    #[error(transparent)]
    Text(#[from] SyntaxError),
    #[error(transparent)]
    Reader(#[from] io::Error),
    #[error(transparent)]
    Limit(#[from] Limit),
}

impl From<StreamError> for Interruption {
    fn from(error: StreamError) -> Self {
        match error {
            StreamError::Syntax(error) => error.into(),
            StreamError::Io(error) => error.into(),
        }
    }
}

/// Gives the trace of an invalid document.
pub(crate) fn validate(
    program: &Arc<Program>,
    root: SchemaId,
    reader: &mut dyn Read,
) -> Result<Option<Arc<Trace>>, Interruption> {
    let settings = &program.settings;
    let window = Window { usual: settings.window, largest: settings.limits.held_bytes };
    let mut stream = Stream::new(reader, settings.scan, window);
    let mut evaluator = Evaluator::new(program, Stack::borrowed());
    let mut progress = Progress { root, frames: Vec::new(), failure: None };
    let (digester, mut held) = (Digester::default(), 0);

    let mut take = |piece: &mut Piece<'_>| {
        let locator = piece.locator();
        evaluator.budget.allow_for_text(locator.text().len());
        evaluator.forget_verdicts();
        progress.take(
            piece,
            &mut Judge { program, evaluator: &mut evaluator, locator, digester: &digester, held: &mut held },
        )
    };
    while let Some(taken) = stream.next(&mut take)? {
        taken?;
    }
    Ok(progress.failure)
}

struct Progress<'p> {
    root: SchemaId,
    /// The open containers, outermost first.
    frames: Vec<Frame<'p>>,
    /// Why the root is invalid.
    failure: Option<Arc<Trace>>,
}

impl<'p> Progress<'p> {
    fn take(&mut self, piece: &mut Piece<'_>, judge: &mut Judge<'_, 'p>) -> Result<(), Interruption> {
        while let Some(event) = piece.next() {
            match event {
                Event::Value(key, value) => {
                    self.expect(judge, key)?;
                    self.accept(judge, key, value)?;
                }
                Event::Open(key, container) => match self.open(judge, key, container)? {
                    Some(frame) => self.frames.push(frame),
                    None => {
                        piece.hold(key, container);
                        break;
                    }
                },
                Event::Close => self.close(judge)?,
            }
        }
        Ok(())
    }

    #[inline]
    fn expect(&mut self, judge: &mut Judge<'_, 'p>, key: Option<Node<'_>>) -> Result<(), Interruption> {
        self.frames.last_mut().map_or(Ok(()), |parent| Ok(parent.obligations.expect(judge, key)?))
    }

    #[inline]
    fn accept(
        &mut self,
        judge: &mut Judge<'_, 'p>,
        key: Option<impl Key>,
        value: impl Instance,
    ) -> Result<(), Interruption> {
        match self.frames.last_mut() {
            Some(parent) => return parent.accept(judge, key, value),
            None => self.failure = judge.failure(self.root, value)?,
        }
        Ok(())
    }

    /// Gives `None` if the container must be held whole.
    fn open(
        &mut self,
        judge: &mut Judge<'_, 'p>,
        key: Option<Node<'_>>,
        container: Node<'_>,
    ) -> Result<Option<Frame<'p>>, Interruption> {
        self.expect(judge, key)?;
        Ok(Frame::open(judge, self.root, self.frames.last(), key, container)?)
    }

    fn close(&mut self, judge: &mut Judge<'_, 'p>) -> Result<(), Interruption> {
        let Some(frame) = self.frames.pop() else { return Ok(()) };
        let (key, summary) = frame.close(judge)?;
        // The next summary may have this one's address.
        judge.evaluator.forget_verdicts();
        self.accept(judge, key.as_ref(), &summary)
    }
}
