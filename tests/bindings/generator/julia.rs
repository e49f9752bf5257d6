//! Julia's constants, and a `ccall` for each function.

use super::{NOTICE, camel_case, constant_list, fits, lines, paragraphs, wrap};
use crate::header::{Function, Header, Parameter, Passing, Type};

pub fn constants(header: &Header) -> String {
    let definitions = constant_list(header, |constant| format!("const {} = {}", constant.name, constant.value));
    format!("# {NOTICE}\n# The constants of gridflow.h.\n\n{definitions}\n")
}

pub fn calls(header: &Header) -> String {
    let summary = "The functions of gridflow.h, with their own names, array order and indices from 0.";
    let structs = lines(header.handles.iter().map(|handle| format!("mutable struct {} end", struct_name(handle))));
    let wrappers = paragraphs(header.functions.iter().map(wrapper));
    format!("# {NOTICE}\n# {summary}\n\n{structs}\n\n{wrappers}\n")
}

/// The definition, on as few lines as fit.
fn wrapper(function: &Function) -> String {
    let name = &function.name;
    let names = function.parameter_names();
    let types = parameter_types(function);

    let heading = format!("{name}({names}) =");
    let call = format!("ccall((:{name}, library), {},", result_type(function));
    let arguments = if names.is_empty() { format!("{types})") } else { format!("{types}, {names})") };
    let layouts = [
        format!("{heading} {call} {arguments}"),
        format!("{heading}\n    {call} {arguments}"),
        format!("{heading}\n    {call}\n          {arguments}"),
    ];

    layouts.into_iter().find(|layout| fits(layout)).unwrap_or_else(|| {
        lines([
            wrap(&heading, "", "        "),
            format!("    {call}"),
            wrap(&format!("          {types},"), "", "           "),
            wrap(&format!("          {names})"), "", "          "),
        ])
    })
}

pub fn result_type(function: &Function) -> String {
    function.result.as_ref().map_or("Cvoid".into(), type_name)
}

/// As a tuple, which needs a trailing comma if it has one element.
pub fn parameter_types(function: &Function) -> String {
    let comma = if function.parameters.len() == 1 { "," } else { "" };
    format!("({}{comma})", function.list(parameter_type))
}

pub fn parameter_type(parameter: &Parameter) -> String {
    let name = type_name(&parameter.value_type);
    if parameter.passing == Passing::Value { name } else { format!("Ptr{{{name}}}") }
}

fn type_name(value_type: &Type) -> String {
    match value_type {
        Type::Int32 => "Int32".into(),
        Type::Int64 => "Int64".into(),
        Type::Double => "Float64".into(),
        Type::Text => "Cstring".into(),
        Type::UserData | Type::Callback(_) => "Ptr{Cvoid}".into(),
        Type::Handle(handle) => format!("Ptr{{{}}}", struct_name(handle)),
    }
}

fn struct_name(handle: &str) -> String {
    format!("C{}", camel_case(handle))
}
