//! The Rust examples of the documentation, with the lines that rustdoc hides.

#![allow(unused, reason = "rustdoc allows this in examples")]

mod guide;
mod manual;
mod rustdoc;
