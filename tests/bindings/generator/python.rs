//! Python's constants, ctypes callback types and prototypes, laid out as `ruff format` leaves them.

use super::{NOTICE, camel_case, constant_list, fits, indented, lines};
use crate::header::{Function, Header, Parameter, Passing, Type};

const INDENT: &str = "    ";

const PREAMBLE: &str = r#""""The functions and callback types of gridflow.h."""

import ctypes
from ctypes import POINTER
from typing import Any

I32 = ctypes.c_int32
I64 = ctypes.c_int64
F64 = ctypes.c_double
TEXT = ctypes.c_char_p
USER_DATA = ctypes.py_object
HANDLE = ctypes.c_void_p"#;

pub fn constants(header: &Header) -> String {
    let definitions = constant_list(header, |constant| format!("{} = {}", constant.name, constant.value));
    format!("# {NOTICE}\n\"\"\"The constants of gridflow.h.\"\"\"\n\n{definitions}\n")
}

pub fn declarations(header: &Header) -> String {
    let callbacks = lines(header.callbacks.iter().map(callback_type));
    let signatures = lines(header.functions.iter().map(signature));
    format!(
        "# {NOTICE}
{PREAMBLE}

{callbacks}

# The type of each function's result, and those of its parameters.
SIGNATURES: dict[str, tuple[Any, list[Any]]] = {{
{signatures}
}}
"
    )
}

fn callback_type(callback: &Function) -> String {
    let mut types = vec![result_type(callback)];
    types.extend(callback.parameters.iter().map(parameter_type));
    bracketed(&format!("{} = ctypes.CFUNCTYPE(", camel_case(&callback.name)), &types, ")", "")
}

fn signature(function: &Function) -> String {
    let name = &function.name;
    let result = result_type(function);
    let one_line = format!("{INDENT}\"{name}\": ({result}, [{}]),", function.list(parameter_type));
    if fits(&one_line) {
        return one_line;
    }

    let types: Vec<_> = function.parameters.iter().map(parameter_type).collect();
    let inner = INDENT.repeat(2);
    lines([
        format!("{INDENT}\"{name}\": ("),
        format!("{inner}{result},"),
        bracketed("[", &types, "],", &inner),
        format!("{INDENT}),"),
    ])
}

/// The items between brackets: all on one line if they fit, and otherwise each on its own.
fn bracketed(opening: &str, items: &[String], closing: &str, indent: &str) -> String {
    let one_line = format!("{indent}{opening}{}{closing}", items.join(", "));
    if fits(&one_line) {
        return one_line;
    }
    let body = lines(items.iter().map(|item| format!("{INDENT}{item},")));
    indented(&format!("{opening}\n{body}\n{closing}"), indent)
}

fn result_type(function: &Function) -> String {
    function.result.as_ref().map_or("None".into(), type_name)
}

fn parameter_type(parameter: &Parameter) -> String {
    let name = type_name(&parameter.value_type);
    if parameter.passing == Passing::Value { name } else { format!("POINTER({name})") }
}

fn type_name(value_type: &Type) -> String {
    match value_type {
        Type::Int32 => "I32".into(),
        Type::Int64 => "I64".into(),
        Type::Double => "F64".into(),
        Type::Text => "TEXT".into(),
        Type::UserData => "USER_DATA".into(),
        Type::Handle(_) => "HANDLE".into(),
        Type::Callback(callback) => camel_case(callback),
    }
}
