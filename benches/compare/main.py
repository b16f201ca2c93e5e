"""Prints the comparison with the peers as Markdown. `run`, beside this file, starts it."""

import os
import sys

import alignments
import conditions
import datasets
import genomes
import searches
from measure import Row, peak_megabytes, row_medians


def compare(rows: list[Row]) -> None:
    print("| | work | threads | seqrake | peer | its time | ratio | with AVX2 | our memory | its memory |")
    print("|---|---|--:|--:|---|--:|--:|--:|--:|--:|")
    for row in rows:
        row.check(row)
        ours, capped, theirs = row_medians(row)
        our_memory, their_memory = peak_megabytes(row.our_command()), peak_megabytes(row.peer)
        print(
            f"| {row.name} | {row.work} | {row.threads} | {ours:.3f} s | {row.peer_name} | {theirs:.3f} s "
            f"| **{theirs / ours:.1f}×** | {theirs / capped:.1f}× | {our_memory:.0f} MB | {their_memory:.0f} MB |",
            flush=True,
        )


def main() -> None:
    folder, *named = sys.argv[1:]
    rows = [*searches.ROWS, *alignments.ROWS, *genomes.ROWS]
    known = {row.name for row in rows} | conditions.TABLES.keys()
    wanted = set(named) or known
    if unknown := wanted - known:
        raise SystemExit(f"no such rows or tables: {', '.join(sorted(unknown))}")
    os.chdir(folder)
    datasets.prepare()

    if chosen := [row for row in rows if row.name in wanted]:
        compare(chosen)
    for name, print_table in conditions.TABLES.items():
        if name in wanted:
            print_table()


if __name__ == "__main__":
    main()
