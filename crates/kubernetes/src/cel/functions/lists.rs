//! The libraries of lists and of sets.

use std::cmp::Ordering;

use super::{Called, Library};
use crate::cel::meter::{Meter, Outcome, Stop};
use crate::cel::operators::{Operator, all, compare, equal, find, order, position};
use crate::cel::value::{DEEPEST, Flaw, Value};

#[rustfmt::skip]
pub(super) const LIBRARY: Library = Library {
    signatures: &[
        "_.isSorted()", "_.sum()", "_.min()", "_.max()", "_.indexOf(_)", "_.lastIndexOf(_)", "_.first()", "_.last()",
        "_.distinct()", "_.flatten()", "_.flatten(_)", "_.reverse()", "_.slice(_, _)", "_.sort()", "lists.range(_)",
        "sets.contains(_, _)", "sets.equivalent(_, _)", "sets.intersects(_, _)",
    ],
    call,
};

fn call<'a>(name: &str, args: &[Value<'a>], meter: &mut Meter<'_>) -> Called<'a> {
    use Value::{Bool, Int, List};
    let (items, rest) = match (name, args) {
        ("lists.range", &[Int(end)]) => {
            meter.values(end.max(0).try_into().unwrap_or(usize::MAX))?;
            return Ok(Some(Value::list((0..end).map(Int).collect())));
        }
        (_, [List(list), rest @ ..]) => (list.items.as_slice(), rest),
        _ => return Ok(None),
    };
    let index = |position: Option<usize>| position.map_or(Int(-1), Value::count);
    Ok(Some(match (name, rest) {
        ("isSorted", []) => Bool(all(items.windows(2), |pair| Ok(compare(&pair[0], &pair[1], meter)?.is_le()))?),
        ("sum", []) => return sum(items, meter),
        ("min", []) => extreme(name, items, Ordering::Less, meter)?,
        ("max", []) => extreme(name, items, Ordering::Greater, meter)?,
        ("indexOf", [wanted]) => index(position(items, wanted, meter)?),
        ("lastIndexOf", [wanted]) => {
            index(find(items.iter().rev(), |item| equal(item, wanted, meter))?.map(|back| items.len() - 1 - back))
        }
        ("first", []) => Value::optional(items.first().cloned().map(Value::readable).transpose()?),
        ("last", []) => Value::optional(items.last().cloned().map(Value::readable).transpose()?),
        ("distinct", []) => distinct(items, meter)?,
        ("flatten", []) => flatten(items, 1, meter)?,
        ("flatten", &[Int(levels)]) => flatten(items, levels, meter)?,
        ("reverse", []) => copy(items.iter().rev(), meter)?,
        ("slice", &[Int(start), Int(end)]) => {
            let bounds = usize::try_from(start).ok().zip(usize::try_from(end).ok());
            let slice = bounds.and_then(|(start, end)| items.get(start..end));
            copy(slice.ok_or_else(|| Stop::failed("slice out of bounds"))?.iter(), meter)?
        }
        ("sort", []) => sort_by_keys(items, items, meter)?,
        ("sets.contains", [List(other)]) => Bool(includes(items, &other.items, meter)?),
        ("sets.equivalent", [List(other)]) => {
            Bool(includes(items, &other.items, meter)? && includes(&other.items, items, meter)?)
        }
        ("sets.intersects", [List(other)]) => {
            meter.steps(items.len())?;
            Bool(!all(items, |item| Ok(position(&other.items, item, meter)?.is_none()))?)
        }
        _ => return Ok(None),
    }))
}

fn copy<'v, 'a: 'v>(items: impl ExactSizeIterator<Item = &'v Value<'a>>, meter: &mut Meter<'_>) -> Outcome<Value<'a>> {
    meter.values(items.len())?;
    Ok(Value::list(items.cloned().collect()))
}

fn includes(items: &[Value<'_>], others: &[Value<'_>], meter: &mut Meter<'_>) -> Outcome<bool> {
    all(others, |other| Ok(position(items, other, meter)?.is_some()))
}

fn sum<'a>(items: &[Value<'a>], meter: &mut Meter<'_>) -> Called<'a> {
    meter.steps(items.len())?;
    match items {
        [] => Ok(Some(Value::Int(0))),
        [first @ (Value::Int(_) | Value::Uint(_) | Value::Double(_) | Value::Duration(_)), rest @ ..] => {
            rest.iter().try_fold(first.clone(), |sum, item| Operator::Add.apply(&sum, item, meter)).map(Some)
        }
        _ => Ok(None),
    }
}

fn extreme<'a>(name: &str, items: &[Value<'a>], wanted: Ordering, meter: &mut Meter<'_>) -> Outcome<Value<'a>> {
    let first = items.first().ok_or_else(|| Stop::Failed(format!("{name} called on an empty list")))?;
    let better = |best, item| Ok(if compare(item, best, meter)? == wanted { item } else { best });
    items.iter().try_fold(first, better).cloned()
}

fn distinct<'a>(items: &[Value<'a>], meter: &mut Meter<'_>) -> Outcome<Value<'a>> {
    let mut kept = Vec::new();
    for item in items {
        meter.values(1)?;
        if position(&kept, item, meter)?.is_none() {
            kept.push(item.clone());
        }
    }
    Ok(Value::list(kept))
}

fn flatten<'a>(items: &[Value<'a>], levels: i64, meter: &mut Meter<'_>) -> Outcome<Value<'a>> {
    let levels = usize::try_from(levels).map_err(|_| Stop::failed("level must be non-negative"))?;
    let (mut flat, mut open) = (Vec::new(), vec![items.iter()]);
    while let Some(innermost) = open.last_mut() {
        meter.values(1)?;
        match innermost.next() {
            Some(_) if open.len() > DEEPEST => return Err(Flaw::TooDeep.into()),
            Some(Value::List(list)) if open.len() <= levels => open.push(list.items.iter()),
            Some(item) => flat.push(item.clone()),
            None => drop(open.pop()),
        }
    }
    Ok(Value::list(flat))
}

/// Sorts items by the keys at their positions.
pub(in crate::cel) fn sort_by_keys<'a>(
    items: &[Value<'a>],
    keys: &[Value<'_>],
    meter: &mut Meter<'_>,
) -> Outcome<Value<'a>> {
    let comparisons = 1 + keys.len().checked_ilog2().unwrap_or(0) as usize;
    // Sorting needs a total order, which keys of one type have if each has an order with itself.
    for key in keys {
        compare(key, key, meter)?;
        if key.type_name() != keys[0].type_name() {
            return Err(Stop::failed("list elements must have the same type"));
        }
        meter.steps(comparisons)?;
        meter.bytes(comparisons * key.byte_len())?;
    }
    let mut pairs: Vec<_> = keys.iter().zip(items).collect();
    pairs.sort_by(|(left, _), (right, _)| order(left, right).flatten().unwrap_or(Ordering::Equal));
    copy(pairs.into_iter().map(|(_, item)| item), meter)
}
