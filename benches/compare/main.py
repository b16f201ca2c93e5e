"""Prints the comparison with the peers as Markdown. `run`, beside this file, starts it."""

import os
import sys

import alignments
import datasets
import genomes
import searches
from measure import median_seconds, peak_megabytes


def main() -> None:
    folder, *wanted = sys.argv[1:]
    rows = [*searches.ROWS, *alignments.ROWS, *genomes.ROWS]
    if unknown := set(wanted) - {row.name for row in rows}:
        raise SystemExit(f"no such rows: {', '.join(sorted(unknown))}")
    os.chdir(folder)
    datasets.prepare()

    print("| | work | threads | seqrake | peer | its time | ratio | our memory | its memory |")
    print("|---|---|--:|--:|---|--:|--:|--:|--:|")
    for row in rows:
        if wanted and row.name not in wanted:
            continue
        row.check(row)
        ours, theirs = median_seconds(row)
        our_memory, their_memory = peak_megabytes(row.our_command()), peak_megabytes(row.peer)
        print(
            f"| {row.name} | {row.work} | {row.threads} | {ours:.3f} s | {row.peer_name} | {theirs:.3f} s "
            f"| **{theirs / ours:.1f}×** | {our_memory:.0f} MB | {their_memory:.0f} MB |",
            flush=True,
        )


if __name__ == "__main__":
    main()
