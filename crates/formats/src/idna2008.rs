//! Internationalised domain names (RFC 5890 to RFC 5893).
//!
//! The `idna` crate implements UTS #46, which shares with IDNA2008 its Punycode, normalisation,
//! joiner and right-to-left rules. But UTS #46 repairs its input and admits symbols and
//! punctuation, so this module adds the restrictions that it leaves out.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, HangulSyllableType, Script};
use idna::uts46::{AsciiDenyList, DnsLength, Hyphens, Uts46};

/// Punycode takes quadratic time, so length is checked first. A valid name has at most 253
/// characters of at most four bytes each; the rest is room for input that is not yet composed.
const MAX_INPUT_LEN: usize = 4096;

const LABEL_SEPARATORS: [char; 4] = ['.', '\u{3002}', '\u{FF0E}', '\u{FF61}'];
const ARABIC_INDIC_DIGITS: RangeInclusive<char> = '\u{660}'..='\u{669}';
const EXTENDED_ARABIC_INDIC_DIGITS: RangeInclusive<char> = '\u{6F0}'..='\u{6F9}';

/// Whether `name` is valid as it stands.
pub(crate) fn is_name(name: &str) -> bool {
    map_and_check(name).is_some_and(|mapped| {
        let mut labels = name.split(LABEL_SEPARATORS).zip(mapped.split('.'));
        labels.all(|(given, mapped)| given.is_ascii() || given == mapped)
    })
}

/// Whether `name` is valid once UTS #46 has folded its case and normalised it.
pub(crate) fn is_name_once_mapped(name: &str) -> bool {
    map_and_check(name).is_some()
}

/// Maps `name` and decodes its Punycode. Returns the result if that is valid.
fn map_and_check(name: &str) -> Option<Cow<'_, str>> {
    if name.len() > MAX_INPUT_LEN {
        return None;
    }
    // RFC 1123 allows an ASCII label such as `r3--cdn`, so that rule is left to `is_unicode_label`.
    let (ascii, hyphens) = (AsciiDenyList::STD3, Hyphens::CheckFirstLast);
    let uts46 = Uts46::new();
    uts46.to_ascii(name.as_bytes(), ascii, hyphens, DnsLength::Verify).ok()?;
    let (mapped, outcome) = uts46.to_unicode(name.as_bytes(), ascii, hyphens);
    outcome.ok()?;
    mapped.split('.').all(|label| label.is_ascii() || is_unicode_label(label)).then_some(mapped)
}

/// Applies to a label that UTS #46 accepts the further rules of RFC 5891 §4.2.
fn is_unicode_label(label: &str) -> bool {
    !label.chars().skip(2).take(2).eq(['-', '-'])
        && label.char_indices().all(|(at, c)| {
            let before = label[..at].chars().next_back();
            let after = label[at..].chars().nth(1);
            fits_context(label, before, c, after).unwrap_or_else(|| is_protocol_valid(c))
        })
}

/// Applies the rule that RFC 5892, appendix A has for `c`, if it has one.
fn fits_context(label: &str, before: Option<char>, c: char, after: Option<char>) -> Option<bool> {
    let script = |c| CodePointMapData::<Script>::new().get(c);
    let is_japanese = |c| matches!(script(c), Script::Hiragana | Script::Katakana | Script::Han);
    let has_any = |range: RangeInclusive<char>| label.contains(|c| range.contains(&c));
    Some(match c {
        // The zero-width joiners, which UTS #46 has checked.
        '\u{200C}' | '\u{200D}' => true,
        // Middle dot.
        '\u{B7}' => before == Some('l') && after == Some('l'),
        // Greek keraia.
        '\u{375}' => after.map(script) == Some(Script::Greek),
        // Hebrew geresh and gershayim.
        '\u{5F3}' | '\u{5F4}' => before.map(script) == Some(Script::Hebrew),
        // Katakana middle dot.
        '\u{30FB}' => label.contains(is_japanese),
        _ if ARABIC_INDIC_DIGITS.contains(&c) => !has_any(EXTENDED_ARABIC_INDIC_DIGITS),
        _ if EXTENDED_ARABIC_INDIC_DIGITS.contains(&c) => !has_any(ARABIC_INDIC_DIGITS),
        _ => return None,
    })
}

