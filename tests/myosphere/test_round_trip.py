"""A log goes to the clinic and a plan comes back, with the real `clinic` command in a real Chromium."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from game.screens.rounds.results import DoneScreen
from tests.game.screens.conftest import ann, desk, game  # noqa: F401
from tests.game.screens.test_session import warm_up

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")


@pytest.fixture
def clinic_page(tmp_path):
    from playwright.sync_api import sync_playwright

    command = [sys.executable, "-m", "myosphere", "clinic", "--no-browser"]
    environment = {**os.environ, "MYOSPHERE_HOME": str(tmp_path / "clinic")}
    with subprocess.Popen(command, env=environment, cwd=Path(__file__).parents[2], stdout=subprocess.PIPE) as server:
        try:
            with sync_playwright() as playwright:
                page = playwright.chromium.launch(executable_path=CHROMIUM).new_page()
                errors = []
                page.on("pageerror", errors.append)
                page.goto(server.stdout.readline().decode().strip())
                yield page
                assert errors == []
        finally:
            server.terminate()


def test_play_send_review_change_the_plan_and_the_game_obeys(ann, desk, clinic_page):  # noqa: F811
    home, page = ann, clinic_page

    def send_and_import():
        for button in ("Home", "Therapist", "✉ Send to therapist", "OK"):
            home.click(button)
        page.goto(page.url.split("/patients")[0])
        page.set_input_files("[type=file]", next(desk.glob("*.myolog")))
        page.get_by_text("imported 1 new session").wait_for()
        page.get_by_role("link", name="Ann").first.click()

    home.click("Play")
    warm_up(home)
    first = home.play_round()
    send_and_import()
    assert str(first.repetitions) in page.inner_text("main")

    page.get_by_role("link", name="Plan", exact=True).click()
    for select in page.locator("select[id^=gesture-]").all():
        select.select_option("")
    page.select_option("#gesture-flexion", "jump")
    page.click("[data-levels]:has([value='09-quiet']) summary")
    page.check("[name=levels][value='09-quiet']")
    for field, text in {"dose": str(first.repetitions + 5), "hardest": "20", "message": "Gently, <b>Ann</b>"}.items():
        page.fill(f"#{field}", text)
    page.get_by_role("button", name="Save plan").click()
    with page.expect_download() as download:
        page.get_by_text("Download plan file").first.click()
    download.value.save_as(file := desk / download.value.suggested_filename)

    for button in ("Therapist", "⇩ Open a new plan", file.stem, "Use it"):
        home.click(button)
    assert home.says("Gently, <b>Ann</b>")
    home.click("Play")
    second = home.play_round()
    assert (second.round.level.id, second.mapping) == ("09-quiet", {"flexion": "jump"})
    home.click("Finish")
    assert isinstance(home.screen, DoneScreen)
    record = home.store.rounds(home.patient)[-1]
    assert (list(record.gestures), record.plan_number) == (["flexion"], 1) and record.difficulty <= 0.2

    send_and_import()
    assert "Confirmed by the patient" in page.inner_text("main")
