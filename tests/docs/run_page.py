"""Runs the examples of one page of the docs, or of one bundled scenario: run_page.py PROGRAM PAGE.

In a page, each `nstar` command of an `sh` block must succeed. So must each `nstar`, `head` or `diff` of a `console`
block, and the lines under it must be in its output, in order. A `yaml` block that is a whole scenario must pass
`nstar check`, and is saved if its first line is `# NAME.yaml`. Links must lead somewhere. In a scenario, the commands
in the comments must succeed.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
LEFT_OUT = "..."


def run(command, text=""):
    result = subprocess.run(
        ["bash", "-o", "pipefail", "-c", command], input=text, capture_output=True, text=True, check=False
    )
    if result.returncode != 0:
        sys.exit(f"`{command}` exited with {result.returncode}:\n{text}{result.stderr}")
    return result.stdout


def run_transcript(block):
    for entry in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, *shown = entry.splitlines()
        command = re.sub(r"^scripts/run ", "nstar ", command)
        if command.startswith("diff "):
            command += " || test $? = 1"  # 1 only says that the files differ
        elif not command.startswith(("nstar ", "head ")):
            continue
        output = run(command)
        rest = (line.rstrip() for line in output.splitlines())
        for line in shown:
            if line.strip() not in ("", LEFT_OUT) and line.rstrip() not in rest:
                sys.exit(f"`{command}` does not print\n{line}\nbut:\n{output}")


def check_scenario(block):
    if name := re.match(r"# ([\w-]+\.yaml)\n", block):
        Path(name[1]).write_text(block, encoding="utf-8")
    if all(re.search(f"^{key}:", block, re.MULTILINE) for key in ("arrivals", "service")):
        run("nstar check -", block)


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)$", BLOCK.sub("", page.read_text(encoding="utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def check_links(page, prose):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose):
        target = page.parent / file if file else page
        if not target.exists() or (anchor and anchor not in anchors_of(target)):
            sys.exit(f"the link to {file}#{anchor} leads nowhere")


def run_page(page):
    text = page.read_text(encoding="utf-8")
    check_links(page, BLOCK.sub("", text))
    for language, body in BLOCK.findall(text):
        block = body.replace("\\\n", "")
        if language == "sh":
            for command in re.findall(r"^nstar .*$", block, re.MULTILINE):
                run(command)
        elif language == "console":
            run_transcript(block)
        elif language == "yaml":
            check_scenario(block)


def run_scenario(scenario):
    commands = re.findall(r"^#\s+(nstar .*?)(?:  .*)?$", scenario.read_text(encoding="utf-8"), re.MULTILINE)
    if not commands:
        sys.exit("its comments do not say how to run it")
    os.chdir("scenarios")
    for command in commands:
        run(command)


def main():
    program, page = (Path(argument).resolve() for argument in sys.argv[1:])
    os.environ["PATH"] = f"{program.parent}{os.pathsep}{os.environ['PATH']}"
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        shutil.copytree(ROOT / "scenarios", "scenarios")
        (run_scenario if page.suffix == ".yaml" else run_page)(page)


if __name__ == "__main__":
    main()
