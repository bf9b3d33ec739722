//! Unicode properties and case folding, from the tables of `regex-syntax`.
//!
//! That crate forgives any spelling of a name, and knows properties that ECMA-262 leaves out, so
//! the names are checked here first.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use super::set::{CharSet, Range};

pub(super) const GENERAL_CATEGORIES: &str = "\
    C Other Cc Control cntrl Cf Format Cn Unassigned Co Private_Use Cs Surrogate \
    L Letter LC Cased_Letter Ll Lowercase_Letter Lm Modifier_Letter Lo Other_Letter \
    Lt Titlecase_Letter Lu Uppercase_Letter \
    M Mark Combining_Mark Mc Spacing_Mark Me Enclosing_Mark Mn Nonspacing_Mark \
    N Number Nd Decimal_Number digit Nl Letter_Number No Other_Number \
    P Punctuation punct Pc Connector_Punctuation Pd Dash_Punctuation Pe Close_Punctuation \
    Pf Final_Punctuation Pi Initial_Punctuation Po Other_Punctuation Ps Open_Punctuation \
    S Symbol Sc Currency_Symbol Sk Modifier_Symbol Sm Math_Symbol So Other_Symbol \
    Z Separator Zl Line_Separator Zp Paragraph_Separator Zs Space_Separator";

pub(super) const BINARY_PROPERTIES: &str = "\
    Any ASCII ASCII_Hex_Digit AHex Alphabetic Alpha Assigned Bidi_Control Bidi_C \
    Bidi_Mirrored Bidi_M Case_Ignorable CI Cased Changes_When_Casefolded CWCF \
    Changes_When_Casemapped CWCM Changes_When_Lowercased CWL Changes_When_Titlecased CWT \
    Changes_When_Uppercased CWU Dash Default_Ignorable_Code_Point DI Deprecated Dep Diacritic Dia \
    Emoji Emoji_Component EComp Emoji_Modifier EMod Emoji_Modifier_Base EBase \
    Emoji_Presentation EPres Extended_Pictographic ExtPict Extender Ext Grapheme_Base Gr_Base \
    Grapheme_Extend Gr_Ext Hex_Digit Hex IDS_Binary_Operator IDSB IDS_Trinary_Operator IDST \
    ID_Continue IDC ID_Start IDS Ideographic Ideo Join_Control Join_C Logical_Order_Exception LOE \
    Lowercase Lower Math Noncharacter_Code_Point NChar Pattern_Syntax Pat_Syn \
    Pattern_White_Space Pat_WS Quotation_Mark QMark Radical Regional_Indicator RI \
    Sentence_Terminal STerm Soft_Dotted SD Terminal_Punctuation Term Unified_Ideograph UIdeo \
    Uppercase Upper Variation_Selector VS White_Space WSpace space XID_Continue XIDC XID_Start XIDS";

/// A valid `\p{…}`. Copying its code points out of the tables is a separate, dearer step.
pub(super) enum Property<'a> {
    GeneralCategory(&'a str),
    Binary(&'a str),
    Script(CharSet),
}

impl<'a> Property<'a> {
    pub(super) fn parse(expression: &'a str) -> Option<Self> {
        let category = |name| is_listed(name, GENERAL_CATEGORIES).then_some(Self::GeneralCategory(name));
        match expression.split_once('=') {
            Some(("General_Category" | "gc", name)) => category(name),
            Some(("Script" | "sc" | "Script_Extensions" | "scx", name)) if is_script_name(name) => {
                look_up(expression).map(Self::Script)
            }
            Some(_) => None,
            None => category(expression)
                .or_else(|| is_listed(expression, BINARY_PROPERTIES).then_some(Self::Binary(expression))),
        }
    }

    pub(super) fn into_set(self) -> Option<CharSet> {
        match self {
            // The tables hold only what a `char` can be.
            Self::GeneralCategory("Cs" | "Surrogate") => Some(CharSet::default()),
            Self::GeneralCategory(name) => look_up(&format!("gc={name}")),
            Self::Binary(name) => look_up(name),
            Self::Script(set) => Some(set),
        }
    }
}

fn is_listed(name: &str, names: &str) -> bool {
    names.split(' ').any(|listed| listed == name)
}

/// Scripts grow with every Unicode release, so only the form of the name is checked.
fn is_script_name(name: &str) -> bool {
    let is_capitalised = |word: &str| match word.as_bytes() {
        [first, rest @ ..] => first.is_ascii_uppercase() && rest.iter().all(u8::is_ascii_lowercase),
        [] => false,
    };
    name == "SignWriting" || !name.starts_with("Is") && name.split('_').all(is_capitalised)
}

fn look_up(expression: &str) -> Option<CharSet> {
    match regex_syntax::parse(&format!(r"\p{{{expression}}}")).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => {
            Some(class.iter().map(|range| (range.start().into(), range.end().into())).collect())
        }
        HirKind::Literal(literal) => Some(CharSet::single(str::from_utf8(&literal.0).ok()?.chars().next()?.into())),
        _ => None,
    }
}

/// Whether `name` may name a group.
pub(super) fn is_identifier(name: &str) -> bool {
    static START: LazyLock<CharSet> = LazyLock::new(|| look_up("ID_Start").unwrap_or_default());
    static PART: LazyLock<CharSet> = LazyLock::new(|| look_up("ID_Continue").unwrap_or_default());

    let is_start = |c| matches!(c, '$' | '_') || START.contains(c);
    let is_part = |c| matches!(c, '$' | '\u{200c}' | '\u{200d}') || PART.contains(c);
    name.starts_with(is_start) && name.chars().all(is_part)
}

/// The pairs of characters that differ only in case, and whose first lies in `range`.
pub(super) fn case_pairs((first, last): Range) -> &'static [(u32, u32)] {
    static PAIRS: LazyLock<Vec<(u32, u32)>> = LazyLock::new(|| {
        let cased = look_up("Changes_When_Casemapped").unwrap_or_default();
        let mut pairs = Vec::new();
        for one in cased.ranges().flat_map(|(first, last)| first..=last).filter_map(char::from_u32) {
            let mut variants = ClassUnicode::new([ClassUnicodeRange::new(one, one)]);
            variants.case_fold_simple();
            let others = variants.iter().flat_map(|range| range.start()..=range.end());
            pairs.extend(others.filter(|&other| other != one).map(|other| (one.into(), other.into())));
        }
        pairs
    });

    let start = PAIRS.partition_point(|&(one, _)| one < first);
    &PAIRS[start..PAIRS.partition_point(|&(one, _)| one <= last)]
}

pub(super) fn eq_ignoring_case(one: char, other: char) -> bool {
    let pair = (one.into(), other.into());
    one == other || case_pairs((pair.0, pair.0)).contains(&pair)
}
