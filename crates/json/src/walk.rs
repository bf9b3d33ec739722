//! Visits a whole value without recursion, since a document may be nested deeper than the stack.

use std::fmt::{self, Write};

use crate::{Node, Shape};

pub(crate) enum Visit<'a> {
    Scalar(Node<'a>),
    Open(Node<'a>),
    Key(Node<'a>),
    Close(Shape),
}

pub(crate) fn walk(root: Node<'_>) -> impl Iterator<Item = Visit<'_>> {
    // Each open container's shape and end, as a distance from the root.
    let mut open: Vec<(Shape, usize)> = Vec::new();
    let mut distance = 0;
    let mut after_key = false;
    std::iter::from_fn(move || {
        if let Some((shape, _)) = open.pop_if(|(_, end)| *end == distance) {
            return Some(Visit::Close(shape));
        }
        if distance == root.extent() {
            return None;
        }
        let node = root.advanced(distance);
        after_key = !after_key && matches!(open.last(), Some((Shape::Object, _)));
        let visit = if after_key {
            Visit::Key(node)
        } else if node.shape().is_container() {
            open.push((node.shape(), distance + node.extent()));
            Visit::Open(node)
        } else {
            Visit::Scalar(node)
        };
        distance += 1;
        Some(visit)
    })
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut after_value = false;
        for visit in walk(*self) {
            if after_value && !matches!(visit, Visit::Close(_)) {
                out.write_char(',')?;
            }
            after_value = matches!(visit, Visit::Scalar(_) | Visit::Close(_));
            match visit {
                Visit::Scalar(node) if node.shape() != Shape::String => {
                    out.write_str(node.not_finite().map_or(node.text(), |number| number.name()))?;
                }
                Visit::Scalar(node) => write!(out, "{}", serde_json::Value::from(node.text()))?,
                Visit::Key(key) => write!(out, "{}:", serde_json::Value::from(key.text()))?,
                Visit::Open(node) => out.write_char(if node.shape() == Shape::Array { '[' } else { '{' })?,
                Visit::Close(shape) => out.write_char(if shape == Shape::Array { ']' } else { '}' })?,
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
