//! What gridflow.h declares, in the terms that the bindings need.

mod exceptions;
mod parse;
mod pointers;
mod tests;

pub const PATH: &str = "include/gridflow.h";

#[derive(Debug, Default)]
pub struct Header {
    pub constants: Vec<Constant>,
    /// The names of the opaque structs.
    pub handles: Vec<String>,
    pub callbacks: Vec<Function>,
    pub functions: Vec<Function>,
}

#[derive(Debug)]
pub struct Constant {
    pub name: String,
    pub value: i64,
}

/// A function, or the type of a callback.
#[derive(Debug)]
pub struct Function {
    pub name: String,
    /// A `void` function has none.
    pub result: Option<Type>,
    pub parameters: Vec<Parameter>,
}

#[derive(Debug)]
pub struct Parameter {
    pub name: String,
    /// For an array or an output, the type that it points to.
    pub value_type: Type,
    pub passing: Passing,
}

/// The types that every binding knows. Only handles and callbacks may be NULL, and they are passed by value.
#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Int32,
    Int64,
    Double,
    /// `const char *`
    Text,
    /// `void *user_data`
    UserData,
    /// A pointer to the opaque struct of this name.
    Handle(String),
    Callback(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Passing {
    Value,
    InputArray,
    OutputArray,
    SingleOutput,
}

impl Header {
    /// The constants, in runs that count up by one, such as the statuses. A 0 always begins a new run.
    pub fn constant_groups(&self) -> impl Iterator<Item = &[Constant]> {
        self.constants.chunk_by(|last, next| next.value != 0 && last.value.checked_add(1) == Some(next.value))
    }
}

impl Constant {
    /// Whether the calls take it as an `int64_t`, and not as an `int32_t`.
    pub fn is_wide(&self) -> bool {
        i32::try_from(self.value).is_err() || exceptions::WIDE_CONSTANTS.contains(&self.name.as_str())
    }
}

impl Function {
    /// The parameters' names, between commas.
    pub fn parameter_names(&self) -> String {
        self.list(|parameter| parameter.name.clone())
    }

    /// An item for each parameter, between commas.
    pub fn list(&self, item: impl Fn(&Parameter) -> String) -> String {
        self.parameters.iter().map(item).collect::<Vec<_>>().join(", ")
    }
}
