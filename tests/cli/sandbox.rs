//! A temporary folder in which to run the program.

use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Output, Stdio},
};

use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_seqrake");

pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn random_dna(seed: u64, len: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..len).map(|_| ['A', 'C', 'G', 'T'][rng.usize(..4)]).collect()
}

/// It holds a link to the project's `data` folder.
pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::os::unix::fs::symlink(project().join("data"), folder.path().join("data")).unwrap();
        Self(folder)
    }

    /// With `sequence` as the record `s` of `s.fa`.
    pub fn with_sequence(sequence: &str) -> Self {
        Self::new().with("s.fa", format!(">s\n{sequence}\n"))
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The names in the folder, `data` aside.
    pub fn names(&self) -> Vec<String> {
        let names = fs::read_dir(self.0.path())
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let mut names: Vec<String> = names.filter(|name| name != "data").collect();
        names.sort();
        names
    }

    /// The program with these arguments, which are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command.args(arguments.split_whitespace()).current_dir(self.0.path()).stdin(Stdio::null());
        command
    }

    /// Runs a shell script, in which `seqrake` is the program.
    pub fn shell(&self, script: &str) -> Output {
        let mut path = Path::new(PROGRAM).parent().unwrap().as_os_str().to_owned();
        path.push(format!(":{}", std::env::var("PATH").unwrap()));
        Command::new("sh")
            .args(["-ec", script])
            .env("PATH", path)
            .current_dir(self.0.path())
            .output()
            .unwrap()
    }

    /// What a run prints, which must succeed without a message.
    pub fn run(&self, arguments: &str) -> String {
        quiet_success(self.command(arguments).output().unwrap())
    }

    /// The rows of a table, as these columns with spaces between.
    pub fn rows(&self, arguments: &str, columns: &str) -> Vec<String> {
        let table = self.run(arguments);
        let mut lines = table.lines().map(|line| line.split('\t').collect::<Vec<_>>());
        let header = lines.next().unwrap();
        let pick = |row: Vec<&str>| {
            assert_eq!(row.len(), header.len());
            let cell = |name: &str| row[header.iter().position(|&column| column == name).unwrap()];
            columns.split(' ').map(cell).collect::<Vec<_>>().join(" ")
        };
        lines.map(pick).collect()
    }

    /// Asserts that a run ends with `status`, and with a message that has `cause` in it.
    #[track_caller]
    pub fn assert_fails(&self, arguments: &str, status: i32, cause: &str) {
        assert_failure(self.command(arguments).output().unwrap(), status, cause);
    }
}

#[track_caller]
pub fn quiet_success(output: Output) -> String {
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{}: {}",
        output.status,
        output.stderr.escape_ascii()
    );
    String::from_utf8_lossy(&output.stdout).into_owned()
}

#[track_caller]
pub fn assert_failure(output: Output, status: i32, cause: &str) {
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(status) && message.contains(cause), "{}: {message}", output.status);
}
