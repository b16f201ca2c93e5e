//! Where output goes: standard output, a pipe or device, or a file that appears whole or not at all.

use std::{
    fs::{self, File, Metadata, Permissions},
    io::{self, BufWriter, Write},
    os::{
        fd::AsFd,
        unix::fs::{MetadataExt, PermissionsExt},
    },
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail};
use tempfile::TempPath;

use super::{bgzf::Bgzf, interrupt};
use crate::{input::STDIN, pipeline::Sink};

enum Writer {
    Plain(BufWriter<File>),
    Compressed(Bgzf<File>),
}

pub(crate) struct Destination {
    name: String,
    writer: Writer,
    /// The file being written, which is removed when dropped, and the name that it gets when whole.
    pending: Option<(TempPath, PathBuf)>,
}

impl Destination {
    /// Opens `path`, or standard output for `None` or `-`, unless that would overwrite one of `inputs`.
    pub fn open<'a>(path: Option<&Path>, inputs: impl Iterator<Item = &'a Path>) -> Result<Self> {
        let path = path.filter(|&path| path != Path::new("-"));
        let name = path.map_or("standard output".into(), |path| path.display().to_string());
        let (file, pending) = open_file(path, inputs).with_context(|| format!("cannot write to {name}"))?;
        let is_compressed =
            path.and_then(Path::extension).is_some_and(|extension| extension == "gz" || extension == "bgz");
        let writer = if is_compressed {
            Writer::Compressed(Bgzf::new(file))
        } else {
            Writer::Plain(BufWriter::with_capacity(32 << 10, file))
        };
        Ok(Self { name, writer, pending })
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.write_with(|writer| writer.write_all(bytes))
    }

    pub fn is_compressed(&self) -> bool {
        matches!(self.writer, Writer::Compressed(_))
    }

    pub fn write_with(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let written = match &mut self.writer {
            Writer::Plain(writer) => write(writer),
            Writer::Compressed(writer) => write(writer),
        };
        written.with_context(|| format!("cannot write to {}", self.name))
    }

    /// Completes the output. Without this call, a file never appears.
    pub fn finish(self) -> Result<()> {
        let Self { name, writer, pending } = self;
        let finish = || {
            let file = match writer {
                Writer::Plain(writer) => writer.into_inner()?,
                Writer::Compressed(writer) => writer.finish()?,
            };
            let Some((temporary, path)) = pending else { return Ok(()) };
            // Network file systems may report a full disk only now.
            file.sync_data()?;
            temporary.persist(path).map_err(io::Error::from)
        };
        finish().with_context(|| format!("cannot write to {name}"))
    }
}

impl Sink for Destination {
    type Part = Vec<u8>;

    fn accept(&mut self, part: Vec<u8>) -> Result<()> {
        self.write(&part)
    }
}

/// Whether the reader of the output went away, as `head` does.
pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

type Opened = (File, Option<(TempPath, PathBuf)>);

fn open_file<'a>(path: Option<&Path>, inputs: impl Iterator<Item = &'a Path>) -> Result<Opened> {
    let stdout = || io::stdout().as_fd().try_clone_to_owned().map(File::from);
    let existing = match path {
        Some(path) => fs::metadata(path).ok(),
        None => Some(stdout()?.metadata()?),
    };
    if let Some(metadata) = existing.as_ref().filter(|metadata| metadata.is_file()) {
        refuse_inputs(metadata, inputs)?;
    }
    let Some(path) = path else { return Ok((stdout()?, None)) };
    match existing {
        Some(metadata) if metadata.is_dir() => bail!("it is a folder"),
        // These name an open descriptor, which may lead to a file that others write to as well.
        Some(metadata)
            if !metadata.is_file()
                || ["/dev/fd", "/dev/stdout", "/dev/stderr", "/proc"]
                    .iter()
                    .any(|special| path.starts_with(special)) =>
        {
            Ok((File::options().append(true).open(path)?, None))
        }
        _ => Ok(create_beside(&follow_links(path)?, existing)?),
    }
}

fn refuse_inputs<'a>(output: &Metadata, inputs: impl Iterator<Item = &'a Path>) -> Result<()> {
    for input in inputs {
        let stdin = || File::from(io::stdin().as_fd().try_clone_to_owned()?).metadata();
        let metadata = if input == Path::new(STDIN) { stdin() } else { fs::metadata(input) };
        if metadata.is_ok_and(|input| (input.dev(), input.ino()) == (output.dev(), output.ino())) {
            bail!("it is the same file as the input {}; choose another output", input.display());
        }
    }
    Ok(())
}

/// The path at the end of any symbolic links, which need not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path = path.with_file_name("").join(target);
    }
    Err(io::Error::from_raw_os_error(libc::ELOOP))
}

/// Makes the temporary file in the folder of `path`, since a rename is atomic only within one disk.
fn create_beside(path: &Path, replaced: Option<Metadata>) -> io::Result<Opened> {
    if replaced.is_some() {
        // A rename would replace even a file that its owner has protected.
        File::options().append(true).open(path)?;
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Errors from tempfile name the temporary path, which means nothing to the user.
    fs::metadata(folder)?;
    let mut builder = tempfile::Builder::new();
    builder.prefix(".seqrake-").suffix(".tmp").permissions(Permissions::from_mode(0o666));
    let (file, temporary) = interrupt::guard(|| builder.tempfile_in(folder))?.into_parts();
    if let Some(metadata) = replaced {
        // Some file systems have no permissions to set.
        _ = file.set_permissions(metadata.permissions());
    }
    Ok((file, Some((temporary, path.into()))))
}
