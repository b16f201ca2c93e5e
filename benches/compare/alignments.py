"""The rows for `align`."""

import re
from pathlib import Path

from measure import LIBRARY, Row, expect, output, table


def our_scores(row: Row) -> list[int]:
    return [int(alignment[9]) for alignment in table(row.our_command())]


def same_as_edlib(row: Row) -> None:
    distances = re.findall(r"score = (\d+)", output(row.peer))
    expect(our_scores(row) == [-int(distance) for distance in distances], f"edlib finds {distances}")


def same_as_library(row: Row) -> None:
    expect(our_scores(row) == [int(score) for score in output(row.peer).split()[:-1]], "the scores are not the peer's")


def same_as_parasail(row: Row) -> None:
    output(row.peer)
    results = (line.split(",") for line in Path("parasail.csv").read_text().splitlines())
    theirs = sorted((int(result[0]), int(result[1]), int(result[4])) for result in results)
    ours = [int(scored[3]) for scored in table(row.our_command())]
    expect(ours == [score for _, _, score in theirs if score > 0], "the scores are not parasail's")


def by_edlib(name: str, work: str, pair: str) -> Row:
    return Row(name, work, f"align --edit {pair}", "edlib", f"edlib-aligner -p -f CIG_EXT {pair}", 1, same_as_edlib)


def by_library(name: str, work: str, flags: str, pair: str, peer_name: str, peer: str) -> Row:
    command = f"{LIBRARY} {peer} {pair}"
    return Row(name, work, f"align {flags} {pair}", peer_name, command, 1, same_as_library, peer_times_itself=True)


MEGABASE = "1m-query.fa 1m-target.fa"
DIVERGENT = "100k-query.fa 100k-target.fa"
MITOCHONDRIA = "mt-human.fa mt-orangutan.fa"
SHORT = "short-query.fa short-target.fa"
# It takes a closed standard input as the sign that its queries are in a file.
PARASAIL = (
    "sh -c 'exec parasail_aligner -a sw_striped_profile_sat -x -t 1 -o 12 -e 1 "
    "-q queries.fa -f proteins.fa -g parasail.csv <&-'"
)

# fmt: off
ROWS = [
    by_edlib("A1", "`align --edit`, 1 Mbp at 1%", MEGABASE),
    by_edlib("A2", "`align --edit`, 100 kbp at 15%", DIVERGENT),
    by_library("A3", "`align`, the mitochondria", "", MITOCHONDRIA, "BiWFA", "wfa biwfa"),
    by_library("A4", "`align`, 100 kbp at 15%", "", DIVERGENT, "BiWFA", "wfa biwfa"),
    by_library("A5", "`align`, 1 Mbp at 1%", "", MEGABASE, "BiWFA", "wfa biwfa"),
    by_library("A6", "`align --mode local`, the mitochondria", "--mode local", MITOCHONDRIA,
               "parasail", "parasail sw_trace_scan_16"),
    Row("A7", "`align --mode local --score-only`, 10 × 20,000 proteins",
        "align --mode local --score-only queries.fa proteins.fa", "parasail", PARASAIL, 1, same_as_parasail),
    by_library("A8", "`align --paired`, 100,000 × 150 bases at 5%", "--paired", SHORT,
               "parasail", "parasail nw_trace_scan_16"),
    by_library("A9", "the same", "--paired", SHORT, "WFA2", "wfa high"),
]
# fmt: on
