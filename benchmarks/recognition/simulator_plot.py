"""Draws the simulated arm beside a real one, to judge it by eye.

usage: python -m benchmarks.recognition.simulator_plot SITTING OUT.png
"""

import sys

import numpy as np
from matplotlib.figure import Figure
from scipy.signal import welch

from recognizer.calibration.cues import perform, timetable
from recognizer.models.alignment import envelope
from recognizer.recording import RATE
from recognizer.recordings import read_recording
from recognizer.recordings.splitting import takes_of
from recognizer.sources import ArmTraits, SimulatedArm


def main(sitting: str, out: str) -> None:
    cues = timetable(["extension"], holds=2, hold_s=5, rest_s=5, first_rest_s=5)
    arms = {
        "real": next(take for take in takes_of(read_recording(sitting)) if take.gestures == ("extension",))[:5000],
        "simulated, healthy": perform(SimulatedArm(), cues),
        "simulated, severe": perform(SimulatedArm(ArmTraits.impaired(0.8)), cues),
    }
    figure = Figure(figsize=(16, 9), layout="constrained")
    for (raw, level, spectrum, together), (name, recording) in zip(figure.subplots(3, 4), arms.items(), strict=True):
        time = np.arange(len(recording)) / RATE
        held = recording.samples[recording.cues == "extension"]
        loudest = int(held.std(axis=0).argmax())
        raw.plot(time, recording.samples[:, loudest], linewidth=0.3)
        raw.set(title=f"{name}: loudest channel", xlabel="s", ylim=(-130, 130))
        level.plot(time, envelope(recording.samples), linewidth=0.6)
        level.set(title="all envelopes", xlabel="s")
        spectrum.semilogy(*welch(held[:, loudest], RATE, nperseg=64))
        spectrum.set(title="spectrum of the holds", xlabel="Hz")
        together.imshow(np.corrcoef(held.T), vmin=-1, vmax=1, cmap="RdBu")
        together.set(title="correlation of the channels")
    figure.savefig(out, dpi=80)


if __name__ == "__main__":
    main(*sys.argv[1:])
