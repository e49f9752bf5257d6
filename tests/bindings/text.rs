//! Just enough reading of source text for the checks.

pub fn is_in_word(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

pub fn words(source: &str) -> impl Iterator<Item = &str> {
    source.split(|letter| !is_in_word(letter)).filter(|word| !word.is_empty())
}

pub fn without_comments(source: &str, marker: &str) -> String {
    source.lines().flat_map(|line| [line.split(marker).next().unwrap(), "\n"]).collect()
}

pub fn without_spaces(source: &str) -> String {
    source.split_whitespace().collect()
}

/// Each `name = value` whose value starts with a word or a negative number, with that start as its value.
pub fn assignments(source: &str) -> impl Iterator<Item = (&str, &str)> {
    source.match_indices(" = ").map(|(at, sign)| {
        let name = source[..at].rsplit(|letter| !is_in_word(letter)).next().unwrap();
        (name, source[at + sign.len()..].split(|letter| !is_in_word(letter) && letter != '-').next().unwrap())
    })
}

/// A binding's own name for a constant ends as the constant does, as in `length = GRIDFLOW_ERROR_LENGTH`.
pub fn misnamed_constants(source: &str) -> Vec<String> {
    let is_misnamed = |(name, value): &(&str, &str)| {
        let ending = format!("_{}", name.trim_start_matches("header_").to_uppercase());
        value.starts_with("GRIDFLOW_") && !value.ends_with(&ending)
    };
    assignments(source).filter(is_misnamed).map(|(name, value)| format!("{value} is named {name}")).collect()
}
