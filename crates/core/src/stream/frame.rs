//! A container that is passing through, on its way to a [`Summary`].

use foldhash::HashSet;
use plumbline_json::{DuplicateKeys, Node, Position, Shape, SyntaxError, SyntaxErrorKind};

use super::Interruption;
use super::fingerprints::{Fingerprints, PartialDigest, Repeats};
use super::judge::Judge;
use super::obligations::{Needs, Obligations, Verdicts};
use super::summary::{Child, Settled, Summary};
use crate::evaluate::SEARCHED_FOR_LOOKALIKES;
use crate::limits::Limit;
use crate::schema_id::SchemaId;
use crate::spelling;
use crate::value::{Instance, Key, Place};

pub(super) struct Frame<'p> {
    pub(super) obligations: Obligations<'p>,
    needs: Needs,
    /// Its own key in its parent.
    key: Option<Settled>,
    shape: Shape,
    place: Option<Place>,
    children: Vec<Child>,
    digest: Option<PartialDigest>,
    distinct: Distinct,
}

/// How equal items, or equal keys, are found.
enum Distinct {
    /// They do not matter.
    Unchecked,
    /// Each is tagged with its index.
    Items(Fingerprints),
    /// The first two equal items, after which no others matter.
    Repeat(usize, usize),
    /// Each is tagged with its line and column. The first few keys are kept as text too, to name.
    Keys(Fingerprints, Vec<(Position, Box<str>)>),
    LastKeyWins(Replacements),
}

#[derive(Default)]
struct Replacements {
    /// Only if the members are counted.
    keys: Option<Fingerprints>,
    listed: HashSet<Box<str>>,
    /// The weight of the errors of the listed members that were replaced.
    weight: usize,
}

const KEYS_NAMED: usize = 256;
const LONGEST_KEY_NAMED: usize = 256;

impl<'p> Frame<'p> {
    /// Starts on the child that `parent` expects, or on the document, to which `root` applies.
    /// Gives `None` if no summary can stand for it.
    pub(super) fn open(
        judge: &mut Judge<'_, 'p>,
        root: SchemaId,
        parent: Option<&Self>,
        key: Option<Node<'_>>,
        container: Node<'_>,
    ) -> Result<Option<Self>, Limit> {
        let (program, shape) = (judge.evaluator.program, container.shape());
        let schemas = parent.map_or(vec![root], |parent| parent.obligations.asked_of_next());
        let (obligations, needs) = Obligations::gather(program, schemas, shape);
        judge.evaluator.budget.spend(obligations.len());
        let is_compared = needs.digest || parent.is_some_and(Self::needs_digests);
        let distinct = match (shape, program.settings.scan.duplicate_keys) {
            _ if needs.everything => return Ok(None),
            (Shape::Array, _) if needs.repeats => Distinct::Items(Fingerprints::default()),
            (Shape::Array, _) => Distinct::Unchecked,
            // A replaced member cannot be taken out of a digest.
            (_, DuplicateKeys::LastWins) if is_compared => return Ok(None),
            (_, DuplicateKeys::LastWins) => Distinct::LastKeyWins(Replacements {
                keys: needs.count.then(Fingerprints::default),
                ..Replacements::default()
            }),
            _ => Distinct::Keys(Fingerprints::default(), Vec::new()),
        };
        let key = key.map(|key| judge.settle(key, Some(key.name()), Vec::new()));
        judge.hold(size_of_key(key.as_ref()))?;
        let (place, digest) = (judge.place(container), is_compared.then(PartialDigest::default));
        Ok(Some(Self { obligations, needs, key, shape, place, children: Vec::new(), digest, distinct }))
    }

    #[inline]
    fn needs_digests(&self) -> bool {
        self.digest.is_some() || matches!(self.distinct, Distinct::Items(_))
    }

    /// Takes the child that the obligations expect.
    #[inline]
    pub(super) fn accept(
        &mut self,
        judge: &mut Judge<'_, '_>,
        key: Option<impl Key>,
        value: impl Instance,
    ) -> Result<(), Interruption> {
        let index = self.obligations.count;
        let mut may_be_lookalike = false;
        if let Some(key) = key {
            self.note_key(judge, key)?;
            may_be_lookalike = self.needs.lookalikes
                && self.children.len() < SEARCHED_FOR_LOOKALIKES
                && key.name_bytes().len() <= spelling::LONGEST;
        }
        if self.needs_digests() {
            self.note_digest(judge, key, value)?;
        }
        match self.obligations.test(judge, value, may_be_lookalike)? {
            Some(verdicts) => Ok(self.list(judge, index, key, value, verdicts)?),
            None => Ok(()),
        }
    }

