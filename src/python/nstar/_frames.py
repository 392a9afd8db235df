"""A result's table as a pandas data frame."""

import math
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas

_FLAGS = ("cheapest", "met", "binds")
_FIGURES = ("value", "low", "high", "probability", "cumulative")
_OF_INTERVALS = ("start", "clock", "arrival_rate", "servers", "date", "weekday", "arrivals")
_TRUTH = {"true": True, "false": False}


def whole_runs_only(lines: list[list[Any]]) -> list[list[Any]]:
    """Without the lines and columns about a profile's intervals, so that all rows are of one kind."""
    headings, *rows = lines
    if "start" not in headings:
        return lines
    rows = [row for row in rows if row[headings.index("start")] is None]
    kept = [
        position
        for position, heading in enumerate(headings)
        if heading not in _OF_INTERVALS or any(row[position] is not None for row in rows)
    ]
    return [[line[position] for position in kept] for line in (headings, *rows)]


def frame_of(lines: list[list[Any]]) -> "pandas.DataFrame":
    """The first line has the headings."""
    try:
        import pandas
    except ImportError as error:
        raise ImportError("to_frame needs pandas; install it, or use to_dict or save a .csv") from error
    headings, *rows = lines
    columns: dict[int, Any] = {}
    for position, heading in enumerate(headings):
        cells = [row[position] for row in rows]
        if heading == "date":
            columns[position] = pandas.to_datetime(cells)
        elif heading in _FLAGS and cells and set(cells) <= _TRUTH.keys():
            columns[position] = [_TRUTH[cell] for cell in cells]
        elif any(isinstance(cell, str) for cell in cells):
            columns[position] = cells
        elif _is_measured(heading, headings):
            columns[position] = pandas.Series(cells, dtype=float)
        else:
            columns[position] = [math.nan if cell is None else cell for cell in cells]
    return pandas.DataFrame(columns).set_axis(headings, axis="columns")


def _is_measured(heading: str, headings: list[str]) -> bool:
    """Such a column is of floats, even where every figure happens to be whole."""
    return heading in _FIGURES or f"{heading.removesuffix('_low').removesuffix('_high')}_low" in headings
