import re
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clinic import write_report
from clinic.reports.charts import MOST_DAYS, MOST_WEEKS, daily_columns, weekly_columns


@pytest.fixture
def report(store, tmp_path):
    def report(patient):
        write_report(store, patient, tmp_path / "out.html")
        return (tmp_path / "out.html").read_text(encoding="utf-8")

    return report


def words(page):
    return " ".join(re.sub("<[^>]*>", " ", page.partition("<main")[2]).split())


def test_only_therapy_is_summed_but_every_round_is_listed(patient, play, clock, report):
    play(patient, ["fist"] * 3 + ["open"])
    clock.set("2026-03-12T09:00+01:00")
    play(patient, ["fist"] * 2)
    play(patient, ["tap"] * 10, "simulated", title="One")
    play(patient, ["fist"] * 20, "replay", title="Two")
    play(patient, ["fist"] * 40, guest=True, title="Three")
    clock.set("2026-03-15T09:00+01:00")
    text = words(report(patient))
    for expected in (
        "Repetitions 6 3 per day played",
        "Days played 2 last played 3 days ago",
        "Time in play 2 min",
        "Rounds finished 2 of 2",
        "3 rounds of simulated, replayed or guest play, with 70 repetitions",
        "10 Mar 2026: 4 repetitions",
        "12 Mar 2026: 2 repetitions",
        "Make a fist 5 0.5 s",
        "Thursday 12 Mar 2026 Therapy: 2 repetitions in 60 s",
        "One Simulated",
        "Two Replay",
        "Three Guest",
    ):
        assert expected in text
    assert "Tap fingers" not in text


def test_demo_rounds_are_charted_and_marked(patient, play, report):
    play(patient, ["extension"] * 4, "replay")
    text = words(report(patient))
    assert "No therapy yet" in text and "Therapy so far" not in text
    for heading in ("Totals", "Repetitions per day", "Repetitions per gesture", "Latest round"):
        assert f"{heading} Not therapy" in text
    assert "Wrist out (extension) 4" in text


def test_no_rounds(patient, report):
    assert "No rounds yet" in words(report(patient))


def test_a_round_interrupted_at_its_start(store, patient, report):
    store.start_session(patient, "armband").start_round("a", "Meadow")
    assert "Meadow Interrupted 0:00" in words(report(patient))


def test_text_stays_text_and_nothing_is_fetched(store, play, report):
    markup = '"><script>alert(1)</script>{{ 7*7 }}'
    patient = store.add_patient(markup)
    play(patient, [markup], title=markup)
    page = report(patient)
    assert "&lt;script&gt;alert(1)&lt;/script&gt;{{ 7*7 }}" in page
    assert not re.search(r"<script|src=|href=|@import|url\((?!#)", page)


def test_a_long_history_is_also_shown_by_week(patient, play, clock, report):
    for day in ("01-04", "01-05", "01-11", "03-10"):
        clock.set(f"2026-{day}T10:00+01:00")
        play(patient, ["fist"])
    text = words(report(patient))
    assert "Week of 29 Dec 2025: 1 repetition" in text and "Week of 5 Jan 2026: 2 repetitions" in text


@given(st.dictionaries(st.dates(date(1970, 1, 1), date(2100, 1, 1)), st.integers(0, 100_000), min_size=1))
def test_charts_stay_readable_whatever_the_clock_said(per_day):
    daily = daily_columns(per_day)
    assert daily.values[max(per_day)] == per_day[max(per_day)]
    for chart, most in ((daily, MOST_DAYS), (weekly_columns(per_day), MOST_WEEKS)):
        if chart:
            assert len(chart.values) <= most
            assert 2 <= len(chart.ticks) <= 6 and chart.ticks[-1] >= max(chart.values.values())
