//! What can be wrong with an input, and where.

use std::{fmt, io, path::Path};

use super::STDIN;
use crate::{Alphabet, character::describe_byte, limits};

/// A file that cannot be read. The message names the file, the line if there is one, and the cause.
#[derive(Debug, thiserror::Error)]
pub struct Error {
    file: String,
    fault: Box<Fault>,
}

impl Error {
    pub(crate) fn new(path: &Path, fault: impl Into<Fault>) -> Self {
        let is_stdin = path == Path::new(STDIN);
        let file = if is_stdin { "standard input".into() } else { path.display().to_string() };
        Self { file, fault: Box::new(fault.into()) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.fault.line {
            Some(line) => write!(formatter, "{}, line {line}: {}", self.file, self.fault.problem),
            None => write!(formatter, "{}: {}", self.file, self.fault.problem),
        }
    }
}

/// A problem and its line, found by code that does not know the file's name.
#[derive(Debug)]
pub(crate) struct Fault {
    pub line: Option<u64>,
    pub problem: Problem,
}

impl<P: Into<Problem>> From<P> for Fault {
    fn from(problem: P) -> Self {
        Self { line: None, problem: problem.into() }
    }
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Problem {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Index(#[from] crate::index::Error),
    #[error("this is a folder; name the files inside it")]
    Folder,
    #[error("it can be read only once, but is named twice")]
    NamedTwice,
    #[error("the {0} data ends too early: the file is truncated; copy or download it again")]
    Truncated(&'static str),
    #[error("the {0} data is damaged or truncated ({1}); copy or download the file again")]
    Damaged(&'static str, io::Error),
    #[error("the BGZF end marker is missing: the file is truncated; copy or download it again")]
    NoBgzfEnd,
    #[error("uncompressed bytes follow the {0} data; were a compressed and a plain file joined?")]
    TrailingBytes(&'static str),
    #[error("this looks like {kind}; {cure}")]
    Foreign { kind: &'static str, cure: &'static str },
    #[error("no header: FASTA begins with '>' and FASTQ with '@', but this line begins with {}", describe_byte(*.0))]
    NoHeader(u8),
    #[error("the header is longer than the limit of {} MiB", limits::HEADER_BYTES >> 20)]
    LongHeader,
    #[error("a NUL byte in a header or comment: the file is damaged or is not text")]
    Nul,
    #[error(
        "'>' inside the sequence of record '{0}'; were two files joined with a newline missing between them?"
    )]
    JoinedFiles(String),
    #[error("{} in the sequence of record '{record}' is not a sequence letter", describe_byte(*.byte))]
    BadByte { byte: u8, record: String },
    #[error("damaged FASTQ record '{record}': {cause}")]
    Fastq { record: String, cause: String },
    #[error("this is not {} like the inputs before it; search it separately, or choose with --alphabet", .0.name())]
    OtherAlphabet(Alphabet),
    #[error("the file is larger than the limit of {} MiB for lists", .0 >> 20)]
    LargeList(usize),
    /// Something wrong with what a list says.
    #[error("{0}")]
    Content(String),
}

impl Problem {
    pub fn at(self, line: u64) -> Fault {
        Fault { line: Some(line), problem: self }
    }
}
