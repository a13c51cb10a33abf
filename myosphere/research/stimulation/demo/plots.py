"""Draws the report's plots, each as the bytes of an SVG file."""

import io
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from myosphere.research.stimulation import examples, hand, waveform
from myosphere.research.stimulation.demo.chain import DemoRun
from myosphere_core.arrays import Floats

_TEAL, _AMBER, _GREY, _LINE, _INK = "#0b7479", "#c27a10", "#76888f", "#dbe4e6", "#52646b"
# The plot of the amplitude uses a PWM carrier of this frequency.
_ENVELOPE_CARRIER_HZ = 600
# A filter needs about this cut-off to keep the shape of a 100 µs pulse.
_PULSE_CUTOFF_HZ = 30_000


def emg(run: DemoRun, column: int) -> bytes:
    signal = run.test.emg[column, :, :2]
    figure, (axes,) = _figure(("The signal, first two channels", "Time (s)", "mV" if run.source else "Myo units"))
    for channel, colour in zip(signal.T, (_TEAL, _AMBER), strict=False):
        axes.plot(np.arange(len(channel)) / run.test.rate, channel, color=colour, linewidth=0.5, alpha=0.8)
    return _svg(figure)


def response(run: DemoRun, column: int, joint: int) -> bytes:
    """Plot one joint's angle, amplitude and gain in the test trial `column`."""
    figure, (angle, volts, gain) = _figure(
        ("Angle", "Time (s)", "Degrees"), ("Amplitude", "Time (s)", "V"), ("Gain", "Time (s)", "% of healthy")
    )
    hands = {name: angles[:, column, joint] for name, angles in run.trial.hands.items()}
    for (name, angles), colour, width in zip(hands.items(), (_LINE, _AMBER, _TEAL), (6, 1.6, 1.6), strict=True):
        angle.plot(hand.TIMES, angles, color=colour, linewidth=width, label=name.capitalize())
    pulses, given = hand.TIMES[:: hand.STEPS_PER_PULSE], run.trial.amplitudes[:, column, joint]
    wanted = examples.wanted_amplitude(examples.shortfall(hands["healthy"], hands["impaired"]))
    volts.plot(pulses, wanted, color=_LINE, linewidth=6, label="Wanted")
    volts.plot(pulses, given, color=_TEAL, label="LSTM")
    gain.axhline(100 * hand.IMPAIRED_GAIN, color=_AMBER, label="Impaired")
    gain.plot(hand.TIMES, 100 * hand.stimulated_gain(given), color=_TEAL, label="Stimulated")
    return _svg(figure)


def controllers(run: DemoRun) -> bytes:
    figure, (axes,) = _figure(("Error over all joints; the load acts in the shaded second", "Time (s)", "Degrees"))
    axes.axvspan(*hand.LOAD_S, color=_LINE, alpha=0.4, linewidth=0)
    for (name, errors), colour in zip(run.disturbed.items(), (_GREY, _AMBER, _TEAL), strict=True):
        axes.plot(hand.TIMES, errors, color=colour, label=name)
    return _svg(figure)


def signal(amplitudes: Floats) -> bytes:
    """Plot one joint's pulses, the strongest of them as PWM, and the amplitude after the paper's filter."""
    figure, (train, pulse, envelope) = _figure(
        ("Pulses at 30 Hz", "Time (s)", "V"),
        ("The strongest pulse", "Time (µs)", "V"),
        ("Amplitude, through PWM", "Time (s)", "V"),
    )
    periods = waveform.pulse_train(amplitudes).reshape(len(amplitudes), -1)
    times = np.arange(len(periods)) / waveform.PULSE_HZ
    train.vlines(times, periods.min(axis=1), periods.max(axis=1), color=_TEAL, linewidth=0.6)

    strongest = periods[amplitudes.argmax(), : round(3 * waveform.PHASE_S * waveform.SAMPLE_HZ)]
    switched = waveform.pwm(strongest)
    micros = np.arange(len(switched)) / waveform.PWM_STEPS / waveform.SAMPLE_HZ * 1e6
    pulse.plot(micros, switched, color=_LINE, linewidth=0.6, label="PWM")
    for cutoff, colour, label in ((_PULSE_CUTOFF_HZ, _TEAL, "30 kHz"), (waveform.PAPER_CUTOFF_HZ, _AMBER, "30 Hz")):
        pulse.plot(micros, waveform.reconstruct(switched, waveform.SAMPLE_HZ, cutoff), color=colour, label=label)

    held = np.repeat(amplitudes, _ENVELOPE_CARRIER_HZ // waveform.PULSE_HZ)
    smooth = waveform.reconstruct(waveform.pwm(held), _ENVELOPE_CARRIER_HZ, waveform.PAPER_CUTOFF_HZ)
    times = np.arange(len(held)) / _ENVELOPE_CARRIER_HZ
    envelope.plot(times, held, color=_LINE, linewidth=6, label="Sent")
    envelope.plot(times, smooth[:: waveform.PWM_STEPS], color=_TEAL, label="After the 30 Hz filter")
    return _svg(figure)


def _figure(*panels: tuple[str, str, str]) -> tuple[Figure, list[Any]]:
    """Return a figure and its axes, with a panel for each (title, x label, y label)."""
    figure = Figure(figsize=(11, 2.9), layout="constrained")
    for place, (title, across, upward) in enumerate(panels, 1):
        axes = figure.add_subplot(1, len(panels), place)
        axes.set_title(title, loc="left", fontsize=10, fontweight="bold")
        axes.set_xlabel(across, color=_INK, fontsize=9)
        axes.set_ylabel(upward, color=_INK, fontsize=9)
        axes.tick_params(colors=_INK, labelsize=9, length=0)
        axes.spines[["top", "right", "left", "bottom"]].set_visible(False)
        axes.grid(axis="y", color=_LINE, linewidth=0.6)
        axes.set_axisbelow(True)
    return figure, figure.axes


def _svg(figure: Figure) -> bytes:
    for axes in figure.axes:
        if axes.get_legend_handles_labels()[0]:
            below = (0.5, -0.22)
            axes.legend(
                loc="upper center",
                bbox_to_anchor=below,
                ncols=3,
                frameon=False,
                fontsize=9,
                handlelength=1,
                columnspacing=1,
            )
    file = io.BytesIO()
    figure.savefig(file, format="svg", metadata={"Date": None})
    return file.getvalue()
