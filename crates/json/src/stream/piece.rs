use crate::scan::Scanned;
use crate::{Locator, Node, Shape};

/// What a stream's text says next. In an object, each value comes with its key.
#[derive(Clone, Copy)]
pub enum Event<'a> {
    /// A value that fits the window, whole.
    Value(Option<Node<'a>>, Node<'a>),
    /// The start of a container that does not fit. Its children are events of their own.
    Open(Option<Node<'a>>, Node<'a>),
    /// The end of the innermost open container.
    Close,
}

/// The [`Event`]s of one window.
pub struct Piece<'a> {
    root: Node<'a>,
    locator: Locator<'a>,
    /// The token of the next key or value.
    next: usize,
    open: Vec<Open>,
    cut_levels: usize,
    rest: usize,
}

#[derive(Clone, Copy)]
struct Open {
    shape: Shape,
    /// The token after its last child.
    end: usize,
    is_cut: bool,
}

impl<'a> Piece<'a> {
    pub(super) fn new(scanned: &'a Scanned<'a>, reopened: usize, locator: Locator<'a>) -> Self {
        let Scanned { document, cut_levels, rest } = scanned;
        let mut piece =
            Self { root: document.root(), locator, next: 0, open: Vec::new(), cut_levels: *cut_levels, rest: *rest };
        for _ in 0..reopened {
            let (_, container) = piece.child();
            piece.enter(container);
        }
        piece
    }

    /// Gives the places of this piece's spans in the whole text.
    pub fn locator(&self) -> Locator<'a> {
        self.locator.clone()
    }

    /// Takes back the last event, an [`Event::Open`] with this key and container, and ends the
    /// piece. A later piece has that value again, with more of its text.
    pub fn hold(&mut self, key: Option<Node<'a>>, container: Node<'a>) {
        self.open.pop();
        self.rest = key.unwrap_or(container).span().map_or(self.rest, |span| span.start);
        self.next = self.root.extent();
    }

    /// Lists the containers that stay open, and returns where the next piece's text starts.
    pub(super) fn finish(self, open: &mut Vec<Shape>) -> usize {
        open.clear();
        open.extend(self.open.iter().map(|container| container.shape));
        self.rest
    }

    #[inline]
    fn child(&self) -> (Option<Node<'a>>, Node<'a>) {
        let first = Node::new(self.root.document(), self.next);
        let has_key = self.open.last().is_some_and(|parent| parent.shape == Shape::Object);
        if has_key { (Some(first), first.advanced(1)) } else { (None, first) }
    }

    #[inline]
    fn is_cut(&self, end: usize) -> bool {
        end == self.root.extent() && self.open.len() < self.cut_levels
    }

    fn enter(&mut self, container: Node<'a>) {
        let end = container.index().get() + container.extent();
        self.open.push(Open { shape: container.shape(), end, is_cut: self.is_cut(end) });
        self.next = container.index().get() + 1;
    }
}

impl<'a> Iterator for Piece<'a> {
    type Item = Event<'a>;

    #[inline]
    fn next(&mut self) -> Option<Event<'a>> {
        if self.next >= self.open.last().map_or(self.root.extent(), |parent| parent.end) {
            return self.open.pop_if(|parent| !parent.is_cut).map(|_| Event::Close);
        }
        let (key, value) = self.child();
        let end = value.index().get() + value.extent();
        if self.is_cut(end) {
            self.enter(value);
            return Some(Event::Open(key, value));
        }
        self.next = end;
        Some(Event::Value(key, value))
    }
}
