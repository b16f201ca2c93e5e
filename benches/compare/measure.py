"""Running and timing whole processes."""

import os
import shlex
import statistics
import subprocess
import sys
import time
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

RUNS = 5
# A peer is run no more once its runs have taken this long.
PATIENCE_SECONDS = 60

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


def output_digest(command: str) -> tuple[int, int]:
    """The lines and the checksum of an output that may be too large to hold."""
    lines, checksum = 0, 0
    with subprocess.Popen(shlex.split(command), stdout=subprocess.PIPE) as process:
        while process.stdout and (piece := process.stdout.read(1 << 20)):
            lines, checksum = lines + piece.count(b"\n"), zlib.crc32(piece, checksum)
    expect(process.returncode == 0, f"{command} failed")
    return lines, checksum


def seconds(command: str, environment: dict[str, str] | None = None) -> float:
    arguments = shlex.split(command)
    start = time.perf_counter()
    done = subprocess.run(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=environment, check=False)
    elapsed = time.perf_counter() - start
    expect(done.returncode == 0 or arguments[0] == "rg", f"{command} failed")
    return elapsed


def peak_megabytes(command: str) -> float:
    # GNU time starts the command, since a child of Python inherits Python's own peak.
    arguments = ["/usr/bin/time", "--format=\n%M", *shlex.split(command)]
    done = subprocess.run(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=False)
    return int(done.stderr.split()[-1]) / 1024


def medians(commands: list[str]) -> list[float]:
    """The commands take turns, so that a drifting machine treats all alike."""
    rounds = [[seconds(command) for command in commands] for _ in range(RUNS)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def row_medians(row: Row) -> tuple[float, float, float]:
    """Ours, ours capped to AVX2, and the peer's. They take turns too."""
    ours: list[float] = []
    capped: list[float] = []
    theirs: list[float] = []
    for _ in range(RUNS):
        ours.append(seconds(row.our_command()))
        capped.append(seconds(row.our_command(), {**os.environ, "SEQRAKE_SIMD": "avx2"}))
        if sum(theirs) < PATIENCE_SECONDS:
            theirs.append(float(output(row.peer).split()[-1]) if row.peer_times_itself else seconds(row.peer))
    return statistics.median(ours), statistics.median(capped), statistics.median(theirs)
