//! Finds a text's [`Layout`], by following a parser's events through the text and the tree together.

use std::borrow::Cow;
use std::iter::Peekable;

use foldhash::HashMap;
use plumbline::json::Document;
use plumbline_input::Syntax;

use super::cursor::Cursor;
use super::events::{self, Event, Extent, Kind};
use super::layout::{Flow, Form, Layout, Merge, Piece, Span, Style, has_newline};
use crate::Source;
use crate::tree::{Id, Tree};

struct Reader<'a> {
    cursor: Cursor<'a>,
    events: Peekable<std::vec::IntoIter<Event<'a>>>,
    document: &'a Document<'a>,
    tree: &'a Tree,
    layout: Layout<'a>,
    /// The aliases of the merge key being read, for as long as it has had nothing else.
    merged: Option<Vec<Span>>,
}

/// The container being read. It has no id if it is the value of a merge key.
struct Container<'a> {
    id: Option<Id>,
    is_mapping: bool,
    members: HashMap<&'a str, Id>,
    count: usize,
    last: Option<Id>,
}

/// What a piece is the text of.
enum Owner {
    Value(Id),
    Merge(Option<Vec<Span>>),
    Nothing,
}

/// Returns `None` for the few YAML forms that are not followed, such as an empty key.
pub(super) fn read<'a>(source: &'a Source, tree: &'a Tree, root: Id) -> Option<Layout<'a>> {
    let (text, is_yaml) = (source.text(), source.syntax == Syntax::Yaml);
    let events = if is_yaml { events::of_yaml(text) } else { events::of_json(source.document.root()) }?;
    let mut reader = Reader {
        cursor: Cursor::new(text, is_yaml),
        events: events.into_iter().peekable(),
        document: &source.document,
        tree,
        layout: Layout { text, ..Layout::default() },
        merged: None,
    };
    reader.cursor.preamble();
    let mut piece = Piece { is_in_flow: !is_yaml, ..Piece::default() };
    reader.value(Some(root), &mut piece)?;
    piece.trail = reader.cursor.at..text.len();

    let mut layout = Layout { comments: reader.cursor.comments, ..reader.layout };
    layout.pieces.insert(root, piece);
    layout.style = style(&layout, tree, root, is_yaml);
    Some(layout)
}

impl<'a> Reader<'a> {
    /// Reads from after a piece's colon to the end of its value.
    fn value(&mut self, id: Option<Id>, piece: &mut Piece) -> Option<()> {
        let Event { kind, properties } = self.events.next()?;
        self.properties(properties, piece);
        let is_mapping = matches!(kind, Kind::Mapping);
        let has_bracket = self.cursor.ahead().starts_with(if is_mapping { '{' } else { '[' });
        let is_absent = |content: &str| content.is_empty() || content == "~" && !self.cursor.ahead().starts_with('~');
        match &kind {
            Kind::Scalar { content, extent: Extent::Plain } if is_absent(content) => {
                (piece.middle, piece.value) = (piece.key.end..self.cursor.at, self.cursor.here());
                return Some(());
            }
            Kind::Mapping | Kind::Sequence if !has_bracket && !piece.is_in_flow => {
                if self.cursor.rest_of_line().is_empty() && !self.cursor.rest().starts_with(['\n', '\r']) {
                    self.cursor.trivia();
                }
            }
            _ => drop(self.cursor.trivia()),
        }

        let start = self.cursor.at;
        piece.middle = piece.key.end..start;
        piece.form = match kind {
            Kind::Scalar { content, extent } => self.cursor.scalar(&content, extent).map(|()| Form::Scalar)?,
            Kind::Alias => {
                let alias = self.cursor.word();
                self.merged.iter_mut().for_each(|aliases| aliases.push(alias.start + 1..alias.end));
                Form::Alias
            }
            Kind::Mapping | Kind::Sequence => {
                self.merged.take_if(|_| is_mapping);
                let members = id.into_iter().flat_map(|id| self.tree.members(id)).collect();
                let container = Container { id, is_mapping, members, count: 0, last: None };
                if has_bracket || piece.is_in_flow {
                    self.flow(container, !has_bracket)
                } else {
                    self.block(container)
                }?
            }
            Kind::End => return None,
        };
        piece.value = start..self.cursor.at;
        Some(())
    }

    fn properties(&mut self, count: usize, piece: &mut Piece) {
        for index in 0..count {
            self.cursor.trivia();
            let word = self.cursor.word();
            if self.layout.slice(&word).starts_with('&') {
                piece.anchor = Some(word.start + 1..word.end);
            }
            piece.properties = if index == 0 { word } else { piece.properties.start..word.end };
        }
    }

    fn ends(&mut self) -> bool {
        self.events.next_if(|event| matches!(event.kind, Kind::End)).is_some()
    }

    fn flow(&mut self, mut container: Container<'a>, is_bare: bool) -> Option<Form> {
        let (open, close) = if container.is_mapping { ("{", "}") } else { ("[", "]") };
        let mut flow = Flow { is_bare, ..Flow::default() };
        if !is_bare {
            self.cursor.eat(open).then_some(())?;
            flow.opening = self.cursor.rest_of_line();
        }
        while !self.ends() {
            let lead = self.cursor.trivia();
            if flow.indent.is_none() && has_newline(self.layout.slice(&lead)) {
                flow.indent = Some(self.cursor.indent);
            }
            let mut piece = Piece { lead, indent: self.cursor.indent, is_in_flow: true, ..Piece::default() };
            let owner = self.child(&container, &mut piece)?;
            if !is_bare {
                flow.has_trailing_comma = self.cursor.ahead().starts_with(',');
                if flow.has_trailing_comma {
                    piece.gap = self.cursor.trivia();
                    self.cursor.eat(",");
                }
                piece.trail = self.cursor.rest_of_line();
            }
            self.record(&mut container, owner, piece);
        }
        if !is_bare {
            flow.closing = self.cursor.trivia();
            self.cursor.eat(close).then_some(())?;
        }
        Some(Form::Flow(flow))
    }

