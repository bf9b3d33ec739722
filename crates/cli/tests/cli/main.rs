//! The command, run as a user runs it.

mod authoring;
mod config;
mod finding;
mod large;
mod mixed_drafts;
mod options;
mod project;
mod remote;
mod saved_files;
mod schemas;
mod server;
mod settings;
