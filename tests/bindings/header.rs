//! The constants, functions and callback types of gridflow.h.

use crate::text;
use std::collections::BTreeMap;

/// A name and its C type, which is written without spaces.
pub struct Parameter {
    pub name: String,
    pub c_type: String,
}

pub struct Function {
    pub name: String,
    pub returns: String,
    pub parameters: Vec<Parameter>,
}

#[derive(Default)]
pub struct Header {
    pub constants: BTreeMap<String, i64>,
    pub functions: Vec<Function>,
    pub callbacks: Vec<Function>,
}

impl Parameter {
    fn parse(declaration: &str) -> Self {
        let name = text::words(declaration).next_back().unwrap();
        Self { name: name.into(), c_type: text::without_spaces(declaration.trim_end().strip_suffix(name).unwrap()) }
    }
}

impl Function {
    fn parse(declaration: &str) -> Self {
        let (start, list) = declaration.trim().strip_suffix(')').unwrap().split_once('(').unwrap();
        let Parameter { name, c_type: returns } = Parameter::parse(start);
        let parameters = list.split(',').filter(|&item| item != "void").map(Parameter::parse).collect();
        Self { name, returns, parameters }
    }

    /// The parameters' names, between commas.
    pub fn names(&self) -> String {
        self.list(|parameter| parameter.name.clone())
    }

    pub fn list(&self, item: impl Fn(&Parameter) -> String) -> String {
        self.parameters.iter().map(item).collect::<Vec<_>>().join(",")
    }
}

impl Header {
    pub fn parse(source: &str) -> Self {
        let code: String =
            source.split("/*").map(|part| part.split_once("*/").map_or(part, |(_, rest)| rest)).collect();
        let mut header = Self::default();
        for (name, value) in code.lines().filter_map(|line| line.strip_prefix("#define ")?.split_once(' ')) {
            header.constants.insert(name.into(), value.parse().unwrap());
        }
        let code = text::without_comments(&text::without_comments(&code, "#"), "extern \"C\"");
        for declaration in code.split(';').filter(|declaration| declaration.contains('(')) {
            let declaration = declaration.trim_start_matches(|letter: char| !letter.is_ascii_alphabetic());
            match declaration.strip_prefix("typedef") {
                Some(rest) => header.callbacks.push(Function::parse(&rest.replace("(*", "").replace(")(", "("))),
                None => header.functions.push(Function::parse(declaration)),
            }
        }
        header
    }

    pub fn is_callback(&self, c_type: &str) -> bool {
        self.callbacks.iter().any(|callback| callback.name == c_type)
    }

    /// Each constant must be assigned once, and its value as a literal.
    pub fn constant_faults(&self, source: &str) -> Vec<String> {
        let assignments: Vec<_> = text::assignments(source).collect();
        let fault = |(name, value): (&String, &i64)| {
            let found: Vec<_> = assignments.iter().filter(|(left, _)| left == name).map(|(_, right)| *right).collect();
            (found != [value.to_string()]).then(|| format!("{name} should be {value}, but is given as {found:?}"))
        };
        self.constants.iter().filter_map(fault).collect()
    }
}
