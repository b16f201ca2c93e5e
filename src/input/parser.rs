//! From decompressed bytes to records: the text encoding, then FASTA or FASTQ.

use fearless_simd::Level;

use super::{Fault, batch::Batch, fasta::Fasta, fastq::Fastq, foreign};

enum Encoding {
    /// Too few bytes have come to tell.
    Unknown(Vec<u8>),
    Bytes,
    Utf16(encoding_rs::Decoder, String),
}

enum Format {
    /// Also covers the blank lines and comments before any record.
    Fasta(Fasta),
    Fastq(Fastq),
}

pub(super) struct Parser {
    level: Level,
    keep_qualities: bool,
    encoding: Encoding,
    format: Format,
}

impl Parser {
    pub fn new(level: Level, keep_qualities: bool) -> Self {
        let format = Format::Fasta(Fasta::new(level));
        Self { level, keep_qualities, encoding: Encoding::Unknown(Vec::new()), format }
    }

    pub fn is_fastq(&self) -> bool {
        matches!(self.format, Format::Fastq(_))
    }

    /// Appends what `bytes` hold to `batch`, whose last record must be the one parsed last.
    pub fn push(&mut self, bytes: &[u8], is_last: bool, batch: &mut Batch) -> Result<(), Fault> {
        match std::mem::replace(&mut self.encoding, Encoding::Bytes) {
            Encoding::Unknown(head) if head.is_empty() && bytes.len() >= foreign::HEAD_BYTES => {
                self.encoding = detect_encoding(bytes)?;
                return self.push(bytes, is_last, batch);
            }
            Encoding::Unknown(mut head) => {
                head.extend_from_slice(bytes);
                if head.len() >= foreign::HEAD_BYTES || is_last {
                    self.encoding = detect_encoding(&head)?;
                    return self.push(&head, is_last, batch);
                }
                self.encoding = Encoding::Unknown(head);
            }
            Encoding::Bytes => self.parse(bytes, batch)?,
            Encoding::Utf16(mut decoder, mut text) => {
                text.clear();
                text.reserve(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or_default());
                // With room for the worst case, the decoder takes every byte.
                let _ = decoder.decode_to_string(bytes, &mut text, is_last);
                self.parse(text.as_bytes(), batch)?;
                self.encoding = Encoding::Utf16(decoder, text);
            }
        }
        match &mut self.format {
            _ if !is_last => Ok(()),
            Format::Fasta(fasta) => fasta.finish(batch),
            Format::Fastq(fastq) => fastq.finish(batch),
        }
    }

    fn parse(&mut self, text: &[u8], batch: &mut Batch) -> Result<(), Fault> {
        match &mut self.format {
            Format::Fastq(fastq) => fastq.push(text, batch),
            Format::Fasta(fasta) => {
                let Some(rest) = fasta.push(text, batch)? else { return Ok(()) };
                self.format = Format::Fastq(Fastq::new(self.level, fasta.line, self.keep_qualities));
                self.parse(rest, batch)
            }
        }
    }
}

fn detect_encoding(head: &[u8]) -> Result<Encoding, Fault> {
    foreign::refuse_binary(head)?;
    foreign::refuse_other_text(head)?;
    Ok(match foreign::utf16(head) {
        Some(encoding) => Encoding::Utf16(encoding.new_decoder_with_bom_removal(), String::new()),
        None => Encoding::Bytes,
    })
}
