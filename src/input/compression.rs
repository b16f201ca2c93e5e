//! Compressed streams, told by their first bytes and decoded one member at a time.
//!
//! Looking afresh at each member is what lets concatenated files be read to the end, even when
//! their compressions differ.

use std::io::{self, Read};

use super::{
    Problem,
    lookahead::{self, Lookahead},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Compression {
    Gzip,
    Zstd,
    Xz,
    Bzip2,
}

impl Compression {
    pub const MAGIC_BYTES: usize = 6;

    pub fn detect(head: &[u8]) -> Option<Self> {
        match head {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            // The second form is a skippable frame, with which pzstd begins.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Some(Self::Bzip2),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Xz => "xz",
            Self::Bzip2 => "bzip2",
        }
    }
}

/// A decoder that stops at the end of its member and gives the input back.
trait Decoder: Read + Send {
    fn into_input(self: Box<Self>) -> Lookahead;
}

impl Decoder for flate2::bufread::GzDecoder<Lookahead> {
    fn into_input(self: Box<Self>) -> Lookahead {
        self.into_inner()
    }
}

impl Decoder for zstd::Decoder<'static, Lookahead> {
    fn into_input(self: Box<Self>) -> Lookahead {
        self.finish()
    }
}

impl Decoder for liblzma::bufread::XzDecoder<Lookahead> {
    fn into_input(self: Box<Self>) -> Lookahead {
        self.into_inner()
    }
}

impl Decoder for bzip2::bufread::BzDecoder<Lookahead> {
    fn into_input(self: Box<Self>) -> Lookahead {
        self.into_inner()
    }
}

pub(super) struct Member {
    pub compression: Compression,
    decoder: Box<dyn Decoder>,
}

impl Member {
    pub fn open(compression: Compression, input: Lookahead) -> io::Result<Self> {
        let decoder: Box<dyn Decoder> = match compression {
            Compression::Gzip => Box::new(flate2::bufread::GzDecoder::new(input)),
            Compression::Xz => Box::new(liblzma::bufread::XzDecoder::new(input)),
            Compression::Bzip2 => Box::new(bzip2::bufread::BzDecoder::new(input)),
            Compression::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(input)?.single_frame();
                // Genome collections are often packed with `zstd --long=31`.
                decoder.window_log_max(if usize::BITS < 64 { 30 } else { 31 })?;
                Box::new(decoder)
            }
        };
        Ok(Self { compression, decoder })
    }

    /// Decodes into `buffer`. A count below its length means that the member has ended.
    pub fn fill(&mut self, buffer: &mut [u8]) -> Result<usize, Problem> {
        lookahead::fill(&mut self.decoder, buffer).map_err(|error| match error.kind() {
            _ if error.raw_os_error().is_some() => Problem::Io(error),
            io::ErrorKind::UnexpectedEof => Problem::Truncated(self.compression.name()),
            _ => Problem::Damaged(self.compression.name(), error),
        })
    }

    pub fn into_input(self) -> Lookahead {
        self.decoder.into_input()
    }
}
