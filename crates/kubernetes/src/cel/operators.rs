//! Arithmetic, order and equality.

use std::cmp::Ordering;
use std::rc::Rc;

use cel::common::ast::operators as names;

use super::functions::shift;
use super::meter::{Meter, Outcome, Stop};
use super::value::{DEEPEST, Flaw, Key, List, ListKind, Map, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    In,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Operator {
    /// The operator that the parser calls by this name.
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            names::EQUALS => Self::Equal,
            names::NOT_EQUALS => Self::NotEqual,
            names::LESS => Self::Less,
            names::LESS_EQUALS => Self::LessOrEqual,
            names::GREATER => Self::Greater,
            names::GREATER_EQUALS => Self::GreaterOrEqual,
            names::IN => Self::In,
            names::ADD => Self::Add,
            names::SUBSTRACT => Self::Subtract,
            names::MULTIPLY => Self::Multiply,
            names::DIVIDE => Self::Divide,
            names::MODULO => Self::Remainder,
            _ => return None,
        })
    }

    pub(super) fn apply<'a>(self, left: &Value<'a>, right: &Value<'a>, meter: &mut Meter<'_>) -> Outcome<Value<'a>> {
        Ok(Value::Bool(match (self, right) {
            (Self::Equal, _) => equal(left, right, meter)?,
            (Self::NotEqual, _) => !equal(left, right, meter)?,
            (Self::Less, _) => compare(left, right, meter)?.is_lt(),
            (Self::LessOrEqual, _) => compare(left, right, meter)?.is_le(),
            (Self::Greater, _) => compare(left, right, meter)?.is_gt(),
            (Self::GreaterOrEqual, _) => compare(left, right, meter)?.is_ge(),
            (Self::In, Value::List(list)) => position(&list.items, left, meter)?.is_some(),
            (Self::In, Value::Map(map) | Value::Object(map)) => {
                meter.bytes(left.byte_len())?;
                left.as_key().and_then(|key| map.get(key)).is_some()
            }
            (Self::In, _) => return Err(Stop::no_overload("`in`", &[left.clone(), right.clone()])),
            _ => return self.calculate(left, right, meter),
        }))
    }

    fn calculate<'a>(self, left: &Value<'a>, right: &Value<'a>, meter: &mut Meter<'_>) -> Outcome<Value<'a>> {
        use Value::{Bytes, Double, Duration, Int, String, Timestamp, Uint};
        meter.bytes(left.byte_len() + right.byte_len())?;
        let result = match (self, left, right) {
            (Self::Divide, Int(_), Int(0)) | (Self::Divide, Uint(_), Uint(0)) => Err(Stop::failed("division by zero"))?,
            (Self::Remainder, Int(_), Int(0)) | (Self::Remainder, Uint(_), Uint(0)) => {
                Err(Stop::failed("modulus by zero"))?
            }
            (_, &Int(left), &Int(right)) => self.on_integers(left, right).map(Int),
            (_, &Uint(left), &Uint(right)) => self.on_integers(left, right).map(Uint),
            (Self::Add, Double(left), Double(right)) => Some(Double(left + right)),
            (Self::Subtract, Double(left), Double(right)) => Some(Double(left - right)),
            (Self::Multiply, Double(left), Double(right)) => Some(Double(left * right)),
            (Self::Divide, Double(left), Double(right)) => Some(Double(left / right)),
            (Self::Add, String(left), String(right)) => Some(Value::string([&**left, &**right].concat())),
            (Self::Add, Bytes(left), Bytes(right)) => Some(Bytes([&**left, &**right].concat().into())),
            (Self::Add, Value::List(left), Value::List(right)) => Some(concatenate(left, right, meter)?),
            (Self::Add | Self::Subtract, &Duration(left), &Duration(right)) => {
                self.on_integers(left, right).map(Duration)
            }
            (Self::Add, &Timestamp(time), &Duration(by)) | (Self::Add, &Duration(by), &Timestamp(time)) => {
                shift(time, by).map(Timestamp)
            }
            (Self::Subtract, &Timestamp(time), &Duration(by)) => {
                by.checked_neg().and_then(|by| shift(time, by)).map(Timestamp)
            }
            (Self::Subtract, &Timestamp(left), &Timestamp(right)) => (left - right).num_nanoseconds().map(Duration),
            _ => return Err(Stop::no_overload("arithmetic", &[left.clone(), right.clone()])),
        };
        result.ok_or_else(overflow)
    }

    fn on_integers<T: Into<i128> + TryFrom<i128>>(self, left: T, right: T) -> Option<T> {
        let operation = match self {
            Self::Add => i128::checked_add,
            Self::Subtract => i128::checked_sub,
            Self::Multiply => i128::checked_mul,
            Self::Divide => i128::checked_div,
            _ => i128::checked_rem,
        };
        operation(left.into(), right.into())?.try_into().ok()
    }
}

