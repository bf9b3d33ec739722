//! How to mend a mistake, and the English for it.

use std::fmt::{self, Display};

use crate::text::{Code, MOST_LISTED, Short, list};

#[derive(Clone)]
pub(crate) enum Cure {
    /// A member is at the wrong depth.
    Move { name: String, homes: Vec<Home> },
    /// A string spells the number, boolean or null that is wanted.
    RemoveQuotes,
    /// A number or boolean is wanted as a string. Its text is not repeated, as YAML's `0x1F` or `no` has become another.
    AddQuotes,
    /// One item, with this JSON if it is a scalar, stands in place of an array.
    WrapInArray(Option<String>),
    /// A string that seems to list several items stands in place of an array.
    SplitIntoItems,
    /// A closed object allows only these names and patterns.
    UseAllowedName { names: Vec<String>, patterns: Vec<String> },
    /// A member is allowed only under a condition, which is given in words.
    MeetCondition { name: String, condition: String },
    /// A member decides which conditions apply, and it can have these values, as JSON.
    ChooseTag(Vec<String>),
    /// What a `not` forbids, in words.
    Avoid(String),
}

/// Where a member belongs, seen from the object that has it.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Home {
    /// In the object around this one, which has this one under the given key.
    Parent(String),
    /// In the map around this object, which is the entry with the given key.
    NextEntry(String),
    /// In an object further out, which has this one somewhere under the given key.
    Ancestor(String),
    /// In the object at this path of keys.
    Under(String),
    /// In an item of the array with this key.
    ItemOf(String),
}

impl Display for Cure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let codes = |names: &[String], conjunction| list(names.iter().map(|name| Code(name)), conjunction, MOST_LISTED);
        match self {
            Self::Move { name, homes } => write!(out, "{} belongs {}", Code(name), list(homes, "or", 3)),
            Self::RemoveQuotes => out.write_str("remove the quotes"),
            Self::AddQuotes => out.write_str("put it in quotes"),
            Self::SplitIntoItems => out.write_str(
                "make each value an item of an array: between `[` and `]`, or in YAML on a line that starts with `- `",
            ),
            Self::WrapInArray(Some(json)) => write!(out, "even one value goes in an array: [{}]", Short(json)),
            Self::WrapInArray(None) => {
                out.write_str("even one value goes in an array: put `[` and `]` around it, or in YAML a `- ` before it")
            }
            Self::UseAllowedName { names, patterns } => match (&names[..], &patterns[..]) {
                ([only], []) => write!(out, "the only allowed property is {}", Code(only)),
                (_, []) => write!(out, "the allowed properties are {}", codes(names, "and")),
                ([], _) => write!(out, "a property's name must match {}", codes(patterns, "or")),
                _ => {
                    write!(out, "a property's name must be {}, or match {}", codes(names, "or"), codes(patterns, "or"))
                }
            },
            Self::MeetCondition { name, condition } => write!(out, "{} is allowed {condition}", Code(name)),
            Self::ChooseTag(values) => {
                let values = list(values.iter().map(|json| Short(json)), "or", MOST_LISTED);
                write!(out, "it decides which other rules apply, and can be {values}")
            }
            Self::Avoid(what) => write!(out, "it must not {what}"),
        }
    }
}

impl Display for Home {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Parent(key) => write!(out, "one level up, beside {}", Code(key)),
            Self::NextEntry(key) => write!(out, "one level up, if it is an entry like {}", Code(key)),
            Self::Ancestor(key) => write!(out, "further up, beside {}", Code(key)),
            Self::Under(path) => write!(out, "under {}", Code(path)),
            Self::ItemOf(key) => write!(out, "in an item of {}", Code(key)),
        }
    }
}
