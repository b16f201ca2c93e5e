"""Both workflows, run for real. seqrake must be on the path."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest

WORKFLOWS = Path(__file__).resolve().parent.parent
DATA = WORKFLOWS.parent / "data"
SNAKEFILE = WORKFLOWS / "snakemake" / "Snakefile"
ODD = 'it\'s "a" $(touch pwned) $HOME *é'


def run(folder, *command, succeeds=True):
    done = subprocess.run(list(map(str, command)), cwd=folder, capture_output=True, text=True)
    assert (done.returncode == 0) == succeeds, done.stdout + done.stderr
    return done.stdout + done.stderr


def snakemake(folder, config, **options):
    (folder / "config.json").write_text(json.dumps(config))
    return run(folder, "snakemake", "--snakefile", SNAKEFILE, "--cores", 2, "--configfile", "config.json", **options)


def nextflow(folder, script, *arguments):
    return run(folder, WORKFLOWS / "tests" / "nextflow", "run", script, *arguments)


def tables(folder):
    return {path.name: path.read_text() for path in folder.glob("*.tsv")}


def test_the_examples_run_as_they_are_and_agree(tmp_path):
    folder = shutil.copytree(SNAKEFILE.parent, tmp_path / "w" / "snakemake", ignore=shutil.ignore_patterns("results"))
    (tmp_path / "data").symlink_to(DATA)
    run(folder, "snakemake", "--lint")
    run(folder, "snakemake", "--cores", 2)
    ours = tables(folder / "results")
    assert sorted(ours) == ["counts.tsv", "diff.tsv", "motif.tsv", "pcr.tsv", "primer.tsv", "seqrake_mqc.tsv"]
    header, *rows = (line.split("\t") for line in ours["counts.tsv"].splitlines())
    counts = {row[0]: dict(zip(header, row, strict=True)) for row in rows}
    assert (counts["lambda"]["motif:EcoRI"], counts["lambda"]["pcr:HV1"], counts["human"]["pcr:HV1"]) == ("5", "0", "1")

    nextflow(tmp_path, WORKFLOWS / "nextflow" / "main.nf", "-profile", "test", "--batch_size", 2)
    assert tables(tmp_path / "results") == ours


def test_odd_names_stay_text(tmp_path):
    shutil.copy(DATA / "mt-human.fa", tmp_path / f"{ODD}.fa")
    (tmp_path / f"{ODD}.txt").write_text("GAATTC\n")
    (tmp_path / "samples.tsv").write_text(f"\ufeffsample\tfile\r\n{ODD}\t{ODD}.fa\r\n007\t{DATA}/mt-orangutan.fa\r\n")
    steps = {"motif": {"patterns": f"{ODD}.txt"}, "diff": {"reference": f"{ODD}.fa"}}
    snakemake(tmp_path, {"samples": "samples.tsv", "results": "by snakemake", "batch_size": 1, **steps})
    ours = tables(tmp_path / "by snakemake")
    assert ours["counts.tsv"].splitlines()[1] == f"{ODD}\t3" and "\n007\tMT_human" in ours["diff.tsv"]

    params = {"samples": "samples.tsv", "batch_size": 1, "motif": f"{ODD}.txt", "diff": f"{ODD}.fa"}
    (tmp_path / "params.json").write_text(json.dumps(params))
    nextflow(tmp_path, WORKFLOWS / "nextflow" / "main.nf", "-params-file", "params.json")
    assert tables(tmp_path / "results") == ours
    assert not list(tmp_path.rglob("pwned"))


@pytest.mark.parametrize(
    ("sheet", "step", "cause"),
    [
        ("sample\tfile\na\tx.fa\n", "motiv", "motiv"),
        ("sample\tpath\na\tx.fa\n", "motif", "'file' is a required"),
        ("sample,file\na,x.fa\n", "motif", "with a tab"),
        ("sample\tfile\na\tx.fa\na\ty.fa\n", "motif", "twice"),
    ],
)
def test_a_bad_config_or_sheet_is_refused(tmp_path, sheet, step, cause):
    (tmp_path / "samples.tsv").write_text(sheet)
    assert cause in snakemake(tmp_path, {"samples": "samples.tsv", step: {"patterns": "p"}}, succeeds=False)


def test_warnings_do_not_stay_in_the_logs(tmp_path):
    letters = "".join((DATA / "mt-human.fa").read_text().splitlines()[1:])
    (tmp_path / "turned.fa").write_text(f">turned\n{letters[8000:]}{letters[:8000]}\n")
    (tmp_path / "samples.tsv").write_text("sample\tfile\na\tturned.fa\n")
    printed = snakemake(tmp_path, {"samples": "samples.tsv", "diff": {"reference": f"{DATA}/mt-human.fa"}})
    assert "turned.fa: record 'turned' seems" in printed


def test_another_workflow_can_import_the_rules(tmp_path):
    config = {"samples": f"{SNAKEFILE.parent}/samples.tsv", "motif": {"patterns": f"{DATA}/restriction-sites.tsv"}}
    module = f"module seqrake:\n    snakefile: {str(SNAKEFILE)!r}\n    config: {config!r}\n"
    (tmp_path / "Snakefile").write_text(module + "use rule * from seqrake as seqrake_*\n")
    run(tmp_path, "snakemake", "--cores", 2, "results/counts.tsv")
    assert "motif:EcoRI" in (tmp_path / "results" / "counts.tsv").read_text()


@pytest.mark.parametrize("flags", [[], ["-stub"]])
def test_the_modules_outside_the_pipeline_run(tmp_path, flags):
    calls = {"align": "query, other", "mums": "query, other", "repeats": "query", "index": "query"}
    lines = [f"include {{ SEQRAKE_{name.upper()} }} from '{WORKFLOWS}/nextflow/modules/{name}'" for name in calls]
    lines += ["workflow {", f"def query = channel.of([[id: 'a b'], file('{DATA}/mt-human.fa')])"]
    lines += [f"def other = channel.value(file('{DATA}/mt-orangutan.fa'))"]
    lines += [f"SEQRAKE_{name.upper()}({arguments})" for name, arguments in calls.items()]
    (tmp_path / "main.nf").write_text("\n".join([*lines, "}"]))
    nextflow(tmp_path, "main.nf", *flags)
    results = [path.read_bytes() for path in tmp_path.glob("work/*/*/a_b.*")]
    assert len(results) == 4 and any(b"\t18184\t" in result for result in results) != bool(flags)