/// Whether RFC 5892 §3 derives PVALID for `c`. Characters that are unassigned, unstable or
/// ignorable by property do not survive UTS #46, and need no rule here.
fn is_protocol_valid(c: char) -> bool {
    match c {
        '-' => true,
        // The exceptions of §2.6.
        '\u{DF}' | '\u{3C2}' | '\u{6FD}' | '\u{6FE}' | '\u{F0B}' | '\u{3007}' => true,
        '\u{640}' | '\u{7FA}' | '\u{302E}' | '\u{302F}' => false,
        '\u{3031}'..='\u{3035}' | '\u{303B}' => false,
        // The blocks of §2.4: combining marks for symbols, and musical notation.
        '\u{20D0}'..='\u{20FF}' | '\u{1D100}'..='\u{1D24F}' => false,
        _ => is_letter_or_digit(c) && !is_old_hangul_jamo(c),
    }
}

fn is_letter_or_digit(c: char) -> bool {
    matches!(
        CodePointMapData::<GeneralCategory>::new().get(c),
        GeneralCategory::LowercaseLetter
            | GeneralCategory::UppercaseLetter
            | GeneralCategory::OtherLetter
            | GeneralCategory::ModifierLetter
            | GeneralCategory::DecimalNumber
            | GeneralCategory::NonspacingMark
            | GeneralCategory::SpacingMark
    )
}

fn is_old_hangul_jamo(c: char) -> bool {
    matches!(
        CodePointMapData::<HangulSyllableType>::new().get(c),
        HangulSyllableType::LeadingJamo | HangulSyllableType::VowelJamo | HangulSyllableType::TrailingJamo
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::check;

    #[test]
    fn nothing_is_repaired() {
        check(
            is_name,
            &["café.EXAMPLE", "straße", "例え。テスト"],
            &["Café", "cafÉ", "cafe\u{301}", "ｃafe", "ca\u{AD}fé", "café。"],
        );
    }

    #[test]
    fn mapping_repairs_spelling_only() {
        check(is_name_once_mapped, &["CAFÉ", "cafe\u{301}", "ｃafé"], &["☃", "café!"]);
    }

    #[test]
    fn code_points_are_protocol_valid() {
        check(
            is_name,
            &["é-1", "한글", "二〇二五", "\u{13A0}"],
            &["é♥", "é¡", "é\u{20D0}", "é\u{1D165}", "\u{1100}", "ب\u{640}ب", "é\u{378}"],
        );
    }

    #[test]
    fn hyphens_and_marks_keep_their_places() {
        check(is_name, &["é--a", "éab--c"], &["-é", "é-", "éa--b", "\u{301}a"]);
    }

    #[test]
    fn contextual_rules() {
        check(
            is_name,
            &["col·legi", "\u{375}α", "צ\u{5F3}", "ア・イ", "ب\u{661}", "می\u{200C}رود", "න්\u{200D}ය"],
            &["co·legi", "\u{375}a", "ب\u{5F3}", "é・é", "ب\u{661}\u{6F1}", "é\u{200C}é", "é\u{200D}é"],
        );
    }

    #[test]
    fn a_right_to_left_label_binds_the_whole_name() {
        check(is_name, &["שלום.example", "שלום1", "1a.café"], &["1a.שלום", "שלום.1a", "1שלום", "שלוםa"]);
    }

    #[test]
    fn lengths_count_the_encoded_form() {
        check(
            is_name,
            &[&"é".repeat(57), &("é.".repeat(31) + "abcde")],
            &[&"é".repeat(58), &("é.".repeat(31) + "abcdef"), &"é".repeat(100_000)],
        );
    }
}
