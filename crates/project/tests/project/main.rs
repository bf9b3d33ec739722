//! The library, used as a service or an editor uses it.

mod choosing;
mod config;
mod fixtures;
mod old_cache;
mod remote;
