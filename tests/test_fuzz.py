"""Runs the first cases of benchmarks/faults/fuzz.py for each parser."""

import pytest

from benchmarks.faults.fuzz import PARSERS, run_case

CASES = {"recording": 120, "level": 100, "settings": 200, "log": 12, "plan": 15, "glove": 30, "dongle": 100}


@pytest.mark.parametrize("parser", PARSERS)
def test_damaged_input_gives_a_result_or_a_message(parser):
    accepted = [run_case(parser, case) for case in range(CASES[parser])]
    assert any(accepted), "nothing gets past the header, so nothing behind it is tried"
