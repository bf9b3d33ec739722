//! The library, used as a service or an editor uses it.

mod choosing;
mod config;
mod fixtures;
mod git;
mod old_cache;
mod remote;
