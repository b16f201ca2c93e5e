//! The `seqrake` command.

fn main() -> std::process::ExitCode {
    seqrake::main()
}
