"""Runs a peer that is a Python library on paired records: prints each score, then the seconds of the calls alone."""

import sys
import time
from collections.abc import Callable

from datasets import records

Align = Callable[[str, str], int]


def wavefronts(memory_mode: str) -> Align:
    """WFA2 counts penalties only. Doubled, and with half a match charged to each letter, ours are 10 and 10 + 6L."""
    import pywfa

    aligner = pywfa.WavefrontAligner(
        mismatch=10, gap_opening=10, gap_extension=6, memory_mode=memory_mode, heuristic=None, span="end-to-end"
    )

    def align(query: str, target: str) -> int:
        aligner.wavefront_align(target, query)
        return len(query) + len(target) + int(aligner.score) // 2

    return align


def parasail_with_cigar(function: str) -> Align:
    import parasail

    matrix, call = parasail.matrix_create("ACGT", 2, -3), getattr(parasail, function)

    def align(query: str, target: str) -> int:
        # Its opening includes the gap's first letter.
        result = call(query, target, 7, 2, matrix)
        assert result.cigar is not None
        return int(result.score)

    return align


def rapidfuzz(metric: str) -> Align:
    from rapidfuzz import distance

    similarity: Align = getattr(distance, metric).similarity
    return similarity


def main() -> None:
    peer, variant, queries, targets = sys.argv[1:]
    align = {"wfa": wavefronts, "parasail": parasail_with_cigar, "rapidfuzz": rapidfuzz}[peer](variant)
    pairs = [(query, target) for (_, query), (_, target) in zip(records(queries), records(targets), strict=True)]
    start = time.perf_counter()
    scores = [align(query, target) for query, target in pairs]
    print(*scores, time.perf_counter() - start)


if __name__ == "__main__":
    main()
