"""Reads the tables of docs/reference."""

import re
from pathlib import Path

REFERENCE = Path(__file__).resolve().parents[2] / "docs/reference"


def prose_of(page):
    """Its text without the blocks of code."""
    text = (REFERENCE / f"{page}.md").read_text(encoding="utf-8")
    return re.sub(r"^```.*?^```$", "", text, flags=re.MULTILINE | re.DOTALL)


def section(place):
    """The text under `page#Heading`, up to the next heading. `page` alone gives the text under its title."""
    page, _, heading = place.partition("#")
    _, *parts = re.split(r"^#+ (.*)$", prose_of(page), flags=re.MULTILINE)
    return parts[parts.index(heading) + 1 if heading else 1]


def rows(place):
    """Each row of the tables there, as a map from its columns' titles to its cells."""
    for table in re.findall(r"(?:^\|.*\n)+", section(place), re.MULTILINE):
        titles, _, *body = ([cell.strip() for cell in re.split(r"(?<!\\)\|", row)[1:-1]] for row in table.splitlines())
        yield from (dict(zip(titles, cells, strict=True)) for cells in body)


def code_in(text):
    return re.findall(r"`([^`]+)`", text)


def column(place, *titles):
    """What is set as code in the columns with those titles."""
    return {code for row in rows(place) for title in titles for code in code_in(row.get(title, ""))}
