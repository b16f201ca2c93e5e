//! The inputs of one run: checked before work begins, opened only when their turn comes.

use std::{
    collections::{HashMap, HashSet},
    fs,
    io::Read,
    os::unix::fs::{FileTypeExt, MetadataExt},
    path::{Path, PathBuf},
    sync::Mutex,
};

use super::{Cancel, Error, Fault, Layout, Problem, Reader, STDIN, Source, batch::Batch, parser::Parser};
use crate::{
    Alphabet,
    alphabet::DETECTION_SAMPLE,
    index::{self, Index},
    region::Leads,
    simd,
};

struct Input {
    path: PathBuf,
    /// `None` for a pipe, which can be read only once and may keep its reader waiting.
    size: Option<u64>,
}

pub(crate) struct Inputs {
    inputs: Vec<Input>,
    /// Sources that were opened early, to see their alphabet.
    previewed: Mutex<HashMap<usize, Source>>,
    pub cancel: Cancel,
}

impl Inputs {
    /// Fails at once if an input is missing, rather than after hours of work on the others.
    pub fn new(paths: Vec<PathBuf>) -> Result<Self, Error> {
        let mut pipes = HashSet::new();
        let mut measure = |path: &Path| -> Result<Option<u64>, Problem> {
            let identity = if path == Path::new(STDIN) {
                None
            } else {
                match fs::metadata(path)? {
                    metadata if metadata.is_dir() => return Err(Problem::Folder),
                    metadata if metadata.is_file() => return Ok(Some(metadata.len())),
                    metadata if !metadata.file_type().is_fifo() => return Ok(None),
                    metadata => Some((metadata.dev(), metadata.ino())),
                }
            };
            if pipes.insert(identity) { Ok(None) } else { Err(Problem::NamedTwice) }
        };
        let inputs = paths.into_iter().map(|path| match measure(&path) {
            Ok(size) => Ok(Input { path, size }),
            Err(problem) => Err(Error::new(&path, problem)),
        });
        Ok(Self {
            inputs: inputs.collect::<Result<_, _>>()?,
            previewed: Mutex::default(),
            cancel: Cancel::default(),
        })
    }

    pub fn len(&self) -> usize {
        self.inputs.len()
    }

    pub fn path(&self, file: usize) -> &Path {
        &self.inputs[file].path
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.inputs.iter().map(|input| input.path.as_path())
    }

    pub fn is_pipe(&self, file: usize) -> bool {
        self.inputs[file].size.is_none()
    }

    /// The size on disk of all inputs, unless one is a pipe.
    pub fn total_bytes(&self) -> Option<u64> {
        self.inputs.iter().map(|input| input.size).sum()
    }

    pub fn open(&self, file: usize) -> Result<Source, Problem> {
        let previewed = self.previewed.lock().ok().and_then(|mut sources| sources.remove(&file));
        previewed.map_or_else(|| Source::open(self.path(file), &self.cancel), Ok)
    }

    /// Has [`Self::open`] return `source` for this file.
    pub fn keep_open(&self, file: usize, source: Source) {
        if let Ok(mut sources) = self.previewed.lock() {
            sources.insert(file, source);
        }
    }

    /// Reads only excerpts of each index for which `look_up` names the leads. Returns whether
    /// those leads are all that there is to search.
    pub fn narrow(
        &self,
        layout: Layout,
        look_up: impl Fn(&Index) -> Result<Option<Leads>, index::Error>,
    ) -> Result<bool, Error> {
        /// Beyond this many inputs, their leads would take more memory than the look-ups are worth.
        const MOST_INPUTS: usize = 100;
        if layout.circular || layout.whole_records || self.len() > MOST_INPUTS {
            return Ok(false);
        }
        let mut located = 0;
        for file in (0..self.len()).filter(|&file| !self.is_pipe(file)) {
            if !begins_like_an_index(self.path(file)) {
                continue;
            }
            let fail = |problem| Error::new(self.path(file), problem);
            let mut source = self.open(file).map_err(fail)?;
            if let Some(index) = source.index()
                && let Some(leads) = look_up(&index).map_err(|error| fail(error.into()))?
            {
                located += usize::from(leads.unclear.is_empty());
                source.narrow(leads, layout);
            }
            self.keep_open(file, source);
        }
        Ok(located == self.len())
    }

    /// The whole records of one input.
    pub fn records(&self, file: usize, keep_qualities: bool) -> Result<Reader, Error> {
        let source = self.open(file).map_err(|problem| Error::new(self.path(file), problem))?;
        Ok(Reader::new(self.path(file), source, simd::level(), keep_qualities))
    }

    /// The alphabet of the first input that has letters.
    pub fn detect_alphabet(&mut self) -> Result<Option<Alphabet>, Error> {
        for file in 0..self.len() {
            let (letters, ended) = self.preview(file)?;
            // The writer of an unfinished pipe may never get to the next one.
            if !letters.is_empty() || !ended {
                return Ok((!letters.is_empty()).then(|| Alphabet::detect(&letters)));
            }
        }
        Ok(None)
    }

    /// The first letters of an input, and whether it was seen to its end. It can still be read whole.
    pub fn preview(&mut self, file: usize) -> Result<(Vec<u8>, bool), Error> {
        let mut source = self.open(file).map_err(|problem| Error::new(self.path(file), problem))?;
        let (letters, ended) =
            first_letters(&mut source).map_err(|fault| Error::new(self.path(file), fault))?;
        if !letters.is_empty() || self.is_pipe(file) {
            self.keep_open(file, source);
        }
        Ok((letters, ended))
    }
}

fn begins_like_an_index(path: &Path) -> bool {
    let mut head = [0; index::MAGIC.len()];
    fs::File::open(path).and_then(|mut file| file.read_exact(&mut head)).is_ok() && head == index::MAGIC
}

fn first_letters(source: &mut Source) -> Result<(Vec<u8>, bool), Fault> {
    /// What is previewed stays in memory, so the search for letters has to stop somewhere.
    const LONGEST_PREVIEW: usize = 4 << 20;
    let (mut parser, mut batch) = (Parser::new(simd::level(), false), Batch::default());
    let (mut blocks, mut previewed, mut letters, mut ended) = (0, 0, Vec::new(), false);
    while !ended && letters.len() < DETECTION_SAMPLE && previewed < LONGEST_PREVIEW {
        let bytes = source.preview(blocks)?;
        blocks += 1;
        ended = bytes.is_none();
        previewed += bytes.map_or(0, <[u8]>::len);
        let seen = batch.letters.len();
        parser.push(bytes.unwrap_or_default(), ended, &mut batch)?;
        letters.extend(
            batch.letters[seen..].iter().filter(|byte| byte.is_ascii_alphabetic()).take(DETECTION_SAMPLE),
        );
    }
    Ok((letters, ended))
}
