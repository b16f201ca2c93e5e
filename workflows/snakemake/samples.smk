import csv
import os
import shlex

from snakemake.utils import validate


def read_batches(sheet: str, size: int) -> list[list[tuple[str, str]]]:
    """Each sample's name and file, in batches."""
    if not os.path.isfile(sheet):
        raise WorkflowError(f"there is no sample sheet {sheet}; paths in the config count from {os.getcwd()}")
    with open(sheet, encoding="utf-8-sig", newline="") as lines:
        rows = list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))
    rows = [{column: cell for column, cell in row.items() if column} for row in rows if any(row.values())]
    if rows and len(rows[0]) < 2:
        raise WorkflowError(f"{sheet} must have the columns sample and file, with a tab between them")
    for row in rows:
        validate(row, "schemas/sample.yaml")
    folder = os.path.dirname(sheet) or "."
    samples = [(row["sample"], os.path.join(folder, row["file"])) for row in rows]
    if not samples or any(len(set(column)) < len(samples) for column in zip(*samples)):
        raise WorkflowError(f"{sheet} must name at least one sample, and no sample or file twice")
    return [samples[start : start + size] for start in range(0, len(samples), size)]


validate(config, "schemas/config.yaml")
BATCHES = read_batches(config["samples"], config["batch_size"])
STEPS = [step for step in ["motif", "primer", "pcr", "diff"] if config.get(step)]
RESULTS = config["results"]


def in_results(*parts: str) -> str:
    return os.path.join(RESULTS, *parts)


def batch_files(wildcards: object) -> list[str]:
    return [file for _, file in BATCHES[int(wildcards.batch)]]


def batch_listing(wildcards: object) -> str:
    return "".join(f"{sample}\t{file}\n" for sample, file in BATCHES[int(wildcards.batch)])


def quoted_args(step: str) -> str:
    return shlex.join(map(str, config[step].get("args", [])))


def logged_warnings() -> list[str]:
    """What seqrake warned of, which would otherwise stay in the jobs' logs."""
    logs = (Path(in_results("logs", f"{batch}.{step}.log")) for batch in range(len(BATCHES)) for step in STEPS)
    lines = (line for log in logs if log.exists() for line in log.read_text(errors="replace").splitlines())
    return list(dict.fromkeys(line for line in lines if line.startswith("seqrake: warning")))
