//! From the blocks of one input to its windows.

use fearless_simd::Level;

use super::{Layout, Window};
use crate::{
    alphabet::DETECTION_SAMPLE,
    input::{Fault, Problem, batch::Batch, parser::Parser},
};

/// Turns the blocks of one input, in order, into windows.
pub(crate) struct Cutter {
    layout: Layout,
    parser: Parser,
    /// The unfinished record, as far as later windows need it.
    carried: Batch,
    carried_record: u64,
    carried_offset: u64,
    origin: Vec<u8>,
    /// The first letters of the file, until its alphabet has been checked.
    sample: Vec<u8>,
}

impl Cutter {
    pub fn new(layout: Layout, level: Level) -> Self {
        Self {
            layout,
            parser: Parser::new(level, layout.whole_records),
            carried: Batch::default(),
            carried_record: 0,
            carried_offset: 0,
            origin: Vec::new(),
            sample: Vec::new(),
        }
    }

    /// Parses the next block into `window`, which may come out empty.
    pub fn cut(&mut self, bytes: &[u8], is_last: bool, window: &mut Window) -> Result<(), Fault> {
        self.resume(&mut window.batch, bytes.len());
        let resumed = window.batch.letters.len();
        self.parser.push(bytes, is_last, &mut window.batch)?;
        self.check_alphabet(&window.batch.letters[resumed..], is_last)?;

        window.is_fastq = self.parser.is_fastq();
        (window.first_record, window.first_offset) = (self.carried_record, self.carried_offset);
        window.origin.clone_from(&self.origin);
        (window.last_is_cut, window.located, window.letters_after) = (false, None, 0);
        window.starts.start = if self.carried_offset > 0 { self.layout.before } else { 0 };
        if !is_last && window.batch.len() > 0 {
            self.carry_last(window);
        }
        window.starts.end =
            window.batch.letters.len() - if window.last_is_cut { self.layout.after } else { 0 };
        Ok(())
    }

    fn resume(&mut self, batch: &mut Batch, block_bytes: usize) {
        // Copying keeps each thread's buffers in its own cache; swapping keeps a long record linear.
        if self.carried.letters.len() + self.carried.last_header().len() > block_bytes {
            std::mem::swap(batch, &mut self.carried);
        } else {
            batch.clear();
            if self.carried.len() > 0 {
                batch.begin_record(self.carried.last_header());
                batch.letters.extend_from_slice(&self.carried.letters);
                batch.qualities.extend_from_slice(&self.carried.qualities);
            }
        }
        self.carried.clear();
    }

    fn carry_last(&mut self, window: &mut Window) {
        let last = window.batch.len() - 1;
        self.carried_record += last as u64;
        if last > 0 {
            self.carried_offset = 0;
        }
        let letters = window.batch.sequence(last);
        let overlap = self.layout.before + self.layout.after;
        // Waiting for several overlaps' worth of letters bounds the share that is searched twice.
        if !self.layout.may_cut() || letters.len() <= 4 * overlap + window.batch.last_header().len() {
            window.batch.move_last(&mut self.carried);
            return;
        }
        if self.layout.circular && self.carried_offset == 0 {
            self.origin = letters[..self.layout.after].to_vec();
        }
        let done = letters.len() - overlap;
        self.carried.begin_record(window.batch.last_header());
        self.carried.letters.extend_from_slice(&letters[done..]);
        self.carried_offset += done as u64;
        window.last_is_cut = true;
    }

    fn check_alphabet(&mut self, letters: &[u8], is_last: bool) -> Result<(), Problem> {
        let Some(alphabet) = self.layout.expected_alphabet else { return Ok(()) };
        let missing = DETECTION_SAMPLE - self.sample.len();
        self.sample.extend(letters.iter().filter(|byte| byte.is_ascii_alphabetic()).take(missing));
        if is_last || self.sample.len() == DETECTION_SAMPLE {
            self.layout.expected_alphabet = None;
            if alphabet.is_contradicted_by(&self.sample) {
                return Err(Problem::OtherAlphabet(alphabet));
            }
        }
        Ok(())
    }
}
