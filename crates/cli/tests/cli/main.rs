//! The command, run as a user runs it.

mod authoring;
mod caching;
mod config;
mod credentials;
mod finding;
mod large;
mod lost_references;
mod mixed_drafts;
mod options;
mod ordinary_files;
#[cfg(unix)]
mod ownership;
mod project;
mod proxies;
mod remote;
mod sarif;
mod saved_files;
mod schemas;
mod server;
mod settings;
