//! Mistakes of structure: a missing key, a key at the wrong depth, a quoted number, one value for a list.

use anyhow::{Context, Result, bail};
use serde_json::{Map, Value};

use super::{Store, follow, text};

/// The shares of mistakes, in percent, below which the task fails.
const LEAST_ALONE: f64 = 98.0;
const LEAST_WORDED: f64 = 94.0;

/// Tells whether enough of the mistakes get one error, at the right place and with the wanted words.
pub(super) fn run(store: &mut Store<'_>, sample: usize) -> Result<bool> {
    let mistakes = store.cases("mistakes.jsonl")?;
    let (mut alone, mut worded) = (0, 0);
    for (index, mistake) in mistakes.iter().enumerate() {
        let mut document = store.document(mistake)?;
        list(&mistake["edits"])?
            .iter()
            .try_for_each(|it| edit(&mut document, it))
            .with_context(|| mistake.to_string())?;
        let (errors, wanted) = (store.errors(mistake, &document)?, &mistake["errors"][0]);
        let (places, words) = (list(&wanted["at"])?, list(&wanted["says"])?);
        let label = match &errors[..] {
            [only] if places.contains(&only.instance_location().into()) => {
                let message = only.message();
                alone += 1;
                if words.iter().filter_map(Value::as_str).all(|word| message.contains(word)) {
                    worded += 1;
                    "sample"
                } else {
                    "wrong words"
                }
            }
            [_] => "misplaced",
            _ => "not alone",
        };
        if label != "sample" || index * sample % mistakes.len() < sample {
            println!("{label}: {}, {}: {}", text(mistake, "file")?, text(mistake, "kind")?, mistake["edits"]);
            errors.iter().take(4).for_each(|error| println!("    {error}"));
        }
    }
    let share = |count: u32| 100.0 * f64::from(count) / mistakes.len() as f64;
    println!("one error, at the mistake: {alone} of {} ({:.1}%)", mistakes.len(), share(alone));
    println!("and with the wanted words: {worded} of {} ({:.1}%)", mistakes.len(), share(worded));
    Ok(share(alone) >= LEAST_ALONE && share(worded) >= LEAST_WORDED)
}

fn edit(document: &mut Value, edit: &Value) -> Result<()> {
    if let Some(path) = edit.get("set") {
        *follow(document, list(path)?)? = edit["to"].clone();
        return Ok(());
    }
    let (object, key) = member(document, edit.get("move").unwrap_or(&edit["remove"]))?;
    let value = object.remove(key).context("the path leads to no member")?;
    if let Some(path) = edit.get("to") {
        let (object, key) = member(document, path)?;
        object.insert(key.to_owned(), value);
    }
    Ok(())
}

/// The object that a path leads into, and the path's last key.
fn member<'a>(document: &'a mut Value, path: &'a Value) -> Result<(&'a mut Map<String, Value>, &'a str)> {
    let Some((Value::String(key), to_object)) = list(path)?.split_last() else { bail!("the path ends in no key") };
    Ok((follow(document, to_object)?.as_object_mut().context("the path leads into no object")?, key))
}

fn list(value: &Value) -> Result<&[Value]> {
    value.as_array().map(Vec::as_slice).with_context(|| format!("expected an array, found {value}"))
}
