"""What a study found."""

import html
import os
from collections.abc import Callable, Iterable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._errors import InputError, warn_of
from ._frames import frame_of, whole_runs_only
from ._headlines import headline
from ._outputs import Outputs, stored_outputs
from ._pickles import FORMAT, check_format
from ._records import no_such_key, wrapped
from ._saving import output_for, write_whole

if TYPE_CHECKING:
    import pandas


class Result:
    """What a study found. The keys of its JSON are its attributes, and `print` gives the answer in words.

    >>> result.best.settings["policy.N"], result.best.metrics["cost_rate"].high

    A notebook shows its report. Its pickle holds all that it can be written as, the report included.
    """

    # Called at the first need, so that a study whose result is never read pays for none of it.
    _make_outputs: Callable[[], Outputs]
    # The files that the study read.
    _inputs: list[str]

    def __init__(self) -> None:
        raise TypeError("a Result comes from a study, such as nstar.evaluate")

    @cached_property
    def _outputs(self) -> Outputs:
        return self._make_outputs()

    @cached_property
    def _parts(self) -> dict[str, Any]:
        return self.to_dict()

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._parts:
            raise no_such_key(name, self._parts, f"this result of {self._parts['command']}")
        self.__dict__[name] = part = wrapped(self._parts[name])
        return part

    def __dir__(self) -> Iterable[str]:
        return {*super().__dir__(), *self._parts}

    @property
    def has_answer(self) -> bool:
        """False if `optimize` or `plan` found nothing within the constraints, or time ran out before any figures."""
        return bool(self._outputs.parsed("has_answer"))

    @property
    def tables(self) -> list[str]:
        """The names that `to_frame` and `save` take, such as "periods" or "roster"."""
        return list(self._outputs.parsed("tables"))

    def not_feasible(self) -> list[str]:
        """A line for each setting, variant or row that is not sure to meet the constraints; empty if all are.

        Raises:
            InputError: If there is no constraint, since nothing could then fail.
        """
        return list(self._outputs.parsed("not_feasible"))

    def to_dict(self) -> dict[str, Any]:
        """What the program prints with `--format json`."""
        return dict(self._outputs.parsed("json"))

    def to_frame(self, table: str | None = None) -> "pandas.DataFrame":
        """A table as a pandas data frame. Each metric has the columns NAME, NAME_low and NAME_high.

        Args:
            table: One of `tables`. The default has a row for each candidate of `optimize`, variant of `compare`, point
                of `sweep`, interval of `plan`, time of `transient` or model of `fit`, and one row for `evaluate`.
        """
        key = self._key_of_table("cells", table)
        lines = self._outputs.parsed(key)
        joins_two_tables = self.command in ("evaluate", "compare") and key in ("cells", "cells variants")
        return frame_of(whole_runs_only(lines) if joins_two_tables else lines)

    def to_html(self) -> str:
        """The report, as one self-contained page. That of `optimize` or `compare` first makes some further runs."""
        return self._outputs["html"].decode()

    def to_manifest(self) -> str:
        """The autoscaler's manifest, with the setting that `optimize` recommends, or that `evaluate` was given."""
        manifest = self._outputs["manifest"]
        warn_of(self._outputs.parsed("manifest warnings"))
        return manifest.decode("utf-16" if manifest.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8")

    def save(self, path: str | os.PathLike[str], table: str | None = None) -> None:
        """Writes a file in the format of its extension: .txt, .json, .csv, .xlsx or .html.

        Args:
            path: It is replaced only once the new file is whole, and never if the study read it.
            table: For .csv, one of `tables`.
        """
        key = output_for(Path(path), self._inputs)
        if table is not None and key != "csv":
            raise InputError("table chooses what CSV holds; save to a file that ends in .csv, or leave it out")
        write_whole(Path(path), self._outputs[self._key_of_table(key, table)])

    def _key_of_table(self, output: str, table: str | None) -> str:
        if table is None:
            return output
        name = str(table).lower().replace("-", "_").replace(" ", "_")
        if name in self.tables:
            return f"{output} {name}"
        advice = f"its tables are {', '.join(self.tables)}" if self.tables else "it has none with a name"
        if self.command in ("compare", "sweep") and "in_system" not in self.tables:
            advice += f'. For distributions, run {self.command} with metrics="distributions"'
        raise InputError(f"this result has no table {table!r}; {advice}")

    def __str__(self) -> str:
        return self._outputs["text"].decode(errors="replace").rstrip("\n")

    def __repr__(self) -> str:
        return f"<nstar.Result of {self.command}: {headline(wrapped(self._parts))}>"

    def _repr_html_(self) -> str:
        if self.command == "check":
            return f"<pre>{html.escape(str(self))}</pre>"
        # In a frame, the report's styles and the notebook's leave each other alone.
        return (
            f'<iframe title="Report of nstar {self.command}" sandbox="allow-downloads allow-same-origin" '
            f'style="width: 100%; height: 45rem; border: 0; resize: vertical" srcdoc="{html.escape(self.to_html())}">'
            "</iframe>"
        )

    def __deepcopy__(self, memo: object) -> "Result":
        return self

    def __getstate__(self) -> dict[str, Any]:
        return {"format": FORMAT, "outputs": self._outputs.stored(), "inputs": self._inputs}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_format(state)
        self._make_outputs = lambda: stored_outputs(state["outputs"])
        self._inputs = state["inputs"]


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a study.

    Attributes:
        result: What was known by then. Its intervals are wider, and a best setting has not been confirmed.
    """

    def __init__(self, result: Result) -> None:
        super().__init__("the study was stopped; this exception's result has what was known by then")
        self.result = result

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.result,)


def result_of(make_outputs: Callable[[], Outputs], inputs: list[str]) -> Result:
    result = Result.__new__(Result)
    result._make_outputs, result._inputs = make_outputs, inputs
    return result
