//! Small text files, read whole, in the encodings that editors and spreadsheets save.

use std::{
    ffi::OsStr,
    os::unix::ffi::OsStrExt,
    path::{Path, PathBuf},
};

use super::{Error, Problem, foreign, source::read_small_file};
use crate::limits;

/// The bytes of a text file without a byte-order mark, UTF-16 turned into UTF-8.
fn read_unmarked(path: &Path) -> Result<Vec<u8>, Problem> {
    let mut bytes = read_small_file(path, limits::LIST_BYTES)?;
    foreign::refuse_binary(&bytes)?;
    if let Some(encoding) = foreign::utf16(&bytes) {
        bytes = encoding.decode_with_bom_removal(&bytes).0.into_owned().into_bytes();
    } else if bytes.starts_with(foreign::UTF8_MARK) {
        bytes.drain(..foreign::UTF8_MARK.len());
    }
    if bytes.contains(&0) {
        return Err(Problem::Foreign { kind: "binary data", cure: "a list must be plain text" });
    }
    Ok(bytes)
}

/// The text of a file, with line feeds for line ends. What is not UTF-8 or UTF-16 is Windows-1252.
pub(crate) fn read_text(path: &Path) -> Result<String, Error> {
    let bytes = read_unmarked(path).map_err(|problem| Error::new(path, problem))?;
    foreign::refuse_other_text(&bytes).map_err(|problem| Error::new(path, problem))?;
    let text = String::from_utf8(bytes).unwrap_or_else(|error| {
        encoding_rs::WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
    });
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

/// The paths in a file, one to a line, exactly as written.
pub(crate) fn read_paths(path: &Path) -> Result<Vec<PathBuf>, Error> {
    let bytes = read_unmarked(path).map_err(|problem| Error::new(path, problem))?;
    let lines =
        bytes.split(|byte| matches!(byte, b'\n' | b'\r')).filter(|line| !line.trim_ascii().is_empty());
    Ok(lines.map(|line| OsStr::from_bytes(line).into()).collect())
}
