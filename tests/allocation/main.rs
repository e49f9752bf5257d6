//! How the library uses memory: it survives every refusal, and a warm solver asks for none.

mod allocator;

mod failure;
mod inner_loop;
