//! The functions that `kube-cel` has for us: strings, addresses, quantities, versions and formats.
//!
//! Types are checked here, as its errors do not tell a missing overload from a bad value. So are the
//! arguments on which it would panic or overflow.

use std::sync::{Arc, LazyLock};

use kube_cel::KubeCelExt;
use kube_cel::cel::common::ast::{CallExpr, Expr, IdedExpr};
use kube_cel::cel::objects::OptionalValue;
use kube_cel::cel::{Context, ExecutionError, Value as Foreign};

use super::time::{format_duration, format_timestamp};
use super::{Called, Library};
use crate::cel::meter::{Meter, Outcome, Stop};
use crate::cel::value::{DEEPEST, Flaw, Value};

static FUNCTIONS: LazyLock<Context<'static>> = LazyLock::new(|| Context::empty().with_all());

/// What a call costs besides its strings.
const STEPS_PER_CALL: usize = 32;

/// `kube-cel` scales two quantities to one unit in 128 bits, which these bounds leave room for.
const LARGEST_QUANTITY: f64 = 1e25;
const MOST_DECIMALS: i64 = 12;

/// The most digits that `format` may be asked to write after the point.
const MOST_PRECISION: usize = 100;

const IP: &str = "net.IP";
const CIDR: &str = "net.CIDR";
const QUANTITY: &str = "kubernetes.Quantity";
const SEMVER: &str = "kubernetes.Semver";

#[rustfmt::skip]
pub(super) const LIBRARY: Library = Library {
    signatures: &[
        "_.charAt(_)", "_.indexOf(_)", "_.indexOf(_, _)", "_.lastIndexOf(_)", "_.lastIndexOf(_, _)", "_.lowerAscii()",
        "_.upperAscii()", "_.substring(_)", "_.substring(_, _)", "_.trim()", "_.reverse()", "_.format(_)",
        "strings.quote(_)", "string(_)", "ip(_)", "isIP(_)", "ip.isCanonical(_)", "_.family()", "_.isUnspecified()",
        "_.isLoopback()", "_.isLinkLocalMulticast()", "_.isLinkLocalUnicast()", "_.isGlobalUnicast()", "cidr(_)",
        "isCIDR(_)", "_.containsIP(_)", "_.containsCIDR(_)", "_.ip()", "_.masked()", "_.prefixLength()", "quantity(_)",
        "isQuantity(_)", "sign(_)", "_.sign()", "_.isInteger()", "_.asInteger()", "_.asApproximateFloat()", "_.add(_)",
        "_.sub(_)", "_.isLessThan(_)", "_.isGreaterThan(_)", "_.compareTo(_)", "semver(_)", "semver(_, _)",
        "isSemver(_)", "isSemver(_, _)", "_.major()", "_.minor()", "_.patch()", "format.named(_)", "_.validate(_)",
        "format.dns1123Label()", "format.dns1123Subdomain()", "format.dns1035Label()", "format.qualifiedName()",
        "format.dns1123LabelPrefix()", "format.dns1123SubdomainPrefix()", "format.dns1035LabelPrefix()",
        "format.labelValue()", "format.uri()", "format.uuid()", "format.byte()", "format.date()", "format.datetime()",
    ],
    call,
};

