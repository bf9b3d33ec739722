use std::num::NonZeroU32;

/// Names a compiled subschema. It is stored as its index plus one, so that an `Option` of it is no larger.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SchemaId(NonZeroU32);

impl SchemaId {
    pub(crate) const ROOT: Self = Self(NonZeroU32::MIN);

    pub(crate) fn new(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}
