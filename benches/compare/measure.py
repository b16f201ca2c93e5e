"""Running and timing whole processes."""

import shlex
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

RUNS = 5
# A peer is run no more once its runs have taken this long.
PATIENCE_SECONDS = 15

LIBRARY = shlex.join([sys.executable, "-B", str(Path(__file__).resolve().with_name("libraries.py"))])

Table = list[list[str]]


@dataclass(frozen=True)
class Row:
    """One comparison. `check` fails unless the two give the same answer."""

    name: str
    work: str
    ours: str
    peer_name: str
    peer: str
    threads: int
    check: Callable[["Row"], None]
    # The peer is a library, and prints the seconds of its call as its last word.
    peer_times_itself: bool = False

    def our_command(self) -> str:
        return f"seqrake {self.ours} -j {self.threads}"


def output(command: str) -> str:
    done = subprocess.run(shlex.split(command), capture_output=True, text=True, check=False)
    # ripgrep exits with 1 when it finds nothing.
    if done.returncode != 0 and done.stderr:
        raise RuntimeError(f"{command} failed: {done.stderr}")
    return done.stdout


def table(command: str) -> Table:
    """The rows of a command's TSV, without its header."""
    return [line.split("\t") for line in output(command).splitlines()[1:]]


def expect(condition: bool, problem: str) -> None:
    if not condition:
        raise SystemExit(f"the answers differ: {problem}")


def seconds(command: str) -> float:
    arguments = shlex.split(command)
    start = time.perf_counter()
    subprocess.run(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False)
    return time.perf_counter() - start


def peak_megabytes(command: str) -> float:
    # GNU time starts the command, since a child of Python inherits Python's own peak.
    arguments = ["/usr/bin/time", "--format=\n%M", *shlex.split(command)]
    done = subprocess.run(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=False)
    return int(done.stderr.split()[-1]) / 1024


def median_seconds(row: Row) -> tuple[float, float]:
    """Ours and the peer's. They take turns, so that a drifting machine treats both alike."""
    ours: list[float] = []
    theirs: list[float] = []
    for _ in range(RUNS):
        ours.append(seconds(row.our_command()))
        if sum(theirs) < PATIENCE_SECONDS:
            theirs.append(float(output(row.peer).split()[-1]) if row.peer_times_itself else seconds(row.peer))
    return statistics.median(ours), statistics.median(theirs)
