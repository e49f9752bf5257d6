//! Reads the little C that cbindgen writes for this library, and refuses any other.

use super::{Constant, Function, Header, Parameter, Type, pointers};
use crate::text;

/// A name with its type, as C declares it.
pub struct Declared<'a> {
    pub name: &'a str,
    pub value_type: Type,
    pub indirection: Indirection,
}

/// Whether a name stands for a value of its type, or points to such values.
#[derive(Clone, Copy, PartialEq)]
pub enum Indirection {
    Direct,
    ConstPointer,
    MutablePointer,
}

impl Header {
    pub fn parse(source: &str) -> Result<Self, String> {
        let code = without_block_comments(source);
        let mut header = Self::default();

        for (name, value) in code.lines().filter_map(|line| line.strip_prefix("#define ")?.split_once(' ')) {
            let value = value.parse().map_err(|_| format!("{name} is `{value}`, but the bindings need an integer"))?;
            header.constants.push(Constant { name: name.into(), value });
        }

        for statement in statements(&code) {
            header.declare(&statement).map_err(|fault| format!("in `{statement}`: {fault}"))?;
        }
        Ok(header)
    }

    fn declare(&mut self, statement: &str) -> Result<(), String> {
        if let Some(names) = statement.strip_prefix("typedef struct ") {
            let (_, name) = names.split_once(' ').filter(|(tag, name)| tag == name).ok_or(UNKNOWN_DECLARATION)?;
            self.handles.push(name.into());
        } else if let Some(pointer) = statement.strip_prefix("typedef ") {
            // `result (*name)(parameters)` becomes `result name(parameters)`.
            let prototype = pointer.replacen("(*", "", 1).replacen(")(", "(", 1);
            self.callbacks.push(self.function(&prototype)?);
        } else {
            self.functions.push(self.function(statement)?);
        }
        Ok(())
    }

    fn function(&self, prototype: &str) -> Result<Function, String> {
        let (start, list) =
            prototype.strip_suffix(')').and_then(|rest| rest.split_once('(')).ok_or(UNKNOWN_DECLARATION)?;
        let (result_type, name) = split_off_name(start);
        let result = match result_type {
            "void" => None,
            other => Some(self.value_type(other)?),
        };

        let items = list.split(", ").filter(|&item| item != "void");
        let declared = items.map(|item| self.parameter(item)).collect::<Result<Vec<_>, _>>()?;
        let mut parameters = Vec::new();
        for (position, parameter) in declared.iter().enumerate() {
            parameters.push(Parameter {
                name: parameter.name.into(),
                value_type: parameter.value_type.clone(),
                passing: pointers::passing(name, &declared, position)?,
            });
        }
        Ok(Function { name: name.into(), result, parameters })
    }

    fn parameter<'a>(&self, declaration: &'a str) -> Result<Declared<'a>, String> {
        let (c_type, name) = split_off_name(declaration);
        if declaration == "void *user_data" {
            return Ok(Declared { name, value_type: Type::UserData, indirection: Indirection::Direct });
        }
        if let Ok(value_type) = self.value_type(c_type) {
            return Ok(Declared { name, value_type, indirection: Indirection::Direct });
        }

        let pointee = c_type.strip_suffix('*').ok_or_else(|| unknown_type(c_type))?.trim_end();
        // A pointer is made const from behind, as in `const gridflow_plan *const`, and a number from the front.
        let const_pointee =
            if pointee.contains('*') { pointee.strip_suffix("const") } else { pointee.strip_prefix("const ") };
        let indirection = if const_pointee.is_some() { Indirection::ConstPointer } else { Indirection::MutablePointer };
        let value_type = self.value_type(const_pointee.unwrap_or(pointee)).map_err(|_| unknown_type(c_type))?;
        Ok(Declared { name, value_type, indirection })
    }

    fn value_type(&self, c_type: &str) -> Result<Type, String> {
        let pointee = c_type.trim_start_matches("const ").strip_suffix(" *");
        if let Some(handle) = self.handles.iter().find(|handle| pointee == Some(handle)) {
            return Ok(Type::Handle(handle.clone()));
        }
        match c_type {
            "int32_t" => Ok(Type::Int32),
            "int64_t" => Ok(Type::Int64),
            "double" => Ok(Type::Double),
            "const char *" => Ok(Type::Text),
            _ if self.callbacks.iter().any(|callback| callback.name == c_type) => Ok(Type::Callback(c_type.into())),
            _ => Err(unknown_type(c_type)),
        }
    }
}

const UNKNOWN_DECLARATION: &str = "the bindings know only opaque structs, callback types and functions";

fn unknown_type(c_type: &str) -> String {
    format!("the bindings do not know the C type `{c_type}`; see `Type` in tests/bindings/header/mod.rs")
}

fn without_block_comments(source: &str) -> String {
    source.split("/*").map(|part| part.split_once("*/").map_or(part, |(_, code)| code)).collect()
}

/// The declarations, each on one line with single spaces, and without its semicolon.
fn statements(code: &str) -> Vec<String> {
    let is_declaration = |line: &&str| !line.starts_with('#') && !line.contains("extern \"C\"");
    let words: Vec<_> = code.lines().filter(is_declaration).flat_map(str::split_whitespace).collect();
    words.join(" ").split_terminator(';').map(|statement| statement.trim().into()).collect()
}

/// `const double *prices` gives `const double *` and `prices`.
fn split_off_name(declaration: &str) -> (&str, &str) {
    let c_type = declaration.trim_end_matches(text::is_in_word);
    (c_type.trim_end(), &declaration[c_type.len()..])
}
