//! Invalid copies of valid documents, each with one mistake of a kind that people make.

use fastrand::Rng;
use serde_json::Value;

#[derive(Clone, Copy)]
enum Mistake {
    WrongType,
    MissingKey,
    UnknownKey,
    BadValue,
}

const MISTAKES: [Mistake; 4] = [Mistake::WrongType, Mistake::MissingKey, Mistake::UnknownKey, Mistake::BadValue];

/// An invalid copy of each document for which one is found. The kinds of mistake take turns, and one
/// that the schema does not mind gives way to the next.
pub(crate) fn corruptions(values: &[Value], is_valid: impl Fn(&Value) -> bool) -> Vec<Value> {
    /// A set with fewer documents uses them again, so that it has every kind of mistake.
    const LEAST: usize = 2 * MISTAKES.len();
    const TRIES: usize = 12;
    let mut random = Rng::with_seed(1);
    let corrupt = |(turn, value): (usize, &Value)| {
        let places = size(value);
        (0..MISTAKES.len() * TRIES).find_map(|attempt| {
            let mut copy = value.clone();
            let place = nth(&mut copy, &mut random.usize(..places))?;
            MISTAKES[(turn + attempt / TRIES) % MISTAKES.len()].make(place, &mut random)?;
            (!is_valid(&copy)).then_some(copy)
        })
    };
    values.iter().cycle().take(values.len().max(LEAST)).enumerate().filter_map(corrupt).collect()
}

impl Mistake {
    /// `None` if this value cannot have such a mistake.
    fn make(self, value: &mut Value, random: &mut Rng) -> Option<()> {
        match (self, &mut *value) {
            (Self::WrongType, Value::String(_)) => *value = 7.into(),
            (Self::WrongType, _) => *value = "seven".into(),
            (Self::MissingKey, Value::Object(members)) => {
                let key = random.choice(members.keys())?.clone();
                members.remove(&key);
            }
            (Self::UnknownKey, Value::Object(members)) => {
                let misspelt = random.choice(members.keys()).filter(|_| random.bool()).map(|key| format!("{key}s"));
                members.insert(misspelt.unwrap_or_else(|| "unheard-of".to_owned()), true.into());
            }
            (Self::BadValue, Value::String(text)) => text.push_str(" ?"),
            (Self::BadValue, Value::Number(_)) => *value = (-1_000_000).into(),
            (Self::BadValue, Value::Array(items)) => items.push(items.first()?.clone()),
            _ => return None,
        }
        Some(())
    }
}

/// The number of values in a value, itself included.
pub(crate) fn size(value: &Value) -> usize {
    1 + match value {
        Value::Array(items) => items.iter().map(size).sum(),
        Value::Object(members) => members.values().map(size).sum(),
        _ => 0,
    }
}

/// The value that comes after `skip` others.
fn nth<'a>(value: &'a mut Value, skip: &mut usize) -> Option<&'a mut Value> {
    if *skip == 0 {
        return Some(value);
    }
    *skip -= 1;
    match value {
        Value::Array(items) => items.iter_mut().find_map(|item| nth(item, skip)),
        Value::Object(members) => members.values_mut().find_map(|member| nth(member, skip)),
        _ => None,
    }
}
