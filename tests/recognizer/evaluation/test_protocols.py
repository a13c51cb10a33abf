import numpy as np
import pytest

from myosphere_core.errors import UserError
from myosphere_core.gestures import REST
from recognizer import Recording
from recognizer.evaluation import datasets, protocols
from recognizer.evaluation.evaluator import Evaluator
from recognizer.evaluation.protocols import cross_validate, groups_of
from recognizer.evaluation.scores import Evaluation, Scores
from recognizer.published.nasri.runtime import NasriNetwork


def test_scores_of_a_worked_example():
    scores = Scores.count(("a", "b", "c"), np.array([0, 0, 0, 1, 1]), np.array([0, 0, 1, 1, 2]))
    assert scores.confusion.tolist() == [[2, 1, 0], [0, 1, 1], [0, 0, 0]]
    assert scores.sensitivity == {"a": 2 / 3, "b": 1 / 2, "c": None}
    assert scores.specificity == {"a": 1, "b": 2 / 3, "c": 4 / 5}
    other = Scores(("b", "a"), np.array([[90, 0], [0, 10]]))
    result = Evaluation("", "", parts={"one": scores, "other": other})
    assert result.accuracy == pytest.approx(0.8)
    assert result.pooled.confusion.diagonal().tolist() == [12, 91, 0]


def test_tested_windows_cross_changes_of_cue_but_no_join(wizard_recording):
    take = Recording(np.ones((102, 8)), cues=np.repeat([REST, "fist"], [60, 42]))
    evaluator = Evaluator("hudgins-lda", "")
    evaluator.run("part", wizard_recording, Recording.join([take, take]))
    assert evaluator.result.parts["part"].confusion.sum(axis=1)[:2].tolist() == [2 * 2, 2 * 9]


@pytest.fixture
def runs(monkeypatch):
    found = []
    monkeypatch.setattr(Evaluator, "run", lambda _, *arguments: found.append(arguments))
    return found


def test_cote_allards_protocol_and_its_people(tmp_path, runs):
    takes = [f"EvaluationDataset/{who}/{at}" for who in ("Male0", "Male15") for at in ("training0", "Test0", "Test1")]
    for level, take in enumerate([*takes, "PreTrainingDataset/Male0/training0"]):
        (tmp_path / take).mkdir(parents=True)
        for number in range(28):
            np.full((100, 8), -level, "<i2").tofile(tmp_path / take / f"classe_{number}.dat")
    protocols.evaluate(tmp_path, "hudgins-lda", cycles=2)
    [(person, learnt, tested)] = runs
    assert (person, len(learnt), len(tested)) == ("Male0", 1400, 5600)
    assert (set(learnt.samples.flat), set(tested.samples.flat)) == ({0}, {-1, -2})
    assert datasets.training_people(tmp_path) == {"Male0": [tmp_path / "PreTrainingDataset/Male0/training0"]}
    assert datasets.training_people(tmp_path / "EvaluationDataset") == {}


def test_the_warm_up_gets_two_seconds_of_a_repetition_that_is_not_tested(tmp_path, runs):
    for level, take in enumerate(["training/R_0", "trial_1/R_0", "trial_1/R_1", "trial_2/R_0"]):
        for number in range(2):
            file = tmp_path / f"subject0/{take}_C_{number}.csv"
            file.parent.mkdir(parents=True, exist_ok=True)
            np.savetxt(file, np.full((600, 8), -level), "%d", ",")
    protocols.evaluate(tmp_path, "hudgins-lda")
    [(_, warm_up, tested, [before])] = runs
    assert [set(part.samples.flat) for part in (before, warm_up, tested)] == [{0}, {-1}, {-2, -3}]
    assert (len(warm_up), len(tested)) == (800, 2400)


def test_every_person_is_tested_once_by_a_network_that_has_not_seen_them(wizard_recording, monkeypatch):
    monkeypatch.setattr(NasriNetwork, "__init__", lambda self, content: setattr(self, "seen", content))
    tested = []
    monkeypatch.setattr(Evaluator, "test_network", lambda self, name, _: tested.append((name, self.network.seen)))
    people = {str(number): [wizard_recording[:number]] for number in range(1, 8)}
    cross_validate(people, 3, 0, lambda _, recordings: bytes(map(len, recordings)))
    assert sorted(name for name, _ in tested) == list(people)
    assert all(int(name) not in seen and len(seen) in (4, 5) for name, seen in tested)
    with pytest.raises(UserError, match="fewer folds"):
        groups_of(["a", "b"], 3, 0)


def test_the_baseline_on_stroke_survivors(shared_data):
    result = protocols.evaluate(shared_data / "stroke", "hudgins-lda")
    assert len(result.parts) == 10
    assert 0.73 < result.accuracy < 0.80
    assert "single unbroken run" in result.notes[0]
