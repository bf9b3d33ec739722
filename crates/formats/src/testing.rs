//! The one helper behind the tables of examples.

/// Asserts that `format` accepts all of `valid` and none of `invalid`.
#[track_caller]
pub(crate) fn check(format: fn(&str) -> bool, valid: &[&str], invalid: &[&str]) {
    let rejected: Vec<_> = valid.iter().filter(|text| !format(text)).collect();
    let accepted: Vec<_> = invalid.iter().filter(|text| format(text)).collect();
    assert!(
        rejected.is_empty() && accepted.is_empty(),
        "wrongly rejected: {rejected:?}\nwrongly accepted: {accepted:?}"
    );
}
