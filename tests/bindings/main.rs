//! gridflow.h and the bindings agree with src/ffi. The checks read source text, so they need no other compiler.
//!
//! cbindgen writes the header, `header` reads it, and `generator` writes each binding's raw layer from it.
//! `generated` holds the committed files to that, and `make header` has it rewrite them.
//! `idiomatic` checks the layers that are written by hand, and `version` the places that state the version.

mod ended_by;
mod files;
mod generated;
mod generator;
mod header;
mod idiomatic;
mod manual;
mod text;
mod version;
