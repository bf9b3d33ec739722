//! A tree's values as compact JSON text.

use super::{Id, Tree, Value};

/// A string as JSON spells it.
pub(crate) fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

enum Step<'a> {
    Value(Id),
    Key(&'a str),
    Mark(char),
}

impl Tree {
    pub(crate) fn to_json(&self, root: Id) -> String {
        self.to_json_with(root, |_| None)
    }

    /// As [`to_json`](Self::to_json), but with the text that `substitute` has for any value.
    pub(crate) fn to_json_with(&self, root: Id, substitute: impl Fn(Id) -> Option<String>) -> String {
        self.write(root, false, substitute)
    }

    /// A text that two values share if, and only if, JSON Schema calls them equal.
    pub(crate) fn fingerprint(&self, root: Id) -> String {
        self.write(root, true, |id| match self.value(id) {
            Value::Number(number) => Some(canonical(number.as_str())),
            _ => None,
        })
    }

    fn write(&self, root: Id, sorts_members: bool, substitute: impl Fn(Id) -> Option<String>) -> String {
        let (mut out, mut pending) = (String::new(), vec![Step::Value(root)]);
        while let Some(step) = pending.pop() {
            let id = match step {
                Step::Value(id) => id,
                Step::Key(name) => {
                    out.extend([&quoted(name), ":"]);
                    continue;
                }
                Step::Mark(mark) => {
                    out.push(mark);
                    continue;
                }
            };
            match (substitute(id), self.value(id)) {
                (Some(text), _) => out.push_str(&text),
                (_, Value::Null) => out.push_str("null"),
                (_, Value::Boolean(value)) => out.push_str(if *value { "true" } else { "false" }),
                (_, Value::Number(number)) => out.push_str(number.as_str()),
                (_, Value::String(text)) => out.push_str(&quoted(text)),
                (_, Value::Array(children) | Value::Object(children)) => {
                    let is_object = self.is_object(id);
                    let mut children: Vec<_> = children.iter().collect();
                    if sorts_members {
                        children.sort_by_key(|child| &child.name);
                    }
                    out.push(if is_object { '{' } else { '[' });
                    pending.push(Step::Mark(if is_object { '}' } else { ']' }));
                    for (position, child) in children.into_iter().enumerate().rev() {
                        pending.push(Step::Value(child.value));
                        pending.extend(is_object.then_some(Step::Key(&child.name)));
                        pending.extend((position > 0).then_some(Step::Mark(',')));
                    }
                }
            }
        }
        out
    }

    /// The deepest nesting of arrays and objects in a value.
    pub(crate) fn depth(&self, root: Id) -> usize {
        let (mut deepest, mut pending) = (0, vec![(root, 1)]);
        while let Some((id, depth)) = pending.pop() {
            if self.is_array(id) || self.is_object(id) {
                deepest = deepest.max(depth);
                pending.extend(self.values(id).map(|child| (child, depth + 1)));
            }
        }
        deepest
    }

    /// A whole number that is written with a fraction or an exponent, respelt as draft 4 wants an
    /// integer. One that would take more than a few hundred digits is left alone.
    pub(crate) fn respelt_as_integer(&self, id: Id) -> Option<String> {
        let Value::Number(number) = self.value(id) else { return None };
        let text = number.as_str();
        if !text.contains(['.', 'e', 'E']) {
            return None;
        }
        let (sign, digits, exponent) = significant(text);
        let zeros = usize::try_from(exponent).ok().filter(|&zeros| zeros <= 400)?;
        Some(format!("{sign}{digits}{}", "0".repeat(zeros)))
    }
}

fn canonical(number: &str) -> String {
    let (sign, digits, exponent) = significant(number);
    format!("{sign}{digits}e{exponent}")
}

/// A JSON number's sign, its digits without zeros at either end, and the power of ten that they take.
fn significant(number: &str) -> (&str, String, i128) {
    let (sign, number) = number.split_at(usize::from(number.starts_with('-')));
    let (mantissa, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let all = format!("{whole}{fraction}");
    let trimmed = all.trim_end_matches('0');
    let shift = (all.len() - trimmed.len()) as i128 - fraction.len() as i128;
    match trimmed.trim_start_matches('0') {
        "" => ("", "0".to_owned(), 0),
        digits => (sign, digits.to_owned(), exponent.parse::<i128>().unwrap_or_default().saturating_add(shift)),
    }
}
