"""What must hold beside the ratios: nearness to the floor, the gain of a second thread, scaling, and no cliffs."""

from collections.abc import Callable

from measure import expect, medians, output_digest, peak_megabytes
from searches import MER_20, MER_23, PRDM9

SCANS = {
    "`motif`, one 20-mer": f"motif -p {MER_20}",
    f"`motif -p {PRDM9}`": f"motif -p {PRDM9}",
    "`primer -k 3`, one 23-mer": f"primer -k 3 -p {MER_23}",
    "`primer -k 3 --no-indels`": f"primer -k 3 --no-indels -p {MER_23}",
}
PANELS = {"`primer -k 3`, 96 23-mers": "primer -k 3 -f random-96.txt", "`pcr`, 16S primers": "pcr -f 16s.txt"}

LONG_WORK = {
    "`primer -k 3`, 96 23-mers, one record of 3.1 Gbp": "primer -k 3 -f random-96.txt chrX-44.fa",
    "`motif -p A`, chrX: 40 million rows": "motif -p A chrX.fa",
    "`primer -k 2`, 100,000 20-mers, K-12": "primer -k 2 -f random-100000.txt k12.fa",
    "`motif`, a million 32-mers, the index of chrX": "motif -f probes-1000000.fa chrX.rake",
    "`align`, two pieces of 300 kbp that overlap by 50 kbp": "align overlap-left.fa overlap-right.fa",
    "the same, `--mode overlap`": "align --mode overlap overlap-left.fa overlap-right.fa",
    "`align`, 10 × 20,000 proteins": "align queries.fa proteins.fa",
    "`index`, chrX": "index chrX.fa -o chrX.rake",
    "`mums -l 50`, chrX and the contigs": "mums -l 50 chrX.fa contigs.fa",
    "`diff --minimal`, COL and USA300": "diff --minimal col.fa usa300.fa",
}

# Each with the named engine that suits it best.
HARD_WORK = {
    "`motif`, 1,000 20-mers from Plasmodium, in it": ("motif -f plasmodium-1000.txt plasmodium.fa", "aho-corasick"),
    "`primer -k 3`, 96 23-mers likewise": ("primer -k 3 -f plasmodium-96.txt plasmodium.fa", "wu-manber"),
    "the same, `--no-indels`": ("primer -k 3 --no-indels -f plasmodium-96.txt plasmodium.fa", "wu-manber"),
    "`primer -k 3`, 32 22-mers from Alu, chrX": ("primer -k 3 -f alu.txt chrX.fa", "wu-manber"),
    "`motif -p A`, chrX": ("motif -p A chrX.fa", "shift-or"),
    "`primer -k 2`, 1,000 gzip files of 20 kbp": ("primer -p CATGCATGCATGCATG --files-from small.txt", "wu-manber"),
}


def heading(*columns: str) -> None:
    print(f"\n| {' | '.join(columns)} |\n|---{'|--:' * (len(columns) - 1)}|")


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def floor() -> None:
    heading("on chrX", "`wc -l`", "one thread", "two threads")
    for work, arguments in SCANS.items():
        counting, *ours = medians(["wc -l chrX.fa", *(f"seqrake {arguments} chrX.fa -j {j}" for j in (1, 2))])
        row(work, f"{counting:.4f} s", *(f"{seconds / counting:.1f}×" for seconds in ours))


def threads() -> None:
    heading("work", "one thread", "two", "gain", "memory with two")
    for work, arguments in LONG_WORK.items():
        commands = [f"seqrake {arguments} -j {j}" for j in (1, 2)]
        one, two = medians(commands)
        row(work, f"{one:.2f} s", f"{two:.2f} s", f"{one / two:.2f}×", f"{peak_megabytes(commands[1]):.0f} MB")


def scaling() -> None:
    heading("two threads, one record", "chrX", "10 times as long", "44 times: 3.1 Gbp", "memory for each")
    for work, arguments in {**SCANS, **PANELS}.items():
        commands = [f"seqrake {arguments} {file} -j 2" for file in ("chrX.fa", "chrX-10.fa", "chrX-44.fa")]
        once, tenfold, largest = medians(commands)
        memory = ", ".join(f"{peak_megabytes(command):.0f}" for command in commands)
        row(work, f"{once:.3f} s", f"{tenfold / once:.1f}×", f"{largest:.2f} s", f"{memory} MB")


def cliffs() -> None:
    heading("two threads", "rows", "`auto`", "memory", "named engine", "its time")
    for work, (arguments, engine) in HARD_WORK.items():
        commands = [f"seqrake {arguments} --no-header -j 2 --algorithm {name}" for name in ("auto", engine)]
        (lines, digest), (_, named_digest) = map(output_digest, commands)
        expect(digest == named_digest, f"{engine} prints other rows")
        auto, named = medians(commands)
        memory = f"{peak_megabytes(commands[0]):.0f} MB"
        row(work, f"{lines:,}", f"{auto:.2f} s", memory, f"`{engine}`", f"{named:.2f} s")


TABLES: dict[str, Callable[[], None]] = {table.__name__: table for table in (floor, threads, scaling, cliffs)}
