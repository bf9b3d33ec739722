use super::Detail;
use crate::evaluate::Via;

/// Most of an invalid document is valid, and the verdict skips that far quicker than a recording.
/// But each verdict that fails is work to repeat, so only this many are nested.
const NESTED_VERDICTS: u8 = 12;

/// What a subschema inherits from those that applied it. It is aligned to move as one word.
#[derive(Clone, Copy)]
#[repr(align(4))]
pub(super) struct Inherited {
    verdicts_left: u8,
    /// Whether an alternative is being recorded, so that [`Fit`](super::Fit) matters.
    pub(super) is_in_branch: bool,
    /// Whether the value is a member's key.
    pub(super) is_in_key: bool,
}

impl Inherited {
    #[inline]
    pub(super) fn outermost(detail: Detail) -> Self {
        let verdicts_left = if detail == Detail::Errors { NESTED_VERDICTS } else { 0 };
        Self { verdicts_left, is_in_branch: false, is_in_key: false }
    }

    /// Whether a verdict is asked for before anything is recorded.
    #[inline]
    pub(super) fn asks_first(self) -> bool {
        self.verdicts_left > 0
    }

    #[inline]
    pub(super) fn after_verdict(self) -> Self {
        Self { verdicts_left: self.verdicts_left.saturating_sub(1), ..self }
    }

    #[inline]
    pub(super) fn of_branches(self) -> Self {
        Self { is_in_branch: true, ..self.after_verdict() }
    }

    #[inline]
    pub(super) fn of_child(self, via: Via) -> Self {
        Self { is_in_branch: false, is_in_key: via == Via::PropertyName, ..self.after_verdict() }
    }
}
