"""Each person's own list: their terms, and with whom."""

from collections.abc import Sequence

from sce_core import Report, name_key

# More names than these are not read, and would grow with the square of the committee.
_MOST_NAMED = 12


def own_terms(report: Report) -> dict[str, list[int]]:
    """By id, in the order of the names. On a rota, someone with no term is told so too."""
    result = report.result
    listed = [key for key in result.names if not result.voted and key not in result.withdraw]
    terms: dict[str, list[int]] = {key: [] for key in listed}
    for term, committee in enumerate(result.committees):
        for key in committee:
            terms.setdefault(key, []).append(term)
    return dict(sorted(terms.items(), key=lambda item: name_key(report.labels[item[0]])))


def companions(report: Report, key: str, term: int) -> Sequence[str]:
    committee = report.result.committees[term]
    if len(committee) - 1 > _MOST_NAMED:
        return [f"{len(committee) - 1:,} others"]
    return [report.labels[other] for other in committee if other != key]
