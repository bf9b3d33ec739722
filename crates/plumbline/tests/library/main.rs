//! The library as its users call it. The parts share one binary, which links once.

mod defaults;
mod limits;
mod errors;
mod published;
mod stream;