    fn block(&mut self, mut container: Container<'a>) -> Option<Form> {
        let column = self.cursor.column_ahead();
        while !self.ends() {
            let mut piece = Piece { lead: self.cursor.trivia(), indent: column, ..Piece::default() };
            self.cursor.indent = column;
            let owner = self.child(&container, &mut piece)?;
            piece.trail = self.cursor.rest_of_line();
            self.record(&mut container, owner, piece);
        }
        Some(Form::Block { column })
    }

    fn child(&mut self, container: &Container<'a>, piece: &mut Piece) -> Option<Owner> {
        let start = self.cursor.at;
        if !container.is_mapping {
            (piece.is_in_flow || self.cursor.eat("-")).then_some(())?;
            piece.key = start..self.cursor.at;
            let id = container.id.and_then(|id| Some(self.tree.children(id).get(container.count)?.value));
            return self.value(id, piece).map(|()| id.map_or(Owner::Nothing, Owner::Value));
        }

        let (name, is_plain) = self.key()?;
        piece.key = start..self.cursor.at;
        if self.cursor.ahead().starts_with(':') {
            self.cursor.trivia();
            self.cursor.eat(":");
        }
        if is_plain && name == "<<" && container.id.is_some() {
            self.merged = Some(Vec::new());
            return self.value(None, piece).map(|()| Owner::Merge(self.merged.take()));
        }
        let id = container.members.get(&*name).copied().or_else(|| self.member_keyed_in(container.id?, &piece.key));
        self.value(id, piece).map(|()| id.map_or(Owner::Nothing, Owner::Value))
    }

    /// Passes a key, and returns its content and whether it is a plain YAML scalar.
    fn key(&mut self) -> Option<(Cow<'a, str>, bool)> {
        let Event { kind, properties } = self.events.next()?;
        self.cursor.eat("? ");
        self.properties(properties, &mut Piece::default());
        self.cursor.trivia();
        match kind {
            Kind::Scalar { content, extent } => {
                self.cursor.scalar(&content, extent).map(|()| (content, matches!(extent, Extent::Plain)))
            }
            Kind::Alias => Some((self.layout.slice(&self.cursor.word()).into(), false)),
            _ => None,
        }
    }

    /// The member whose key is not spelt as its name is, such as `0x10`.
    fn member_keyed_in(&self, mapping: Id, span: &Span) -> Option<Id> {
        let start_of_key = |id| Some(self.document.node(self.tree.origin(id)?.key?)?.span()?.start);
        self.tree.values(mapping).find(|&id| start_of_key(id).is_some_and(|start| span.contains(&start)))
    }

    fn record(&mut self, container: &mut Container<'a>, owner: Owner, piece: Piece) {
        container.count += 1;
        match (owner, container.id) {
            (Owner::Value(id), _) => {
                container.last = Some(id);
                self.layout.pieces.insert(id, piece);
            }
            (Owner::Merge(aliases), Some(mapping)) => {
                self.layout.merges.insert(mapping, Merge { piece, after: container.last, aliases });
            }
            _ => {}
        }
    }
}

/// Takes each habit from the first place that shows it.
fn style<'a>(layout: &Layout<'a>, tree: &Tree, root: Id, is_yaml: bool) -> Style<'a> {
    let (text, default) = (layout.text, Style::default());
    let pieces = || tree.descendants(root).filter_map(|id| Some((id, layout.pieces.get(&id)?)));
    let members = || pieces().filter(|&(id, _)| tree.parent(id).is_some_and(|parent| tree.is_object(parent)));
    let step_in = |(_, piece): (Id, &Piece)| match piece.form {
        Form::Block { column } | Form::Flow(Flow { indent: Some(column), .. }) => column.checked_sub(piece.indent),
        _ => None,
    };
    let mappings =
        pieces().filter(|&(id, _)| tree.is_object(id) && !tree.parent(id).is_some_and(|it| tree.is_array(it)));
    let step = mappings.filter_map(step_in).find(|&step| step > 0).unwrap_or(default.step);
    let middles = members().filter(|(_, piece)| piece.is_in_flow).map(|(_, piece)| layout.slice(&piece.middle));
    let (colons, middles): (_, Vec<_>) =
        ([" : ", ":", default.colon], middles.take(if is_yaml { 0 } else { 32 }).collect());
    let first_members = members().filter(|&(id, piece)| piece.is_in_flow && tree.position(id) == Some(0));
    let mut inside_braces =
        first_members.map(|(_, piece)| layout.slice(&piece.lead)).filter(|lead| matches!(*lead, "" | " "));
    Style {
        is_yaml,
        newline: match text.find(['\n', '\r']).map(|at| &text.as_bytes()[at..]) {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        },
        padding: if !is_yaml && text.contains("\n\t") { '\t' } else { ' ' },
        step,
        sequence_step: members().filter(|&(id, _)| tree.is_array(id)).find_map(step_in).unwrap_or(step),
        colon: colons
            .into_iter()
            .max_by_key(|colon| middles.iter().filter(|middle| *middle == colon).count())
            .unwrap_or(default.colon),
        inside_braces: inside_braces.next().unwrap_or(default.inside_braces),
    }
}
