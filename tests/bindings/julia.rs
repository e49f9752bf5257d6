//! Holds the Julia package's constants, and each of its `ccall` and `@cfunction` signatures, to the header.

use crate::header::{Function, Header};
use crate::text;

pub fn faults(header: &Header, source: &str) -> Vec<String> {
    let source = text::without_comments(source, "#");
    let mut faults = [header.constant_faults(&source), text::misnamed_constants(&source)].concat();
    let code = text::without_spaces(&source);

    for function in &header.functions {
        let (name, names, signature) = (&function.name, function.names(), signature(header, function));
        let comma = if names.is_empty() { "" } else { "," };
        let definition = format!("{name}({names})=ccall((:{name},library),{signature}{comma}{names})");
        if !code.contains(&definition) {
            faults.push(format!("there is no `{definition}`"));
        }
    }
    for callback in &header.callbacks {
        let (name, signature) = (&callback.name, signature(header, callback));
        let start = format!("{name}()=@cfunction(");
        let entry = code.split_once(&start).and_then(|(_, rest)| text::words(rest).next()).unwrap_or("entry");
        let typed = callback.list(|each| format!("{}::{}", each.name, julia_type(header, &each.c_type)));
        let definitions = [format!("{start}{entry},{signature})"), format!("function{entry}({typed})")];
        let missing = definitions.iter().filter(|definition| !code.contains(*definition));
        faults.extend(missing.map(|definition| format!("{name} has no `{definition}`")));
    }
    // So that none goes unchecked.
    for (form, expected) in [("ccall(", header.functions.len()), ("@cfunction(", header.callbacks.len()), ("@ccall", 0)]
    {
        let found = code.matches(form).count();
        if found != expected {
            faults.push(format!("`{form}` occurs {found} times, and not {expected}"));
        }
    }
    faults
}

/// The return type, and the tuple of argument types.
fn signature(header: &Header, function: &Function) -> String {
    let types = function.list(|parameter| julia_type(header, &parameter.c_type));
    let comma = if function.parameters.len() == 1 { "," } else { "" };
    format!("{},({types}{comma})", julia_type(header, &function.returns))
}

fn julia_type(header: &Header, c_type: &str) -> String {
    let name = match c_type.replace("const", "").as_str() {
        "int32_t" => "Int32",
        "int64_t" => "Int64",
        "double" => "Float64",
        "void" => "Cvoid",
        "char*" => "Cstring",
        "gridflow_grid" => "CGrid",
        "gridflow_plan" => "CPlan",
        "gridflow_solver" => "CSolver",
        "gridflow_cancel_token" => "CCancelToken",
        callback if header.is_callback(callback) => "Ptr{Cvoid}",
        pointer => {
            let pointee = pointer.strip_suffix('*').unwrap_or_else(|| panic!("no Julia type is known for {c_type}"));
            return format!("Ptr{{{}}}", julia_type(header, pointee));
        }
    };
    name.into()
}
