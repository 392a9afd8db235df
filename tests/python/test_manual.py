"""Runs the manual's Python. The lines of a `text` block must be what the `python` block before it prints."""

import re
from pathlib import Path

import matplotlib
import pytest

ROOT = Path(__file__).parents[2]
EXAMPLE = re.compile(r"^```python\n(.*?)^```\n(?:\n```text\n(.*?)^```$)?", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    ("page", "files"),
    [("docs/tutorial/python.md", ["trade.png", "tuning.html"]), ("docs/reference/python.md", []), ("README.md", [])],
)
def test_the_examples_run(page, files, tmp_path, monkeypatch, capsys):
    matplotlib.use("agg")
    monkeypatch.chdir(tmp_path)
    examples = EXAMPLE.findall((ROOT / page).read_text(encoding="utf-8"))
    assert examples
    names = {}
    for code, shown in examples:
        exec(compile(code, page, "exec"), names)
        assert capsys.readouterr().out == shown
    assert sorted(path.name for path in tmp_path.iterdir()) == files
