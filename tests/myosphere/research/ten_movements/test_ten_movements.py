from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from myosphere.research.ten_movements.evaluation import evaluate, score, validate
from myosphere.research.ten_movements.features import spectrum_statistics
from myosphere.research.ten_movements.models import BEST, fit
from myosphere.research.ten_movements.trials import MOVEMENTS, read_person, simulated_person, split
from myosphere_core.errors import UserError


def arrays():
    """Noise whose loudness on two channels tells the movement."""
    classes = np.tile(np.arange(10), 6)
    gains = 2.0 ** np.stack([classes % 4, classes // 4], axis=-1)
    return {
        "emg_mv": (np.random.default_rng(0).normal(size=(60, 1000, 2)) * gains[:, None]).astype(np.float16),
        "movement": np.array(MOVEMENTS)[classes],
        "trial": np.repeat(np.arange(1, 7), 10),
    }


def save(path, **changes):
    np.savez(path, **{name: value for name, value in (arrays() | changes).items() if value is not None})
    return path


@pytest.fixture(scope="module")
def person():
    return simulated_person(3)


def test_a_file_is_read_and_split_by_trial_number(tmp_path):
    trials = read_person(save(tmp_path / "a.npz"))
    training, test = split(trials)
    assert trials.rate == 1000
    assert (set(training.numbers), set(test.numbers)) == ({1, 2, 3, 4}, {5, 6})
    assert test.movements == MOVEMENTS * 2
    assert np.array_equal(test.emg, arrays()["emg_mv"][40:])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"trial": None}, "lacks trial"),
        ({"movement": np.array(["HC"] * 60, object)}, "plain arrays"),
        ({"movement": np.array(["wave"] * 60)}, "'wave' is not a movement"),
        ({"trial": np.arange(60)}, "from 1 to 6"),
        ({"trial": np.ones(59)}, "do not match"),
        ({"emg_mv": np.ones((60, 1000))}, "wrong form"),
        ({"emg_mv": np.ones((60, 2, 1000))}, "wrong form"),
        ({"emg_mv": np.full((60, 1000, 2), np.nan)}, "missing or infinite"),
        ({"emg_mv": np.ones((60, 1000, 2))}, "flat"),
        ({"trial": np.ones(60)}, "Record all six"),
        ({"movement": np.array(["HC"] * 60)}, "fewer than two"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(tmp_path, changes, message):
    with pytest.raises(UserError, match=f"^ann.*{message}"):
        evaluate(save(tmp_path / "ann.npz", **changes))


@given(share=st.floats(0, 0.99))
def test_a_file_cut_short_is_refused(tmp_path, share):
    path = save(tmp_path / "a.npz")
    whole = path.read_bytes()
    path.write_bytes(whole[: int(share * len(whole))])
    with pytest.raises(UserError, match="damaged"):
        read_person(path)


def test_wrong_paths_and_names_are_refused(tmp_path):
    with pytest.raises(UserError, match="Cannot open"):
        evaluate(tmp_path / "absent.npz")
    with pytest.raises(UserError, match=r"no \.npz file"):
        evaluate(tmp_path)
    with pytest.raises(UserError, match="Choose from"):
        evaluate(tmp_path, ["oracle"])


@pytest.mark.parametrize("model", [BEST, "lda", "boosting"])
def test_the_simulated_movements_are_learned(person, model):
    assert score(person.numbered(1, 2), person.numbered(5, 6), model).accuracy >= 0.7


def test_the_lstm_learns(person, monkeypatch):
    pytest.importorskip("tensorflow")
    monkeypatch.setattr("myosphere.research.ten_movements.learners._EPOCHS", 15)
    assert score(person.numbered(1, 2), person.numbered(5, 6), "lstm").accuracy >= 0.7


def test_two_movements_and_a_dead_channel_are_enough(person):
    kept = np.isin(person.movements, ("HC", "T-L"))
    emg = person.emg[kept] * (np.arange(8) > 0)
    training, test = split(replace(person, emg=emg, movements=("HC", "T-L") * 6, numbers=person.numbers[kept]))
    assert fit(training).predict(test.emg) == ["HC", "T-L"] * 2


def test_emg_unlike_the_training_is_refused(person):
    classifier = fit(person)
    for emg in (person.emg[0], person.emg[:, :20], person.emg[..., :2], person.emg * np.nan):
        with pytest.raises(UserError):
            classifier.predict(emg)


def test_test_trials_are_not_learned_and_each_counts_once(tmp_path):
    save(tmp_path / "right.npz")
    mislabelled = {name: values[:50] for name, values in arrays().items()}
    mislabelled["movement"][40:] = np.roll(MOVEMENTS, 1)
    save(tmp_path / "wrong.npz", **mislabelled)
    shares = []
    result = evaluate(tmp_path, progress=lambda _, done: shares.append(done))[BEST]
    assert {name: part.accuracy for name, part in result.parts.items()} == {"right": 1, "wrong": 0}
    assert result.accuracy == pytest.approx(20 / 30)
    assert shares == [0, 0.5, 1]


def test_validation_never_learns_the_trial_that_it_scores(person):
    training, _ = split(person)
    noise = replace(training, emg=np.random.default_rng(0).normal(size=training.emg.shape))
    scores = validate(noise, BEST)
    assert scores.confusion.sum() == 40
    assert scores.accuracy < 0.3


def test_harmonics_count_against_sinad_but_not_snr():
    phase = np.arange(250) * 2 * np.pi / 250
    window = np.sin(10 * phase) + 0.5 * np.sin(20 * phase) + 0.1 * np.sin(37 * phase)
    assert np.exp(spectrum_statistics(window[None])[-2:]) == pytest.approx([1 / 0.01, 1 / 0.26])


def test_the_best_model_names_real_trials(shared_data):
    assert evaluate(shared_data / "ten-fingers")[BEST].accuracy >= 0.95


def test_an_archive_that_unpacks_too_far_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("myosphere.research.ten_movements.trials._MAX_BYTES", 1000)
    np.savez_compressed(tmp_path / "person.npz", emg_mv=np.zeros(1000))
    with pytest.raises(UserError, match="limit"):
        read_person(tmp_path / "person.npz")
