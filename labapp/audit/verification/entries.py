"""Checks the trail's chain of hashes, and the heads that were sealed into certificates and packs."""

from collections.abc import Sequence

from labapp.audit.chain import Chain, Head, compare_head
from labapp.audit.findings import Findings, Progress
from labapp.audit.reading import in_batches, whatever_is_readable
from labapp.text import Text
from labapp.trail.models import Entry

ENTRIES_A_BATCH = 2000


def check_entries(findings: Findings, progress: Progress) -> Head:
    """Returns the last entry that it checked."""
    chain, total = Chain(findings), Entry.objects.count()

    def unreadable(sequence: int, error: Exception) -> None:
        findings.problems.add(Text("Trail entry %(number)s was changed: it cannot be read.", number=str(sequence)))

    for batch in in_batches(Entry.objects.all(), size=ENTRIES_A_BATCH):
        for head, values in whatever_is_readable(batch, _hashed_values, unreadable):
            chain.follow(head, values)
        findings.checked["entries"] += len(batch)
        progress(Text("Trail entries"), findings.checked["entries"], total)
    if not findings.checked["entries"]:
        findings.problems.add(Text("The trail is empty: its entries were removed."))
    return chain.last


def _hashed_values(sequences: Sequence[int]) -> list[tuple[Head, dict]]:
    entries = Entry.objects.filter(pk__range=(sequences[0], sequences[-1])).order_by("pk")
    return [(Head(entry.sequence, entry.hash), entry.hashed_values()) for entry in entries]


def check_heads(sealed: Sequence[tuple[str, Head]], findings: Findings) -> None:
    """Each is the name of a sealed file, and the trail's head as that file gives it."""
    hashes = dict(Entry.objects.filter(pk__in=[head.sequence for _, head in sealed]).values_list("sequence", "hash"))
    for name, head in sealed:
        compare_head(name, head, hashes.get(head.sequence), findings)
