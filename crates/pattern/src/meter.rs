/// The steps that the caller has left. A match cannot know its cost beforehand, so it charges as it goes.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Meter(pub i64);

impl Meter {
    #[inline]
    pub(crate) fn charge(&mut self, steps: usize) {
        self.0 = self.0.saturating_sub_unsigned(steps as u64);
    }

    /// Whether more was charged than there was.
    #[inline]
    pub fn is_spent(self) -> bool {
        self.0 < 0
    }
}
