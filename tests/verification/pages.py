"""Writing measured figures into the manual, between <!-- NAME --> and <!-- /NAME -->."""

from pathlib import Path
from typing import Sequence


def table_row(cells: Sequence[str]) -> str:
    return "| " + " | ".join(cells) + " |"


def table(heading: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    return "\n".join([table_row(heading), "|" + "---|" * len(heading), *map(table_row, rows)])


def split(page: Path, name: str) -> tuple[str, str, str]:
    """The text up to a block, in it, and from its end."""
    before, opening, rest = page.read_text().partition(f"<!-- {name} -->\n")
    block, closing, after = rest.partition(f"<!-- /{name} -->")
    if not closing:
        raise ValueError(f"{page} has no block called {name}")
    return before + opening, block, closing + after


def write_block(page: Path, name: str, text: str) -> None:
    before, _, after = split(page, name)
    page.write_text(f"{before}\n{text}\n\n{after}")


def read_rows(page: Path, name: str) -> list[list[str]]:
    """The rows of a block's table, without its heading."""
    lines = [line for line in split(page, name)[1].splitlines() if line.startswith("|")]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines[2:]]
