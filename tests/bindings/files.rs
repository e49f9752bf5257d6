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

/// The files that lie directly in a folder.
pub fn in_folder(folder: &str) -> Vec<String> {
    let entries = std::fs::read_dir(path(folder)).unwrap().map(Result::unwrap);
    let files = entries.filter(|entry| entry.path().is_file());
    files.map(|file| format!("{folder}/{}", file.file_name().display())).collect()
}
