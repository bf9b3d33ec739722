//! Programs and a database of commit 80ff267. Read `../README.md` before changing anything here.

#![allow(deprecated, clippy::all, reason = "frozen code cannot follow later advice")]

mod api;
mod examples;
mod sql;