pub(super) fn overflow() -> Stop {
    Stop::failed("overflow")
}

pub(super) fn negate(value: Value<'_>) -> Outcome<Value<'_>> {
    match value {
        Value::Int(value) => value.checked_neg().map(Value::Int).ok_or_else(overflow),
        Value::Duration(value) => value.checked_neg().map(Value::Duration).ok_or_else(overflow),
        Value::Double(value) => Ok(Value::Double(-value)),
        other => Err(Stop::no_overload("`-`", &[other])),
    }
}

/// Sets are united. In a map list, an item on the right replaces the one with its keys.
fn concatenate<'a>(left: &List<'a>, right: &List<'a>, meter: &mut Meter<'_>) -> Outcome<Value<'a>> {
    meter.values(left.items.len() + right.items.len())?;
    let mut items = left.items.clone();
    for item in &right.items {
        let same = match left.kind {
            ListKind::Atomic => None,
            ListKind::Set => position(&items, item, meter)?,
            ListKind::Map { keys } => find(&items, |other| have_same_keys(keys, item, other, meter))?,
        };
        match same {
            Some(same) => items[same] = item.clone(),
            None => items.push(item.clone()),
        }
    }
    Ok(Value::List(Rc::new(List { items, kind: left.kind })))
}

fn have_same_keys(keys: &[Box<str>], left: &Value<'_>, right: &Value<'_>, meter: &mut Meter<'_>) -> Outcome<bool> {
    meter.steps(1)?;
    let (Value::Object(left), Value::Object(right)) = (left, right) else { return Ok(false) };
    all(keys, |key| {
        let (left, right) = (left.get(Key::String(key)), right.get(Key::String(key)));
        equal(left.unwrap_or(&Value::Null), right.unwrap_or(&Value::Null), meter)
    })
}

/// The order of two values, if their types have one. Numbers of different types do. NaN gives `Some(None)`.
pub(super) fn order(left: &Value<'_>, right: &Value<'_>) -> Option<Option<Ordering>> {
    use Value::{Bool, Bytes, Double, Duration, Int, String, Timestamp, Uint};
    Some(match (left, right) {
        (Bool(left), Bool(right)) => left.partial_cmp(right),
        (Int(_) | Uint(_), Int(_) | Uint(_)) => left.as_key().partial_cmp(&right.as_key()),
        (Double(left), Double(right)) => left.partial_cmp(right),
        (&Int(left), Double(right)) => (left as f64).partial_cmp(right),
        (&Uint(left), Double(right)) => (left as f64).partial_cmp(right),
        (Double(_), Int(_) | Uint(_)) => order(right, left)?.map(Ordering::reverse),
        (String(left), String(right)) => (**left).partial_cmp(&**right),
        (Bytes(left), Bytes(right)) => left.partial_cmp(right),
        (Timestamp(left), Timestamp(right)) => left.partial_cmp(right),
        (Duration(left), Duration(right)) => left.partial_cmp(right),
        _ => return None,
    })
}

