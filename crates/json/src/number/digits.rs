use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use num_bigint::BigUint;

use super::NotFinite;

/// A number in normal form, ±0.d₁d₂…dₙ × 10^`magnitude`, where neither d₁ nor dₙ is zero.
///
/// The digits are borrowed from either side of the decimal point. Zero has none. Nor have infinity
/// and NaN, whose magnitudes put them in order beyond every other number.
pub(super) struct Digits<'a> {
    sign: Ordering,
    whole: &'a [u8],
    fraction: &'a [u8],
    magnitude: i64,
}

/// The most decimal digits that always fit a `u64`.
const WORD_DIGITS: usize = 19;

impl<'a> Digits<'a> {
    /// Reads a well-formed JSON number, or one that is not finite.
    pub(super) fn of(text: &'a [u8]) -> Self {
        let (sign, unsigned) = text.strip_prefix(b"-").map_or((Ordering::Greater, text), |rest| (Ordering::Less, rest));
        let (whole, rest) = split_digits(unsigned);
        let (fraction, rest) = rest.strip_prefix(b".").map_or((&[][..], rest), split_digits);
        let exponent = rest.get(1..).map_or(0, read_exponent);

        let whole = trim_start(whole);
        let (fraction, point) = if whole.is_empty() {
            let trimmed = trim_start(fraction);
            (trimmed, trimmed.len() as i64 - fraction.len() as i64)
        } else {
            (fraction, whole.len() as i64)
        };
        let fraction = trim_end(fraction);
        let whole = if fraction.is_empty() { trim_end(whole) } else { whole };
        if whole.is_empty() && fraction.is_empty() {
            let zero = Self { sign: Ordering::Equal, whole, fraction, magnitude: 0 };
            return NotFinite::of(text).map_or(zero, Self::beyond_all);
        }
        Self { sign, whole, fraction, magnitude: point.saturating_add(exponent) }
    }

    fn beyond_all(number: NotFinite) -> Self {
        let (sign, magnitude) = match number {
            NotFinite::NegativeInfinity => (Ordering::Less, i64::MAX - 1),
            NotFinite::Infinity => (Ordering::Greater, i64::MAX - 1),
            NotFinite::Nan => (Ordering::Greater, i64::MAX),
        };
        Self { sign, whole: &[], fraction: &[], magnitude }
    }

    fn is_finite(&self) -> bool {
        self.len() > 0 || self.sign.is_eq()
    }

    fn iter(&self) -> impl Iterator<Item = u8> {
        self.whole.iter().chain(self.fraction).map(|digit| digit - b'0')
    }

    fn len(&self) -> usize {
        self.whole.len() + self.fraction.len()
    }

    /// The power of ten that the digits, read as an integer, are multiplied by.
    fn scale(&self) -> i128 {
        i128::from(self.magnitude) - self.len() as i128
    }

    pub(super) fn is_integer(&self) -> bool {
        self.scale() >= 0 && self.is_finite()
    }

    pub(super) fn to_i128(&self) -> Option<i128> {
        let power = 10_i128.checked_pow(self.scale().try_into().ok()?)?;
        let digits = self.iter().try_fold(0_i128, |value, digit| value.checked_mul(10)?.checked_add(digit.into()))?;
        Some(digits.checked_mul(power)? * self.sign as i128)
    }

    pub(super) fn compare(&self, other: &Digits<'_>) -> Ordering {
        self.sign.cmp(&other.sign).then_with(|| {
            let by_size = self.magnitude.cmp(&other.magnitude).then_with(|| self.iter().cmp(other.iter()));
            if self.sign.is_lt() { by_size.reverse() } else { by_size }
        })
    }

    /// With `self` = A × 10ᵖ and `divisor` = B × 10^q, asks whether B divides A × 10^(p − q).
    pub(super) fn is_multiple_of(&self, divisor: &Digits<'_>) -> bool {
        if !self.is_finite() || !divisor.is_finite() {
            return false;
        }
        if divisor.sign.is_eq() || self.sign.is_eq() {
            return divisor.sign.is_ne();
        }
        // A has no factor of ten, so dividing it by one leaves a fraction.
        let Ok(zeros) = u128::try_from(self.scale() - divisor.scale()) else { return false };
        // Zeros supply only twos and fives, and B has fewer than four of either per digit.
        let zeros = zeros.min(4 * divisor.len() as u128) as usize;
        let dividend = self.iter().chain(std::iter::repeat_n(0, zeros));

        if divisor.len() <= WORD_DIGITS {
            let modulus = divisor.iter().fold(0, |value, digit| value * 10 + u128::from(digit));
            fold_words(dividend, 0, |rest, word, power| (rest * u128::from(power) + u128::from(word)) % modulus) == 0
        } else {
            let modulus = fold_words(divisor.iter(), BigUint::ZERO, |value, word, power| value * power + word);
            fold_words(dividend, BigUint::ZERO, |rest, word, power| (rest * power + word) % &modulus) == BigUint::ZERO
        }
    }
}

impl Hash for Digits<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.sign, self.magnitude, self.len()).hash(state);
        fold_words(self.iter(), (), |(), word, _| state.write_u64(word));
    }
}

/// Folds digits a machine word at a time. `step` also gets ten to the power of the word's length.
fn fold_words<T>(mut digits: impl Iterator<Item = u8>, mut total: T, mut step: impl FnMut(T, u64, u64) -> T) -> T {
    loop {
        let append = |(word, power): (u64, u64), digit| (word * 10 + u64::from(digit), power * 10);
        match digits.by_ref().take(WORD_DIGITS).fold((0, 1), append) {
            (_, 1) => return total,
            (word, power) => total = step(total, word, power),
        }
    }
}

fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count())
}

fn read_exponent(text: &[u8]) -> i64 {
    let append = |value: i64, digit: &u8| value.saturating_mul(10).saturating_add(i64::from(digit - b'0'));
    let size = text.iter().filter(|byte| byte.is_ascii_digit()).fold(0, append);
    if text.starts_with(b"-") { -size } else { size }
}

fn trim_start(digits: &[u8]) -> &[u8] {
    &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..]
}

fn trim_end(digits: &[u8]) -> &[u8] {
    &digits[..digits.len() - digits.iter().rev().take_while(|&&digit| digit == b'0').count()]
}
