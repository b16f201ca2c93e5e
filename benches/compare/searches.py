"""The rows for `motif`, `primer` and `pcr`."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from datasets import COMPLEMENT, records
from measure import Row, expect, output, table

# The start of the Alu repeat, a 23-mer from chrX, and the PRDM9 motif.
MER_20 = "GGCCGGGCGCGGTGGCTCAC"
MER_23 = "AGGCCACCCCCTCACCCGCCCCG"
PRDM9 = "CCNCCNTNNCCNC"


def our_sites(row: Row) -> set[tuple[str, int, str]]:
    return {(hit[0], int(hit[1]), hit[5]) for hit in table(row.our_command())}


def sassy_hits(command: str) -> list[dict[str, str]]:
    """Sassy's hits in text without N, which it lets match anything."""
    header, *lines = (line.split("\t") for line in output(command).splitlines())
    hits = (dict(zip(header, line, strict=True)) for line in lines)
    return [hit for hit in hits if set(hit["match_region"].upper()) <= set("ACGT")]


def same_as_seqkit(row: Row) -> None:
    _, _, pattern, file = row.ours.split()
    located = table(f"seqkit locate -i -d -p {pattern} {file}")
    expect(our_sites(row) == {(hit[0], int(hit[4]) - 1, hit[3]) for hit in located}, "seqkit has other sites")


def covers_sassy(row: Row) -> None:
    """With indels the two choose different ends, so each of Sassy's sites need only overlap one of ours."""
    ours = defaultdict(list)
    for hit in table(row.our_command()):
        ours[hit[0], hit[5]].append((int(hit[1]), int(hit[2]), int(hit[4])))
    theirs = sassy_hits(row.peer)
    expect(len(theirs) > 0, "Sassy finds nothing, so nothing is checked")
    for site in theirs:
        near = ours[site["text_id"].split()[0], site["strand"]]
        start, end, cost = int(site["start"]), int(site["end"]), int(site["cost"])
        expect(any(s < end and start < e and errors <= cost for s, e, errors in near), f"we lack {site}")


def same_as_seqkit_and_sassy(row: Row) -> None:
    same_as_seqkit(row)
    covers_sassy(row)


def same_as_lookup(row: Row) -> None:
    """Against a hash look-up of every 20-mer, since ripgrep sees one strand and no overlaps."""
    _, _, patterns, file = row.ours.split()
    forward = set(Path(patterns).read_text().split())
    reverse = {pattern.translate(COMPLEMENT)[::-1] for pattern in forward}
    either = forward | reverse
    expected = {
        (name, start, strand)
        for name, letters in records(file)
        for start in range(len(letters))
        if letters[start : start + 20] in either
        for strand, wanted in [("+", forward), ("-", reverse)]
        if letters[start : start + 20] in wanted
    }
    expect(our_sites(row) == expected, "a plain look-up has other sites")


def same_as_fuzznuc(row: Row) -> None:
    hits = [line.split("\t") for line in output(row.peer).splitlines() if not line.startswith("SeqName")]
    theirs = {(int(hit[1]) - 1, hit[4]) for hit in hits}
    expect(len(theirs) > 0 and {site[1:] for site in our_sites(row)} == theirs, "fuzznuc has other sites")


def same_as_ipcress(row: Row) -> None:
    """ipcress also lists products of one primer with itself, which are left out here."""
    products = [line.split() for line in output(row.peer).splitlines() if line.startswith("ipcress:")]
    theirs = {(words[1].split(":")[0], int(words[5]), int(words[3])) for words in products if words[4] != words[7]}
    ours = {(hit[0], int(hit[1]), int(hit[6])) for hit in table(row.our_command())}
    expect(ours == theirs, f"ipcress has other products: {ours ^ theirs}")
    # The contigs hold no 16S gene, so the two are compared on E. coli as well.
    if "contigs.fa" in row.ours:
        same_as_ipcress(replace(row, ours=row.ours.replace("contigs", "k12"), peer=row.peer.replace("contigs", "k12")))
    else:
        expect(len(theirs) > 0, "ipcress finds nothing, so nothing is checked")


SASSY = "sassy search -j 2"
RIPGREP = "rg -j 1 -obFf random-1000.txt contigs-unwrapped.fa"
FUZZNUC = f"fuzznuc -sequence chrX.fa -pattern {MER_23} -pmismatch 3 -complement -rformat excel -stdout -auto"

# fmt: off
ROWS = [
    Row("M1", "`motif`, one 20-mer, chrX", f"motif -p {MER_20} chrX.fa",
        "Sassy", f"{SASSY} -k 0 -p {MER_20} chrX.fa", 2, same_as_seqkit_and_sassy),
    Row("M2", f"`motif -p {PRDM9}`, chrX", f"motif -p {PRDM9} chrX.fa",
        "Sassy", f"{SASSY} -k 0 -p {PRDM9} chrX.fa", 2, same_as_seqkit_and_sassy),
    Row("M3", "`motif`, 1,000 20-mers, contigs", "motif -f random-1000.txt contigs.fa",
        "ripgrep, one strand", RIPGREP, 1, same_as_lookup),
    Row("M4", "`motif`, 100,000 20-mers, contigs", "motif -f random-100000.txt contigs.fa",
        "ripgrep with 1,000", RIPGREP, 1, same_as_lookup),
    Row("M5", "`motif`, one 23-mer, reads.fq.gz", f"motif -p {MER_20}GCC reads.fq.gz",
        "`pigz -dc` alone", "pigz -p 2 -dc reads.fq.gz", 2, same_as_seqkit),
    Row("P1", "`primer -k 3`, one 23-mer, chrX", f"primer -k 3 -p {MER_23} chrX.fa",
        "Sassy", f"{SASSY} -k 3 -p {MER_23} chrX.fa", 2, covers_sassy),
    Row("P2", "`primer -k 3`, 96 23-mers, contigs", "primer -k 3 -f random-96.txt contigs.fa",
        "Sassy `--v2`", f"{SASSY} -k 3 --v2 -l random-96.txt contigs.fa", 2, covers_sassy),
    Row("P3", "`primer -k 3`, one 23-mer, reads.fq", f"primer -k 3 -p {MER_23} reads.fq",
        "Sassy", f"{SASSY} -k 3 -p {MER_23} reads.fq", 2, covers_sassy),
    Row("P4", "`primer -k 3 --no-indels`, one 23-mer, chrX", f"primer -k 3 --no-indels -p {MER_23} chrX.fa",
        "fuzznuc", FUZZNUC, 1, same_as_fuzznuc),
    Row("P5", "`pcr`, 16S primers, contigs", "pcr -f 16s.txt contigs.fa",
        "ipcress", "ipcress --mismatch 2 --pretty false 16s.txt contigs.fa", 1, same_as_ipcress),
    Row("P6", "`primer -k 2`, 1,000 20-mers, chrX", "primer -k 2 -f random-1000.txt chrX.fa",
        "Sassy `--v2`", f"{SASSY} -k 2 --v2 --max-n-frac 0 -l random-1000.txt chrX.fa", 2, covers_sassy),
    Row("P7", "`primer -k 100`, one 1,000-mer, chrX", "primer -k 100 -f long-pattern.fa chrX.fa",
        "Sassy", f"{SASSY} -k 100 -f long-pattern.fa chrX.fa", 2, covers_sassy),
]
# fmt: on