fn has_overload(name: &str, types: &[&str]) -> bool {
    match types {
        [] => name.starts_with("format."),
        ["string"] => matches!(
            name,
            "lowerAscii"
                | "upperAscii"
                | "trim"
                | "reverse"
                | "strings.quote"
                | "ip"
                | "isIP"
                | "ip.isCanonical"
                | "cidr"
                | "isCIDR"
                | "quantity"
                | "isQuantity"
                | "semver"
                | "isSemver"
                | "format.named"
        ),
        ["string", "int"] => matches!(name, "charAt" | "substring"),
        ["string", "int", "int"] => name == "substring",
        ["string", "string"] | ["string", "string", "int"] => matches!(name, "indexOf" | "lastIndexOf"),
        ["string", "bool"] => matches!(name, "semver" | "isSemver"),
        ["string", "list"] => name == "format",
        [IP] => matches!(
            name,
            "string"
                | "family"
                | "isUnspecified"
                | "isLoopback"
                | "isLinkLocalMulticast"
                | "isLinkLocalUnicast"
                | "isGlobalUnicast"
        ),
        [CIDR] => matches!(name, "string" | "ip" | "masked" | "prefixLength"),
        [CIDR, other] => matches!((name, *other), ("containsIP", IP | "string") | ("containsCIDR", CIDR | "string")),
        [QUANTITY] => matches!(name, "sign" | "isInteger" | "asInteger" | "asApproximateFloat"),
        [QUANTITY, "int"] => matches!(name, "add" | "sub"),
        [QUANTITY, QUANTITY] => matches!(name, "add" | "sub" | "isLessThan" | "isGreaterThan" | "compareTo"),
        [SEMVER] => matches!(name, "major" | "minor" | "patch"),
        [SEMVER, SEMVER] => matches!(name, "isLessThan" | "isGreaterThan" | "compareTo"),
        ["kubernetes.Format", "string"] => name == "validate",
        _ => false,
    }
}

fn call<'a>(name: &str, args: &[Value<'a>], meter: &mut Meter<'_>) -> Called<'a> {
    if !has_overload(name, &Vec::from_iter(args.iter().map(Value::type_name))) {
        return Ok(None);
    }
    meter.steps(STEPS_PER_CALL)?;
    let mut foreign = args.iter().map(|arg| export(arg, DEEPEST, meter)).collect::<Outcome<Vec<_>>>()?;
    match (name, args) {
        ("indexOf" | "lastIndexOf", [text, part, ..]) => {
            meter.bytes(text.byte_len().saturating_mul(part.byte_len()))?
        }
        ("format", [Value::String(template), _]) => check_precision(template, meter)?,
        ("quantity" | "isQuantity", [Value::String(text)]) if text.trim() != &**text => {
            // `kube-cel` trims the text, and the API server does not.
            foreign[0] = "".into();
        }
        ("quantity" | "isQuantity", [Value::String(text)]) => check_decimals(text)?,
        ("semver", [Value::String(text), ..]) if text.len() > 256 => {
            return Err(Stop::Unsupported("a version is longer than 256 bytes".to_owned()));
        }
        ("validate", [_, Value::String(text)]) => {
            // Each label may get errors of its own. And `kube-cel` cuts a date at fixed bytes.
            meter.values(4 * text.len())?;
            foreign[1] = text.replace(|it: char| !it.is_ascii(), "?").into();
        }
        _ => {}
    }
    let result = invoke(name, foreign)?;
    if matches!(name, "quantity" | "add" | "sub")
        && !matches!(invoke("asApproximateFloat", vec![result.clone()])?, Foreign::Float(it) if it.abs() < LARGEST_QUANTITY)
    {
        return Err(extreme_quantity());
    }
    let result = import(&result)?;
    meter.bytes(result.byte_len())?;
    Ok(Some(match (name, result) {
        ("format.named", Value::Null) => Value::Optional(None),
        ("format.named", format) => Value::optional(Some(format)),
        (_, result) => result,
    }))
}

/// `kube-cel` offers its functions only to `cel`'s evaluator, so this evaluates a call on variables.
fn invoke(name: &str, args: Vec<Foreign>) -> Outcome<Foreign> {
    let node = |expr| IdedExpr { id: 0, expr };
    let (mut scope, mut variables) = (FUNCTIONS.new_inner_scope(), Vec::new());
    for (variable, value) in ["a", "b", "c"].into_iter().zip(args) {
        scope.add_variable_from_value(variable, value);
        variables.push(node(Expr::Ident(variable.to_owned())));
    }
    // All others read their first argument as a receiver, even where a rule writes it in the brackets.
    let is_global = name.contains('.') || matches!(name, "isIP" | "cidr" | "isCIDR" | "quantity" | "isQuantity");
    let target = (!is_global).then(|| Box::new(variables.remove(0)));
    let call = node(Expr::Call(CallExpr { func_name: name.to_owned(), target, args: variables }));
    scope.resolve(&call).map_err(|error| match error {
        ExecutionError::FunctionError { function, message } => Stop::Failed(format!("{function}: {message}")),
        _ => Stop::Unsupported(format!("`{name}` is not supported with these arguments")),
    })
}

