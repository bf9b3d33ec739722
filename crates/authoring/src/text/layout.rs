//! A text, cut into the pieces that belong to each of its values.

use std::ops::Range;

use foldhash::HashMap;

use crate::tree::Id;

pub(super) type Span = Range<usize>;

/// The text of one member or item. Its parts follow each other in the order of these fields.
#[derive(Clone, Default)]
pub(super) struct Piece {
    /// The space and comments since the piece before.
    pub(super) lead: Span,
    /// The key, or the dash of an item in a YAML block.
    pub(super) key: Span,
    /// From there to the value: the colon, space, comments and [`properties`](Self::properties).
    pub(super) middle: Span,
    /// The value. A container's own text is in its children's pieces and its [`Form`].
    pub(super) value: Span,
    /// From the value to its comma, if it has one.
    pub(super) gap: Span,
    /// The rest of the line, if that holds only space and comments.
    pub(super) trail: Span,

    /// The YAML anchor and tag.
    pub(super) properties: Span,
    pub(super) anchor: Option<Span>,
    /// The column of the key in a block, or else the indentation of the line.
    pub(super) indent: usize,
    pub(super) is_in_flow: bool,
    pub(super) form: Form,
}

#[derive(Clone, Default)]
pub(super) enum Form {
    #[default]
    Scalar,
    Alias,
    /// In brackets or braces, as all of JSON's containers are.
    Flow(Flow),
    /// A YAML container whose children stand at one column.
    Block {
        column: usize,
    },
}

#[derive(Clone, Default)]
pub(super) struct Flow {
    /// The rest of the opening bracket's line, if that holds only space and comments.
    pub(super) opening: Span,
    /// The space and comments before the closing bracket.
    pub(super) closing: Span,
    pub(super) has_trailing_comma: bool,
    /// Whether it is a YAML mapping of one member, written with no braces, as in `[a: 1]`.
    pub(super) is_bare: bool,
    /// The indentation of the children, if they are on lines of their own.
    pub(super) indent: Option<usize>,
}

/// A YAML `<<` key.
pub(super) struct Merge {
    pub(super) piece: Piece,
    /// The member that is written before it.
    pub(super) after: Option<Id>,
    /// The names of the anchors that it merges. `None` if it merges a mapping written in place.
    pub(super) aliases: Option<Vec<Span>>,
}

/// The habits of a text's author, for new text to follow.
pub(super) struct Style<'a> {
    pub(super) is_yaml: bool,
    pub(super) newline: &'a str,
    /// What indentation is made of: a space or a tab.
    pub(super) padding: char,
    pub(super) step: usize,
    /// How far the dashes of a YAML sequence stand in from its key.
    pub(super) sequence_step: usize,
    pub(super) colon: &'a str,
    /// What stands inside the braces of an object on one line.
    pub(super) inside_braces: &'a str,
}

impl Default for Style<'_> {
    fn default() -> Self {
        Self { is_yaml: false, newline: "\n", padding: ' ', step: 2, sequence_step: 2, colon: ": ", inside_braces: "" }
    }
}

#[derive(Default)]
pub(super) struct Layout<'a> {
    pub(super) text: &'a str,
    pub(super) style: Style<'a>,
    /// By value. What an alias or a merge brought in has none.
    pub(super) pieces: HashMap<Id, Piece>,
    /// By mapping.
    pub(super) merges: HashMap<Id, Merge>,
    /// In the order written.
    pub(super) comments: Vec<Span>,
}

impl<'a> Layout<'a> {
    pub(super) fn slice(&self, span: &Span) -> &'a str {
        &self.text[span.clone()]
    }

    pub(super) fn comments_in(&self, span: &Span) -> impl Iterator<Item = &'a str> {
        let first = self.comments.partition_point(|comment| comment.start < span.start);
        let end = span.end;
        self.comments[first..].iter().take_while(move |comment| comment.start < end).map(|comment| self.slice(comment))
    }

    /// The comments after a piece's key, but for those inside its value.
    pub(super) fn remarks(&self, piece: &Piece) -> Vec<&'a str> {
        [&piece.middle, &piece.gap, &piece.trail].into_iter().flat_map(|span| self.comments_in(span)).collect()
    }
}

pub(super) fn has_newline(text: &str) -> bool {
    text.contains(['\n', '\r'])
}
