//! Holds the Julia package's callbacks to the header, and keeps every `ccall` in the generated file.

use crate::generator::julia::{parameter_type, parameter_types, result_type};
use crate::header::{Function, Header};
use crate::text;

pub fn faults(header: &Header, code: &str) -> Vec<String> {
    let mut faults = text::misnamed_constants(code);

    let code = with_untyped_oracle(text::without_spaces(code));
    for callback in &header.callbacks {
        for definition in definitions(callback, &code) {
            if !code.contains(&text::without_spaces(&definition)) {
                faults.push(format!("{} has no `{definition}`", callback.name));
            }
        }
    }

    // Any further one would have a signature that nothing checks.
    for (form, expected) in [("@cfunction(", header.callbacks.len()), ("ccall(", 0), ("@ccall", 0)] {
        let found = code.matches(form).count();
        if found != expected {
            faults.push(format!("`{form}` occurs {found} times, and not {expected}"));
        }
    }
    faults
}

/// Removes the Julia type from the oracle's `user_data`. The type gives each closure an entry point of its own, and
/// makes no difference to C, which sees a pointer.
fn with_untyped_oracle(code: String) -> String {
    code.replace("(::Oracle{F})where{F}=", "()=")
        .replace("Ptr{Oracle{F}}", "Ptr{Cvoid}")
        .replace("Ptr{<:Oracle}", "Ptr{Cvoid}")
}

/// A callback's `@cfunction`, and the heading of the Julia function that it names.
fn definitions(callback: &Function, code: &str) -> [String; 2] {
    let start = format!("{}()=@cfunction(", callback.name);
    let entry = code.split_once(&start).and_then(|(_, rest)| text::words(rest).next()).unwrap_or("entry");
    let typed_names = callback.list(|parameter| format!("{}::{}", parameter.name, parameter_type(parameter)));
    [
        format!("{start}{entry}, {}, {})", result_type(callback), parameter_types(callback)),
        format!("function {entry}({typed_names})"),
    ]
}
