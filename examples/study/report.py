"""What a part of the study hands in, and how that gets into the page."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from matplotlib.figure import Figure

# Markdown, by the name of its place in the page.
Blocks = dict[str, str]


def table(head: Sequence[str], rows: Iterable[Sequence[object]], texts: int = 1) -> str:
    """The first `texts` columns are set left, and the others right."""
    rule = ["---" if column < texts else "--:" for column in range(len(head))]
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in [head, rule, *rows])


def share(part: int, whole: int) -> str:
    return f"{part / whole:.0%}" if whole else ""


def save(figure: Figure, path: Path) -> None:
    figure.savefig(path, dpi=90, metadata={"Software": None})


def fill(page: Path, blocks: Mapping[str, str]) -> None:
    """Replace what stands between each block's marks, and add the blocks that have no marks."""
    text = page.read_text(encoding="utf-8") if page.exists() else ""
    for name, block in blocks.items():
        begin, end = f"<!-- study: {name} -->", "<!-- end -->"
        found = re.search(f"{re.escape(begin)}.*?{end}", text, flags=re.DOTALL)
        before, after = (text[: found.start()], text[found.end() :]) if found else (text, "\n\n")
        text = f"{before}{begin}\n\n{block}\n\n{end}{after}"
    page.write_text(text, encoding="utf-8")
