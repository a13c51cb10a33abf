"""The manual's links lead somewhere, its commands exist, and its programs run."""

import importlib.util
import re
from pathlib import Path

import pytest
import typer

from myosphere.cli import app
from recognizer.recordings import write_recording

ROOT = Path(__file__).parents[1]
PAGES = {path: path.read_text("utf-8") for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda path: path.stem)


def anchors(text):
    headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@each_page
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", PAGES[page]):
        target = (page.parent / file).resolve() if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(PAGES[target]), f"{file}#{anchor}"


def test_the_readme_lists_every_page_and_every_picture_is_shown():
    assert [page.name for page in list(PAGES)[1:] if f"(docs/{page.name})" not in PAGES[ROOT / "README.md"]] == []
    everything = "".join(PAGES.values())
    assert [path.name for path in (ROOT / "docs" / "pictures").iterdir() if f"/{path.name})" not in everything] == []


@each_page
def test_commands_and_their_options_exist(page):
    for module in re.findall(r"python -m ([\w.]+)", PAGES[page]):
        assert importlib.util.find_spec(module), module
    for line in re.findall(r"(?:^ *|`)(?:myosphere|python3 run\.py) ([^`#\n]*)", PAGES[page], re.MULTILINE):
        command, words = typer.main.get_command(app), line.split()
        if words[:1] in (["test"], ["setup"], ["journal"]):  # run.py's own two, and a file's first line
            continue
        while words and words[0].islower() and words[0].isalpha() and hasattr(command, "commands"):
            command = command.commands[words.pop(0)]
        options = {name for option in command.params for name in (*option.opts, *option.secondary_opts)}
        assert set(re.findall(r"--[\w-]+", line)) <= options, line


@pytest.mark.parametrize("page", [page for page, text in PAGES.items() if "```python" in text], ids=lambda p: p.stem)
def test_programs_run(page, wizard_recording, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_recording(wizard_recording, tmp_path / "take.csv")
    for program in re.findall(r"```python\n(.*?)```", PAGES[page], re.DOTALL):
        absent = f"MyoArmband(port={str(tmp_path / 'no-dongle')!r}, "  # never a real one
        exec(program.replace("MyoArmband(", absent).replace("timeout=5", "timeout=0.1"), {})
