/// The numbers that YAML, TOML and JSON5 have and JSON lacks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NotFinite {
    Infinity,
    NegativeInfinity,
    Nan,
}

impl NotFinite {
    /// Reads any of those syntaxes' spellings, such as `-.Inf`, `+inf`, `Infinity` and `NaN`.
    #[inline]
    pub(crate) fn of(text: &[u8]) -> Option<Self> {
        // Every finite number ends in a digit.
        if text.last().is_none_or(u8::is_ascii_digit) { None } else { Self::of_word(text) }
    }

    #[cold]
    fn of_word(text: &[u8]) -> Option<Self> {
        let unsigned = text.strip_prefix(b"-").or_else(|| text.strip_prefix(b"+")).unwrap_or(text);
        let word = unsigned.strip_prefix(b".").unwrap_or(unsigned);
        if word.eq_ignore_ascii_case(b"inf") || word == b"Infinity" {
            return Some(if text.starts_with(b"-") { Self::NegativeInfinity } else { Self::Infinity });
        }
        word.eq_ignore_ascii_case(b"nan").then_some(Self::Nan)
    }

    /// The spelling of JSON5, JavaScript and Python's `json`.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Infinity => "Infinity",
            Self::NegativeInfinity => "-Infinity",
            Self::Nan => "NaN",
        }
    }

    pub(crate) fn to_f64(self) -> f64 {
        match self {
            Self::Infinity => f64::INFINITY,
            Self::NegativeInfinity => f64::NEG_INFINITY,
            Self::Nan => f64::NAN,
        }
    }
}
