import sys
from importlib.util import find_spec

import numpy as np
import pytest

from myosphere_core.errors import UserError
from myosphere_core.gestures import DEFAULT_GESTURES, REST
from myosphere_core.resources import ASSETS_FOLDER
from recognizer import Recording
from recognizer.calibration.cues import perform, timetable
from recognizer.evaluation.datasets import training_people
from recognizer.published.catalogue import streaming_recognizer
from recognizer.published.nasri import network
from recognizer.published.nasri.examples import NasriExamples
from recognizer.published.nasri.runtime import NasriNetwork, NetworkCard, fingerprint, load_network, pack_network
from recognizer.recordings.reader import read_labelled
from recognizer.sources import SimulatedArm

NAMES = (REST, "flexion", "extension")


@pytest.mark.skipif(not find_spec("tensorflow"), reason="TensorFlow is not installed")
def test_the_papers_layers_learn_and_litert_agrees_with_keras():
    examples = NasriExamples.of([perform(SimulatedArm(), timetable(NAMES[1:], 2, 3, 3))], NAMES)
    model = network.fit(examples, 3, network.NasriRecipe(epochs=4, batch=32), lambda *_: None)
    shapes = [tuple(layer.output.shape[1:]) for layer in model.layers if layer.weights]
    assert shapes == [(186, 64), (184, 64), (59, 128), (57, 128), (57, 150), (150,), (3,)]
    windows = examples.windows(np.arange(0, len(examples.ends), 3))
    expected, embedding = model.predict_on_batch(windows)
    assert (expected.argmax(axis=1) == examples.classes[::3]).mean() > 0.8
    exported = NasriNetwork(pack_network(network.export(model), NetworkCard(names=NAMES, levels=(1, 9, 9))))
    found, found_embedding = exported.run(windows.swapaxes(1, 2))
    assert np.abs(found - expected).max() < 0.05
    assert np.abs(found_embedding - embedding).mean() < 0.01


def test_soft_and_one_hot_labels():
    assert network.targets(7, "soft")[1] == pytest.approx([0.01, 0.94, 0.01, 0.01, 0.01, 0.01, 0.01])
    assert network.targets(3, "one-hot")[1].tolist() == [0, 1, 0]


def test_windows_are_20_samples_apart_and_stay_within_a_take():
    takes = [Recording(np.full((300, 8), level), cues=[name] * 300) for level, name in enumerate((*NAMES, "tap"))]
    examples = NasriExamples.of([Recording.join(takes)], NAMES)
    assert examples.ends[:7].tolist() == [188, 208, 228, 248, 268, 288, 488]
    assert (examples.windows(np.arange(len(examples.ends))) == examples.classes[:, None, None]).all()


@pytest.mark.parametrize(
    "damage",
    [
        lambda _: b"",
        lambda good: good[:-40],
        lambda good: good[:90_000] + bytes(50) + good[90_050:],
        lambda good: good[:-72] + b"\x08" + good[-71:],
    ],
    ids=["empty", "cut off", "changed weights", "card marked as compressed"],
)
def test_a_damaged_file_is_refused(damage):
    with pytest.raises(UserError, match="damaged"):
        NasriNetwork(damage((ASSETS_FOLDER / "guest.tflite").read_bytes()))


def test_missing_libraries_name_their_remedy(monkeypatch):
    monkeypatch.setitem(sys.modules, "ai_edge_litert.interpreter", None)
    monkeypatch.setitem(sys.modules, "tensorflow", None)
    with pytest.raises(UserError, match="pip install ai-edge-litert"):
        streaming_recognizer("nasri")
    with pytest.raises(UserError, match=r"pip install.*train"):
        network.build(3)


@pytest.mark.parametrize("failure", ["ImportError('DLL load failed')", "OSError('no msvcp140.dll')", "RuntimeError"])
def test_a_tensorflow_that_is_there_but_will_not_load_names_the_remedy(failure, tmp_path, monkeypatch):
    (tmp_path / "tensorflow.py").write_text(f"raise {failure}", "utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "tensorflow", raising=False)
    with pytest.raises(UserError, match=r"AVX.*Visual C\+\+"):
        network.build(3)


def test_the_guest_streams_a_gesture_that_it_has_learnt_and_only_when_it_is_wanted(shared_data):
    take = read_labelled(shared_data / "myo-readings/_readings_right_hand/10101-1/2.txt.gz")[:4000]
    guest = streaming_recognizer("nasri")
    assert guest.gestures == DEFAULT_GESTURES
    commands = np.array([event.gesture for event in guest.feed(take.samples)])
    assert (commands == take.cues[3::4]).mean() > 0.7
    assert {e.gesture for e in streaming_recognizer("nasri", gestures=["fist"]).feed(take.samples)} <= {REST, "fist"}


def test_the_guest_learnt_from_the_training_people_only(shared_data):
    people = training_people(shared_data / "myo-readings")
    learnt = load_network("nasri").card.learnt_from
    assert (len(people), len(learnt)) == (21, sum(map(len, people.values())))
    assert fingerprint(read_labelled(people["10101"][0])) in learnt
    assert fingerprint(read_labelled(shared_data / "myo-readings/_readings_right_hand/10000-1")) not in learnt
