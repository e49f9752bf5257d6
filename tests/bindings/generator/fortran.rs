//! Fortran's parameters and `bind(C)` interfaces, and the one file that joins them to the hand-written parts.

use super::{constant_list, indented, lines, paragraphs, wrap};
use crate::files;
use crate::header::{Constant, Function, Header, Parameter, Passing, Type};

const PARTS: &str = "bindings/fortran/src";

/// The outline in modules.f90, with each `include` line replaced by the part that it names.
pub fn modules(header: &Header) -> String {
    let outline = files::read(&format!("{PARTS}/modules.f90"));
    let expanded = lines(outline.lines().map(|line| match included_name(line) {
        Some("gridflow.h") => declarations(header),
        Some(part) => indented(&files::read(&format!("{PARTS}/{part}")), "  "),
        None => line.into(),
    }));
    format!("! Generated from include/gridflow.h and {PARTS} by `make header`. Do not edit.\n!\n{expanded}\n")
}

fn included_name(line: &str) -> Option<&str> {
    line.trim().strip_prefix("include '")?.strip_suffix('\'')
}

fn declarations(header: &Header) -> String {
    let constants = constant_list(header, constant);
    let callbacks = paragraphs(header.callbacks.iter().map(interface));
    let functions = paragraphs(header.functions.iter().map(interface));
    paragraphs([
        indented(&constants, "  "),
        format!("  abstract interface\n{callbacks}\n  end interface"),
        format!("  interface\n{functions}\n  end interface"),
    ])
}

fn constant(constant: &Constant) -> String {
    let Constant { name, value } = constant;
    if name == "GRIDFLOW_VERSION" {
        let reason = "! Fortran ignores case, so GRIDFLOW_VERSION would be the function's name.";
        format!("{reason}\ninteger(c_int32_t), parameter :: GRIDFLOW_HEADER_VERSION = {value}")
    } else if constant.is_wide() {
        format!("integer(c_int64_t), parameter :: {name} = {value}_c_int64_t")
    } else {
        format!("integer(c_int32_t), parameter :: {name} = {value}")
    }
}

fn interface(function: &Function) -> String {
    let (prefix, keyword) = match &function.result {
        Some(result) => (format!("{} ", type_name(result)), "function"),
        None => (String::new(), "subroutine"),
    };
    let heading = format!("    {prefix}{keyword} {}({}) bind(C)", function.name, function.parameter_names());

    let mut statements = vec![heading, "      import".into()];
    for alike in function.parameters.chunk_by(|last, next| attributes(last) == attributes(next)) {
        let names: Vec<_> = alike.iter().map(name_and_shape).collect();
        statements.push(format!("      {} :: {}", attributes(&alike[0]), names.join(", ")));
    }
    statements.push(format!("    end {keyword}"));

    lines(statements.iter().map(|statement| wrap(statement, " &", "        ")))
}

fn attributes(parameter: &Parameter) -> String {
    let passing = match parameter.passing {
        Passing::Value => "value",
        Passing::InputArray => "intent(in)",
        // Not intent(out): a call may leave the caller's values as they were.
        Passing::OutputArray => "intent(inout)",
        Passing::SingleOutput => "intent(out)",
    };
    format!("{}, {passing}", type_name(&parameter.value_type))
}

fn name_and_shape(parameter: &Parameter) -> String {
    match parameter.passing {
        Passing::InputArray | Passing::OutputArray => format!("{}(*)", parameter.name),
        Passing::Value | Passing::SingleOutput => parameter.name.clone(),
    }
}

fn type_name(value_type: &Type) -> &'static str {
    match value_type {
        Type::Int32 => "integer(c_int32_t)",
        Type::Int64 => "integer(c_int64_t)",
        Type::Double => "real(c_double)",
        Type::Text | Type::UserData | Type::Handle(_) => "type(c_ptr)",
        Type::Callback(_) => "type(c_funptr)",
    }
}