pub(super) fn compare(left: &Value<'_>, right: &Value<'_>, meter: &mut Meter<'_>) -> Outcome<Ordering> {
    meter.steps(1)?;
    meter.bytes(left.byte_len().min(right.byte_len()))?;
    match (order(left, right), left, right) {
        (Some(order), ..) => order.ok_or_else(|| Stop::failed("NaN values cannot be ordered")),
        (_, &Value::Unreadable(flaw), _) | (_, _, &Value::Unreadable(flaw)) => Err(flaw.into()),
        _ => Err(Stop::no_overload("a comparison", &[left.clone(), right.clone()])),
    }
}

pub(super) fn equal(left: &Value<'_>, right: &Value<'_>, meter: &mut Meter<'_>) -> Outcome<bool> {
    equal_within(left, right, DEEPEST, meter)
}

fn equal_within(left: &Value<'_>, right: &Value<'_>, levels: usize, meter: &mut Meter<'_>) -> Outcome<bool> {
    meter.steps(1)?;
    meter.bytes(left.byte_len().min(right.byte_len()))?;
    let levels = levels.checked_sub(1).ok_or(Flaw::TooDeep)?;
    Ok(match (left, right) {
        (&Value::Unreadable(flaw), _) | (_, &Value::Unreadable(flaw)) => return Err(flaw.into()),
        (Value::Null, Value::Null) | (Value::Optional(None), Value::Optional(None)) => true,
        (Value::Optional(Some(left)), Value::Optional(Some(right))) => equal_within(left, right, levels, meter)?,
        (Value::List(left), Value::List(right)) => equal_lists(left, right, levels, meter)?,
        (Value::Map(left) | Value::Object(left), Value::Map(right) | Value::Object(right)) => {
            equal_maps(left, right, levels, meter)?
        }
        (Value::Type(left), Value::Type(right)) => left == right,
        (Value::Url(left), Value::Url(right)) => left == right,
        (Value::Opaque(left), Value::Opaque(right)) => left.opaque_eq(&**right),
        _ => order(left, right) == Some(Some(Ordering::Equal)),
    })
}

fn equal_lists(left: &List<'_>, right: &List<'_>, levels: usize, meter: &mut Meter<'_>) -> Outcome<bool> {
    if left.items.len() != right.items.len() {
        return Ok(false);
    }
    let mut equal = |left, right| equal_within(left, right, levels, meter);
    let in_order = all(left.items.iter().zip(&right.items), |(left, right)| equal(left, right))?;
    // As in the API server, the list on the left decides whether order counts.
    if in_order || matches!(left.kind, ListKind::Atomic) {
        return Ok(in_order);
    }
    all(&left.items, |item| Ok(find(&right.items, |other| equal(item, other))?.is_some()))
}

fn equal_maps(left: &Map<'_>, right: &Map<'_>, levels: usize, meter: &mut Meter<'_>) -> Outcome<bool> {
    let mut equal = |left, right| equal_within(left, right, levels, meter);
    let pairs = left.entries().iter().zip(right.entries());
    Ok(left.entries().len() == right.entries().len()
        && all(pairs, |(left, right)| Ok(equal(&left.0, &right.0)? && equal(&left.1, &right.1)?))?)
}

pub(super) fn position(items: &[Value<'_>], wanted: &Value<'_>, meter: &mut Meter<'_>) -> Outcome<Option<usize>> {
    find(items, |item| equal(item, wanted, meter))
}

/// [`Iterator::position`] with a test that may stop.
pub(super) fn find<T>(
    items: impl IntoIterator<Item = T>,
    mut test: impl FnMut(T) -> Outcome<bool>,
) -> Outcome<Option<usize>> {
    for (position, item) in items.into_iter().enumerate() {
        if test(item)? {
            return Ok(Some(position));
        }
    }
    Ok(None)
}

/// [`Iterator::all`] with a test that may stop.
pub(super) fn all<T>(items: impl IntoIterator<Item = T>, mut test: impl FnMut(T) -> Outcome<bool>) -> Outcome<bool> {
    Ok(find(items, |item| Ok(!test(item)?))?.is_none())
}
