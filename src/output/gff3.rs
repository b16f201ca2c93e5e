//! GFF3 features, escaped as version 1.26 of the Sequence Ontology's specification asks.

use super::fields::{With, or_dot, put, tab_line};
use crate::{Strand, input::Locus};

pub(super) const HEADER: &str = "##gff-version 3\n";

pub(super) struct Feature<'a> {
    pub record: &'a [u8],
    /// A Sequence Ontology term.
    pub kind: &'a str,
    pub locus: Locus,
    pub errors: usize,
    /// `None` for a protein.
    pub strand: Option<Strand>,
    pub attributes: &'a [(&'a str, &'a [u8])],
}

impl Feature<'_> {
    pub fn write(&self, out: &mut Vec<u8>) {
        let is_id_byte = |byte: u8| byte.is_ascii_alphanumeric() || b".:^*$@!+_?-|".contains(&byte);
        let is_value_byte = |byte: u8| matches!(byte, b' '..=b'~') && !b"%;=&,".contains(&byte);
        let record = With(|out: &mut Vec<u8>| escape(or_dot(self.record), is_id_byte, out));
        let attributes = With(|out: &mut Vec<u8>| {
            for (index, &(tag, value)) in self.attributes.iter().enumerate() {
                put!(out, if index > 0 { ";" } else { "" }, tag, "=");
                escape(value, is_value_byte, out);
            }
        });
        let strand = [self.strand.map_or(b'.', Strand::symbol)];
        tab_line!(
            out,
            record,
            "seqrake",
            self.kind,
            self.locus.start + 1,
            self.locus.end,
            self.errors,
            &strand[..],
            ".",
            attributes
        );
    }
}

fn escape(text: &[u8], is_plain: impl Fn(u8) -> bool, out: &mut Vec<u8>) {
    for &byte in text {
        if is_plain(byte) { out.push(byte) } else { put!(out, format!("%{byte:02X}").as_str()) }
    }
}
