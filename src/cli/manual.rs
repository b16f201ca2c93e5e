//! `seqrake completions` and `seqrake man`.

use anyhow::Result;
use clap::{Args, CommandFactory};
use clap_mangen::Man;

use super::{Cli, common::Common};

/// Print a completion script for a shell
#[derive(Args)]
#[command(
    after_help = "Example:\n  seqrake completions bash > ~/.local/share/bash-completion/completions/seqrake"
)]
pub(super) struct Completions {
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self, common: &Common) -> Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "seqrake", &mut script);
        print(&script, common)
    }
}

/// Prints one page for the program and all its commands.
pub(super) fn print_page(common: &Common) -> Result<()> {
    let (cli, mut page) = (Cli::command(), Vec::new());
    let program = Man::new(cli.clone());
    program.render_title(&mut page)?;
    program.render_name_section(&mut page)?;
    program.render_synopsis_section(&mut page)?;
    program.render_options_section(&mut page)?;
    for command in cli.get_subcommands() {
        let (part, mut text) =
            (Man::new(command.clone().bin_name(format!("seqrake {}", command.get_name()))), Vec::new());
        part.render_description_section(&mut text)?;
        part.render_synopsis_section(&mut text)?;
        part.render_options_section(&mut text)?;
        part.render_extra_section(&mut text)?;
        let title = format!(".SH \"SEQRAKE {}\"", command.get_name().to_uppercase());
        let text = String::from_utf8(text)?.replace(".SH EXTRA", ".SS USE\n.nf").replace(".SH ", ".SS ");
        page.extend_from_slice((text.replacen(".SS DESCRIPTION", &title, 1) + ".fi\n").as_bytes());
    }
    print(&page, common)
}

fn print(text: &[u8], common: &Common) -> Result<()> {
    let mut destination = common.open_output("", std::iter::empty())?;
    destination.write(text)?;
    destination.finish()
}
