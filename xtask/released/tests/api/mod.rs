//! Every documented public item, by every path. Most of this only has to compile.

#![allow(dead_code, unused_imports, unused_variables, reason = "items are named, and not run")]

// These three come first, as the others use their macros.
#[macro_use]
mod macros;
#[macro_use]
mod json;
#[macro_use]
mod core;

mod authoring;
mod drafts;
mod facade;
mod formats;
mod input;
mod keywords;
mod report;
mod sqlite;
