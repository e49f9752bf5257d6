//! The C interface, through a C compiler: the header, the built libraries, and programs that call them.
#![cfg(unix)]

mod support;

mod abi;
mod column_generation;
mod factory;
mod manual;
mod programs;
mod releases;
