//! The functions that the API server gives to a CRD's rules, in libraries.

mod delegated;
mod lists;
mod patterns;
mod standard;
mod strings;
mod time;
mod urls;

pub(super) use self::lists::sort_by_keys;
pub(super) use self::patterns::Pattern;
pub(super) use self::time::{NAMED_TIME_ZONE, parse_date, parse_date_time, parse_duration_format, shift, time_zone};
pub(super) use self::urls::Url;
use super::meter::{Meter, Outcome, Stop};
use super::value::Value;

static LIBRARIES: [Library; 7] = [
    standard::LIBRARY,
    strings::LIBRARY,
    lists::LIBRARY,
    patterns::LIBRARY,
    time::LIBRARY,
    urls::LIBRARY,
    delegated::LIBRARY,
];

struct Library {
    /// Each call that it has, with `_` for the receiver and for each argument.
    signatures: &'static [&'static str],
    /// Calls a function by name, with any receiver as the first argument.
    call: for<'a> fn(&str, &[Value<'a>], &mut Meter<'_>) -> Called<'a>,
}

/// `None` if the library has no overload for the arguments' types.
type Called<'a> = Outcome<Option<Value<'a>>>;

/// A function's overloads. Those of `indexOf`, say, are in two libraries.
pub(super) struct Function {
    name: Box<str>,
    libraries: Vec<&'static Library>,
}

impl Function {
    pub(super) fn find(name: &str, signature: &str) -> Result<Self, String> {
        let libraries: Vec<_> = LIBRARIES.iter().filter(|library| library.signatures.contains(&signature)).collect();
        if libraries.is_empty() {
            return Err(format!("the function `{signature}` is not supported"));
        }
        Ok(Self { name: name.into(), libraries })
    }

    /// Whether its second argument is a regular expression.
    pub(super) fn takes_pattern(&self) -> bool {
        matches!(&*self.name, "matches" | "find" | "findAll")
    }

    /// Whether its second argument, if it has one, is a time zone.
    pub(super) fn takes_time_zone(&self) -> bool {
        self.name.starts_with("get")
    }

    /// Pays for reading each string once. A function pays for whatever more it reads or makes.
    pub(super) fn call<'a>(&self, args: &[Value<'a>], meter: &mut Meter<'_>) -> Outcome<Value<'a>> {
        meter.bytes(args.iter().map(Value::byte_len).sum())?;
        let result = self.libraries.iter().find_map(|library| (library.call)(&self.name, args, meter).transpose());
        result.unwrap_or_else(|| Err(Stop::no_overload(&format!("`{}`", self.name), args)))
    }
}
