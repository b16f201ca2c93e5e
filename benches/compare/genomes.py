"""The rows for `index`, `mums`, `repeats` and `diff`."""

from datasets import records
from measure import LIBRARY, Row, expect, output, table

Sites = set[tuple[int, str, int, int]]


def our_matches(row: Row) -> Sites:
    return {(int(match[1]), match[3], int(match[5]), int(match[7])) for match in table(row.our_command())}


def vmatch_matches(command: str) -> list[list[str]]:
    return [line.split() for line in output(command).splitlines() if not line.startswith("#")]


def same_matches_as_vmatch(row: Row) -> None:
    theirs = {(int(m[2]), "+" if m[3] == "D" else "-", int(m[6]), int(m[0])) for m in vmatch_matches(row.peer)}
    expect(len(theirs) > 0 and our_matches(row) == theirs, "Vmatch has other matches")


def same_lookups_as_vmatch(row: Row) -> None:
    theirs = sorted((int(m[2]), int(m[5])) for m in vmatch_matches(row.peer))
    ours = sorted((int(hit[1]), int(hit[3])) for hit in table(row.our_command()))
    expect(len(theirs) > 0 and ours == theirs, "Vmatch has other hits")


def same_as_scan(row: Row) -> None:
    expect(table(row.our_command()) == [[*hit[:-1], "chrX.rake"] for hit in table(row.peer)], "the scan differs")


def index_is_sound(row: Row) -> None:
    output(row.our_command())
    scanned = table("seqrake motif -p GAATTCAGGA --format bed chrX.fa")
    expect(table("seqrake motif -p GAATTCAGGA --format bed chrX.rake") == scanned, "the index has other sites")


def rebuilds_new(row: Row) -> None:
    old, new = (records(path)[0][1] for path in row.ours.split()[-2:])
    pieces, used = [], 0
    for hunk in table(row.our_command()):
        pieces += [old[used : int(hunk[1])], hunk[8].strip(".")]
        used = int(hunk[2])
    expect("".join(pieces) + old[used:] == new, "the rows do not rebuild the new genome")


def same_length_as_rapidfuzz(row: Row) -> None:
    rebuilds_new(row)
    summary = table(row.our_command() + " --format summary")
    expect(summary[0][4] == output(row.peer).split()[0], "RapidFuzz finds another length")


def with_vmatch_index(reference: str, search: str) -> str:
    return f"sh -c 'mkvtree -db {reference} -indexname vmatch -dna -pl -allout && vmatch {search} vmatch'"


def lookups(name: str, work: str, probes: str) -> list[Row]:
    ours = f"motif -f {probes} chrX.rake"
    vmatch = f"vmatch -complete -d -p -q {probes} chrX.vmatch"
    return [
        Row(name, work, ours, "our own scan", f"seqrake motif -j 1 -f {probes} chrX.fa", 1, same_as_scan),
        Row(name, "the same", ours, "Vmatch", vmatch, 1, same_lookups_as_vmatch),
    ]


GENOME_TOOLS = "gt suffixerator -db chrX.fa -indexname chrX.gt -dna -suf -lcp -tis"
PAIR = "100k-target.fa 100k-query.fa"

# fmt: off
ROWS = [
    Row("I1", "`index`, chrX", "index chrX.fa -o chrX.rake", "GenomeTools", GENOME_TOOLS, 1, index_is_sound),
    Row("I2", "`mums --all`, E. coli K-12 and 536", "mums --all -l 20 k12.fa 536.fa",
        "Vmatch, with its index", with_vmatch_index("k12.fa", "-l 20 -d -p -q 536.fa"), 1, same_matches_as_vmatch),
    Row("I3", "`repeats`, K-12", "repeats -l 50 k12.fa",
        "Vmatch, with its index", with_vmatch_index("k12.fa", "-l 50 -d -p"), 1, same_matches_as_vmatch),
    *lookups("I4", "`motif`, one 32-mer in the index of chrX", "probes-1.fa"),
    *lookups("I5", "`motif`, a million 32-mers in it", "probes-1000000.fa"),
    Row("D1", "`diff`, S. aureus COL and USA300", "diff col.fa usa300.fa",
        "minimap2", "minimap2 -t 1 -cx asm5 col.fa usa300.fa", 1, rebuilds_new),
    Row("D2", "`diff --minimal`, 100 kbp at 15%", f"diff --minimal {PAIR}",
        "RapidFuzz, length only", f"{LIBRARY} rapidfuzz LCSseq {PAIR}", 1, same_length_as_rapidfuzz,
        peer_times_itself=True),
]
# fmt: on