/// Only `format` takes lists, and it writes times as `string` does.
fn export(value: &Value<'_>, levels: usize, meter: &mut Meter<'_>) -> Outcome<Foreign> {
    meter.values(2)?;
    meter.steps(value.byte_len() / 2)?;
    let is_argument = levels == DEEPEST;
    let levels = levels.checked_sub(1).ok_or(Flaw::TooDeep)?;
    Ok(match value {
        Value::Null => Foreign::Null,
        Value::Bool(value) => Foreign::Bool(*value),
        Value::Int(value) => Foreign::Int(*value),
        Value::Uint(value) => Foreign::UInt(*value),
        Value::Double(value) => Foreign::Float(*value),
        Value::String(text) => (**text).into(),
        Value::Bytes(bytes) => Foreign::Bytes(Arc::new(bytes.to_vec())),
        Value::Timestamp(time) => format_timestamp(*time).into(),
        Value::Duration(nanoseconds) => format_duration(*nanoseconds).into(),
        Value::Type(name) => (*name).into(),
        Value::Opaque(value) if is_argument => Foreign::Opaque(Arc::clone(value)),
        Value::List(list) => {
            Foreign::List(Arc::new(list.items.iter().map(|item| export(item, levels, meter)).collect::<Outcome<_>>()?))
        }
        Value::Unreadable(flaw) => return Err((*flaw).into()),
        _ => return Err(Stop::Unsupported(format!("`format` is not supported for the type {}", value.type_name()))),
    })
}

fn import<'a>(value: &Foreign) -> Outcome<Value<'a>> {
    Ok(match value {
        Foreign::Null => Value::Null,
        Foreign::Bool(value) => Value::Bool(*value),
        Foreign::Int(value) => Value::Int(*value),
        Foreign::Float(value) => Value::Double(*value),
        Foreign::String(text) => Value::string(text.as_str()),
        Foreign::List(items) => Value::list(items.iter().map(import).collect::<Outcome<_>>()?),
        Foreign::Opaque(opaque) => match opaque.downcast_ref::<OptionalValue>() {
            Some(optional) => Value::optional(optional.value().map(import).transpose()?),
            None => Value::Opaque(Arc::clone(opaque)),
        },
        _ => return Err(Stop::Unsupported("a function's result has an unknown type".to_owned())),
    })
}

/// Refuses a huge precision, and pays for the digits that each clause may write.
fn check_precision(template: &str, meter: &mut Meter<'_>) -> Outcome<()> {
    for clause in template.split('%').skip(1) {
        meter.steps(STEPS_PER_CALL)?;
        let digits = clause.strip_prefix('.').and_then(|rest| rest.split(|it: char| !it.is_ascii_digit()).next());
        if digits.and_then(|digits| digits.parse::<usize>().ok()).is_some_and(|digits| digits > MOST_PRECISION) {
            return Err(Stop::Unsupported(format!("`format` has a precision above {MOST_PRECISION}")));
        }
    }
    Ok(())
}

/// Refuses a quantity with too many decimals or a huge exponent. What is no quantity passes, for `kube-cel` to judge.
fn check_decimals(text: &str) -> Outcome<()> {
    let (number, suffix) = text.split_at(text.find(|it: char| it.is_alphabetic()).unwrap_or(text.len()));
    let exponent = match suffix {
        "n" => -9,
        "u" => -6,
        "m" => -3,
        _ => suffix.strip_prefix(['e', 'E']).and_then(|digits| digits.parse::<i32>().ok()).map_or(0, i64::from),
    };
    let decimals = number.split_once('.').map_or(0, |(_, fraction)| fraction.trim_end_matches('0').len()) as i64;
    let is_number = number.parse::<f64>().is_ok();
    let is_extreme = decimals - exponent > MOST_DECIMALS || exponent > 1000;
    if is_number && is_extreme { Err(extreme_quantity()) } else { Ok(()) }
}

fn extreme_quantity() -> Stop {
    Stop::Unsupported(format!("a quantity reaches {LARGEST_QUANTITY:e}, or has more than {MOST_DECIMALS} decimals"))
}
