#!/usr/bin/env python3
"""Merges the tables of all batches, with each sample's name in place of its file. Both workflows use it.

usage: gather.py FOLDER BATCHES OUT STEP...

FOLDER holds BATCH.samples, with a sample's name and its file on each line, and for each step BATCH.STEP.tsv
and, except for diff, BATCH.STEP.counts.tsv. The batches are numbered from 0.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

Row = list[bytes]
Counts = dict[bytes, dict[bytes, int]]

MULTIQC_HEADER = b"# id: seqrake\n# section_name: seqrake\n# description: Rows for each step.\n# plot_type: table\n"


def rows(path: Path) -> Iterator[Row]:
    """As bytes, since record names need not be UTF-8."""
    with path.open("rb") as lines:
        yield from (line.rstrip(b"\n").split(b"\t") for line in lines)


def line(cells: Row) -> bytes:
    return b"\t".join(cells) + b"\n"


def by_sample(batches: list[Path], suffix: str) -> Iterator[Row]:
    """The header, and then the rows of every batch."""
    for number, batch in enumerate(batches):
        samples = {file: sample for sample, file in rows(batch)}
        table = rows(batch.with_suffix(suffix))
        header = next(table)
        column = header.index(b"file")
        if number == 0:
            yield [b"sample", *header[:column], *header[column + 1 :]]
        yield from ([samples[row[column]], *row[:column], *row[column + 1 :]] for row in table)


def matrix(samples: list[bytes], columns: Counts) -> bytes:
    body = (line([sample, *(b"%d" % column.get(sample, 0) for column in columns.values())]) for sample in samples)
    return line([b"sample", *columns]) + b"".join(body)


def main() -> None:
    folder, batch_count, out, *steps = sys.argv[1:]
    batches = [Path(folder, f"{number}.samples") for number in range(int(batch_count))]
    samples = [sample for batch in batches for sample, _ in rows(batch)]
    totals: Counts = {}
    counts: Counts = {}
    for step in steps:
        total = totals.setdefault(step.encode(), {})
        with Path(out, f"{step}.tsv").open("wb") as merged:
            table = by_sample(batches, f".{step}.tsv")
            merged.write(line(next(table)))
            for row in table:
                merged.write(line(row))
                total[row[0]] = total.get(row[0], 0) + 1
        if step != "diff":
            for sample, pattern, hits, _ in list(by_sample(batches, f".{step}.counts.tsv"))[1:]:
                column = counts.setdefault(step.encode() + b":" + pattern, {})
                column[sample] = column.get(sample, 0) + int(hits)
    Path(out, "counts.tsv").write_bytes(matrix(samples, counts))
    Path(out, "seqrake_mqc.tsv").write_bytes(MULTIQC_HEADER + matrix(samples, totals))


if __name__ == "__main__":
    main()
