"""Real sequences from Debian's example packages, and seeded inputs made from them."""

import gzip
import random
import subprocess
from pathlib import Path

PACKAGED = {
    "chrX.fa": ("smalt-examples", "hs37chrXtrunc.fa.gz"),
    "contigs.fa": ("smalt-examples", "contigs.fa.gz"),
    "plasmodium.fa": ("smalt-examples", "genome_1.fa.gz"),
    "k12.fa": ("ragout-examples", "MG1655-K12.fasta.gz"),
    "536.fa": ("bowtie-examples", "NC_008253.fna.gz"),
    "col.fa": ("ragout-examples", "COL.fasta.gz"),
    "usa300.fa": ("ragout-examples", "USA300_FPR3757.fasta.gz"),
    "mt-human.fa": ("minimap2", "MT-human.fa.gz"),
    "mt-orangutan.fa": ("minimap2", "MT-orang.fa.gz"),
    "proteins.fa": ("mmseqs2-examples", "DB.fasta.gz"),
    "all-queries.fa": ("mmseqs2-examples", "QUERY.fasta.gz"),
}

ALU_START = "GGCCGGGCGCGGTGGCTCACGCCTGTAATCCCAGCACTTTGGGAGGCCGAGG"

COMPLEMENT = str.maketrans("ACGT", "TGCA")

# Emptying the folder makes everything anew.
FINISHED = Path("datasets-finished")


def records(path: str) -> list[tuple[str, str]]:
    """Each record's ID and upper-case letters."""
    parts = (record.partition("\n") for record in ("\n" + Path(path).read_text()).split("\n>")[1:])
    return [(header.split()[0], lines.replace("\n", "").upper()) for header, _, lines in parts]


def write_fasta(path: str, named: list[tuple[str, str]]) -> None:
    Path(path).write_text("".join(f">{name}\n{letters}\n" for name, letters in named))


def mutated(letters: str, rate: float, chance: random.Random) -> str:
    """With equal shares of substitutions, insertions and deletions."""

    def change(letter: str) -> str:
        if chance.random() >= rate:
            return letter
        return chance.choice([chance.choice("ACGT".replace(letter, "")), letter + chance.choice("ACGT"), ""])

    return "".join(map(change, letters))


def unpack() -> None:
    for name, (package, file) in PACKAGED.items():
        paths = subprocess.check_output(["dpkg", "--listfiles", package], text=True).splitlines()
        source = next(path for path in paths if path.endswith("/" + file))
        Path(name).write_bytes(gzip.decompress(Path(source).read_bytes()))


def make_search_inputs() -> None:
    chance = random.Random(1)
    for count, length in [(1000, 20), (100_000, 20), (96, 23)]:
        patterns = ("".join(chance.choices("ACGT", k=length)) for _ in range(count))
        Path(f"random-{count}.txt").write_text("\n".join(patterns) + "\n")
    write_fasta("contigs-unwrapped.fa", records("contigs.fa"))
    Path("16s.txt").write_text("16S AGAGTTTGATCMTGGCTCAG TACGGYTACCTTGTTACGACTT 22 5000\n")

    chromosome = records("chrX.fa")[0][1]
    write_fasta("long-pattern.fa", [("long", mutated(chromosome[30_000_000:30_001_100], 0.05, chance)[:1000])])
    with open("reads.fq", "w") as reads:
        for number in range(1_000_000):
            start = chance.randrange(len(chromosome) - 150)
            reads.write(f"@read{number}\n{chromosome[start : start + 150]}\n+\n{'I' * 150}\n")
    subprocess.run(["pigz", "--keep", "--force", "reads.fq"], check=True)


def make_alignment_inputs() -> None:
    chance = random.Random(2)
    genome = records("k12.fa")[0][1]
    for name, length, rate in [("1m", 1_000_000, 0.01), ("100k", 100_000, 0.15)]:
        write_fasta(f"{name}-target.fa", [("target", genome[:length])])
        write_fasta(f"{name}-query.fa", [("query", mutated(genome[:length], rate, chance))])
    pieces = [genome[start : start + 150] for start in range(0, 4_000_000, 40)]
    write_fasta("short-target.fa", [(f"t{number}", piece) for number, piece in enumerate(pieces)])
    write_fasta("short-query.fa", [(f"q{number}", mutated(piece, 0.05, chance)) for number, piece in enumerate(pieces)])
    write_fasta("queries.fa", records("all-queries.fa")[:10])
    for name in ["mt-human.fa", "mt-orangutan.fa"]:
        write_fasta(name, records(name))


def make_index_inputs() -> None:
    """Random 32-mers, and every hundredth from chrX. If all were, its repeats would give far more rows than probes."""
    chance, chromosome = random.Random(3), records("chrX.fa")[0][1]

    def probe(number: int) -> str:
        start = chance.randrange(len(chromosome) - 32)
        planted = chromosome[start : start + 32]
        is_usable = number % 100 == 0 and "N" not in planted and planted != planted.translate(COMPLEMENT)[::-1]
        return planted if is_usable else "".join(chance.choices("ACGT", k=32))

    probes = [(str(number), probe(number)) for number in range(1_000_000)]
    write_fasta("probes-1.fa", probes[:1])
    write_fasta("probes-1000000.fa", probes)
    subprocess.run(["seqrake", "index", "chrX.fa", "-o", "chrX.rake"], check=True)
    subprocess.run(["mkvtree", "-db", "chrX.fa", "-indexname", "chrX.vmatch", "-dna", "-pl", "-allout"], check=True)


def make_hard_inputs() -> None:
    chance, chromosome = random.Random(4), Path("chrX.fa").read_bytes().partition(b"\n")[2]
    for copies in (10, 44):
        with open(f"chrX-{copies}.fa", "wb") as file:
            file.writelines([b">copies\n", *[chromosome] * copies])

    genome = "".join(letters for _, letters in records("plasmodium.fa")).replace("N", "")
    for count, length in [(1000, 20), (96, 23)]:
        starts = chance.sample(range(len(genome) - length), count)
        Path(f"plasmodium-{count}.txt").write_text("".join(genome[start : start + length] + "\n" for start in starts))
    Path("small").mkdir(exist_ok=True)
    for number in range(1000):
        record = f">{number}\n{genome[20_000 * number : 20_000 * (number + 1)]}\n"
        Path(f"small/{number}.fa.gz").write_bytes(gzip.compress(record.encode()))
    Path("small.txt").write_text("".join(f"small/{number}.fa.gz\n" for number in range(1000)))

    letters = records("chrX.fa")[0][1]
    alu = letters.index(ALU_START)
    Path("alu.txt").write_text("".join(letters[start : start + 22] + "\n" for start in range(alu, alu + 256, 8)))
    bacterium = records("k12.fa")[0][1]
    write_fasta("overlap-left.fa", [("left", bacterium[:300_000])])
    write_fasta("overlap-right.fa", [("right", bacterium[250_000:550_000])])


def prepare() -> None:
    """Fills the current folder."""
    if not FINISHED.exists():
        unpack()
        make_search_inputs()
        make_alignment_inputs()
        make_index_inputs()
        make_hard_inputs()
        FINISHED.touch()
