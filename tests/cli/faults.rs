use std::{
    fs,
    io::{Read, Write},
    os::unix::{fs::PermissionsExt, process::ExitStatusExt},
    process::Stdio,
    time::Duration,
};

use crate::sandbox::{Sandbox, assert_failure, quiet_success, random_dna};

#[test]
fn bad_usage_ends_with_2_and_bad_input_with_1() {
    let sandbox = Sandbox::with_sequence("GATTACA")
        .with("bad.fa", ">a\nGATT>b\nACA\n")
        .with("protein.fa", ">p\nMKLEEF\n")
        .with("p.txt", "a GAT\nb GA!TT\n");
    sandbox.assert_fails("motif s.fa", 2, "--pattern");
    sandbox.assert_fails("motif -p GATT", 2, "FILE");
    sandbox.assert_fails("motif -p GAZT s.fa", 2, "pattern 'GAZT': 'Z'");
    sandbox.assert_fails("motif --pattern= s.fa", 2, "empty");
    sandbox.assert_fails("motif -p A -j 0 s.fa", 2, "--threads");
    sandbox.assert_fails("motif -p A -j 99999 s.fa", 2, "1024");
    sandbox.assert_fails("motif -p A --invert s.fa", 2, "--format records");
    sandbox.assert_fails("motif -f - -", 2, "only once");
    sandbox.assert_fails("motif -p MK --strand reverse protein.fa", 2, "no reverse strand");
    assert_failure(
        sandbox.command("motif -p A s.fa").env("SEQRAKE_SIMD", "mmx").output().unwrap(),
        2,
        "SEQRAKE_SIMD",
    );

    sandbox.assert_fails("motif -p A s.fa absent.fa", 1, "absent.fa: No such file");
    sandbox.assert_fails("motif -p A data", 1, "data: this is a folder");
    sandbox.assert_fails("motif -p A s.fa bad.fa", 1, "bad.fa, line 2");
    sandbox.assert_fails("motif -p A s.fa protein.fa", 1, "protein.fa: this is not DNA");
    sandbox.assert_fails("motif -f p.txt s.fa", 1, "p.txt, line 2: pattern 'b': '!'");
}

#[test]
fn a_failed_run_leaves_the_old_output_and_nothing_else() {
    let sandbox = Sandbox::with_sequence(&format!("{}?", random_dna(1, 600_000))).with("out.tsv", "old");
    sandbox.assert_fails("motif -p AC s.fa -o out.tsv", 1, "'?'");
    sandbox.assert_fails("motif -p AC s.fa -o new.tsv.gz", 1, "'?'");
    assert_eq!(
        (sandbox.read("out.tsv").as_str(), sandbox.names()),
        ("old", vec!["out.tsv".into(), "s.fa".into()])
    );
}

#[test]
fn a_signal_leaves_the_old_output() {
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGKILL] {
        let sandbox = Sandbox::new().with("out.tsv", "old");
        let mut command = sandbox.command("motif -p AC - -o out.tsv");
        // SAFETY: `signal` may be called between fork and exec. A test runner may be ignoring SIGINT.
        unsafe {
            std::os::unix::process::CommandExt::pre_exec(&mut command, || {
                Ok(_ = libc::signal(libc::SIGINT, libc::SIG_DFL))
            })
        };
        let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        input.write_all(format!(">s\n{}", random_dna(1, 900_000)).as_bytes()).unwrap();
        while sandbox.names().len() < 2 {
            std::thread::sleep(Duration::from_millis(5));
        }
        // SAFETY: the call takes no pointers, and the process is this test's own child.
        assert_eq!(unsafe { libc::kill(child.id() as i32, signal) }, 0);
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert_eq!(sandbox.read("out.tsv"), "old");
        assert_eq!(sandbox.names().len(), if signal == libc::SIGKILL { 2 } else { 1 });
    }
}

#[test]
fn output_onto_an_input_is_refused_by_any_link() {
    let sandbox = Sandbox::with_sequence("GATTACA").with("p.txt", "GAT\n");
    quiet_success(sandbox.shell("ln s.fa hard; ln -s s.fa soft"));
    for output in ["s.fa", "./s.fa", "hard", "soft", "p.txt"] {
        sandbox.assert_fails(&format!("motif -f p.txt s.fa -o {output}"), 1, "same file as the input");
    }
    for script in ["seqrake motif -p GAT - -o s.fa < s.fa", "seqrake motif -p GAT s.fa >> s.fa"] {
        assert_failure(sandbox.shell(script), 1, "same file as the input");
    }
    assert_eq!(sandbox.read("s.fa"), ">s\nGATTACA\n");
}

#[test]
fn output_goes_through_links_and_pipes_and_keeps_permissions() {
    let sandbox = Sandbox::with_sequence("GATTACA").with("real", "old");
    let search = "seqrake motif -p GATTACA --format bed s.fa -o";
    let script = format!(
        "chmod 640 real; ln -s real link; {search} link; test -L link; mkfifo pipe; {search} pipe & cat pipe; wait"
    );
    assert_eq!(quiet_success(sandbox.shell(&script)), "s\t0\t7\tGATTACA\t0\t+\n");
    assert_eq!(sandbox.read("real"), "s\t0\t7\tGATTACA\t0\t+\n");
    assert_eq!(fs::metadata(sandbox.path("real")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_write_error_is_a_failure() {
    let sandbox = Sandbox::with_sequence(&random_dna(1, 100_000));
    sandbox.assert_fails("motif -p AC s.fa -o absent/out.tsv", 1, "cannot write to absent/out.tsv");
    assert_failure(
        sandbox.shell("ulimit -f 10; seqrake motif -p AC s.fa -o out.tsv"),
        1,
        "cannot write to out.tsv",
    );
    assert_eq!(sandbox.names(), ["s.fa"]);
    #[cfg(target_os = "linux")]
    sandbox.assert_fails("motif -p GGGGGGGGGGGGGGGGG s.fa -o /dev/full", 1, "No space left");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let sandbox = Sandbox::with_sequence(&random_dna(1, 2_000_000));
    let mut child = sandbox
        .command("motif -p A s.fa -j 3")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    quiet_success(child.wait_with_output().unwrap());
}

#[test]
fn a_failure_does_not_wait_for_a_silent_pipe() {
    let sandbox = Sandbox::new();
    let mut child = sandbox
        .command("motif -p GATTACA --alphabet dna -j 3 -")
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(format!(">s\n{}?{}", random_dna(1, 260_000), random_dna(2, 3000)).as_bytes()).unwrap();
    assert_failure(child.wait_with_output().unwrap(), 1, "standard input, line 2");
}

#[test]
fn many_files_need_few_descriptors() {
    let sandbox = Sandbox::with_sequence("GATTACA").with("list", "s.fa\n".repeat(2000));
    let rows = quiet_success(
        sandbox.shell("ulimit -n 32; seqrake motif -p GATTACA -j 4 --no-header --files-from list"),
    );
    assert_eq!(rows.lines().count(), 2000);
}

#[test]
fn what_is_past_a_limit_is_refused() {
    let sandbox = Sandbox::with_sequence("GATTACA")
        .with("header.fa", format!(">{}", "x".repeat(17 << 20)))
        .with("many", "A\n".repeat(2_100_000));
    sandbox.assert_fails("motif -p A header.fa", 1, "line 1: the header is longer than the limit");
    sandbox.assert_fails("motif -f many s.fa", 1, "more patterns than the limit");
    sandbox.assert_fails("motif -p AN{1,4000000000} s.fa", 2, "longer than the limit");
}
