//! The repository's files, by their paths from its root.

use std::path::{Path, PathBuf};

pub fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

/// A file's text, with Unix line ends however it was checked out.
pub fn read(relative: &str) -> String {
    let text = std::fs::read_to_string(path(relative));
    text.unwrap_or_else(|error| panic!("cannot read {relative}: {error}")).replace("\r\n", "\n")
}

/// The files in a folder and in its subfolders, apart from Python's cached bytecode.
pub fn in_folder(folder: &str) -> Vec<String> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(path(folder)).unwrap().map(Result::unwrap) {
        let relative = format!("{folder}/{}", entry.file_name().display());
        if entry.path().is_file() {
            files.push(relative);
        } else if entry.file_name() != "__pycache__" {
            files.extend(in_folder(&relative));
        }
    }
    files
}
