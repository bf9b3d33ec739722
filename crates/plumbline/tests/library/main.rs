//! The library as its users call it. The parts share one binary, which links once.

mod assertions;
mod cures;
mod defaults;
mod errors;
mod graph;
mod limits;
mod not_finite;
mod published;
mod rust_types;
mod shortcuts;
mod stream;
mod tagged_values;