    #[inline(never)]
    fn list(
        &mut self,
        judge: &mut Judge<'_, '_>,
        index: usize,
        key: Option<impl Key>,
        value: impl Instance,
        verdicts: Verdicts,
    ) -> Result<(), Limit> {
        let key = key.map(|key| judge.settle(key, Some(key.name()), verdicts.of_key));
        let child = Child { index, key, value: judge.settle(value, None, verdicts.of_value) };
        judge.hold(child.size())?;
        if let (Distinct::LastKeyWins(replacements), Some(name)) = (&mut self.distinct, child.name()) {
            replacements.listed.insert(name.into());
        }
        self.children.push(child);
        Ok(())
    }

    fn note_digest(
        &mut self,
        judge: &mut Judge<'_, '_>,
        key: Option<impl Key>,
        value: impl Instance,
    ) -> Result<(), Limit> {
        let digest = judge.digest(value)?;
        if let Some(own) = &mut self.digest {
            own.add(judge.digester, key.as_ref().map(Key::name_bytes), digest);
        }
        if let Distinct::Items(items) = &mut self.distinct
            && let Some([first, second]) = items.add(digest, (0, self.obligations.count as u64))
        {
            self.distinct = Distinct::Repeat(first.1 as usize, second.1 as usize);
        }
        Ok(())
    }

    #[inline]
    fn note_key(&mut self, judge: &mut Judge<'_, '_>, key: impl Key) -> Result<(), SyntaxError> {
        match &mut self.distinct {
            Distinct::Keys(keys, named) => {
                let position = judge.position(key);
                if named.len() < KEYS_NAMED && key.name_bytes().len() <= LONGEST_KEY_NAMED {
                    named.push((position, key.name().into()));
                }
                let repeat = keys.add(judge.digester.of_name(key.name_bytes()), (position.line, position.column));
                return refuse(repeat, named);
            }
            Distinct::LastKeyWins(replacements) => {
                if let Some(keys) = &mut replacements.keys {
                    keys.add(judge.digester.of_name(key.name_bytes()), (0, 0));
                }
                if replacements.listed.remove(key.name())
                    && let Some(at) = self.children.iter().position(|child| child.name() == Some(key.name()))
                {
                    judge.evaluator.budget.spend(self.children.len());
                    let replaced = self.children.remove(at);
                    replacements.weight = replacements.weight.saturating_add(replaced.weight());
                    *judge.held -= replaced.size();
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Ends the container, and gives its key and its summary.
    pub(super) fn close(self, judge: &mut Judge<'_, '_>) -> Result<(Option<Settled>, Summary), Interruption> {
        let Self { obligations, key, shape, place, children, digest, distinct, .. } = self;
        let (mut len, mut repeat, mut omits_errors) = (obligations.count, None, false);
        match distinct {
            Distinct::Unchecked => {}
            Distinct::Items(items) => {
                repeat = items.repeats().first.map(|[first, second]| (first.1 as usize, second.1 as usize));
            }
            Distinct::Repeat(first, second) => repeat = Some((first, second)),
            Distinct::Keys(keys, named) => refuse(keys.repeats().first, &named)?,
            Distinct::LastKeyWins(Replacements { keys, weight, .. }) => {
                // With less replaced than what fills an obligation, each that is full still fails.
                if let Some(room) = obligations.filled_by().filter(|&room| weight >= room) {
                    return Err(Limit::ReplacedErrors(room).into());
                }
                omits_errors = weight > 0 && obligations.filled_by().is_some();
                len -= keys.map_or(Repeats::default(), |keys| keys.repeats()).count;
            }
        }
        *judge.held -= size_of_key(key.as_ref()) + children.iter().map(Child::size).sum::<usize>();
        let digest = digest.map(|digest| (judge.digester.clone(), digest.finish(judge.digester, shape)));
        let matches = obligations.unlisted_matches();
        Ok((key, Summary { shape, len, place, children, matches, repeat, omits_errors, digest }))
    }
}

fn size_of_key(key: Option<&Settled>) -> usize {
    key.map_or(0, |key| key.name_bytes().len())
}

/// The error for two equal keys, by their lines and columns.
#[inline]
fn refuse(repeat: Option<[(u64, u64); 2]>, named: &[(Position, Box<str>)]) -> Result<(), SyntaxError> {
    let Some(repeat) = repeat else { return Ok(()) };
    let [first, second] = repeat.map(|(line, column)| Position::new(line, column));
    let key = named.iter().find(|(position, _)| *position == first).map(|(_, name)| name.to_string());
    Err(SyntaxError::new(SyntaxErrorKind::duplicate_key(key, first), second))
}
