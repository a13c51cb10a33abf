"""`myosphere record` shows cues in the terminal and saves what the armband sends."""

import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from game.system.interruptions import uninterrupted
from myosphere.options import (
    SILENT_ARMBAND,
    AddressOption,
    PortOption,
    SourceOption,
    make_source,
    require_new_recording,
)
from myosphere_core.errors import UserError
from myosphere_core.gestures import DEFAULT_GESTURES, REST, gesture_name, gesture_title, require_new_name

if TYPE_CHECKING:
    from recognizer.calibration.cues import CuedRecorder
    from recognizer.live import GestureStream


def record(
    out: Annotated[Path, typer.Option(metavar="FILE.csv", help="Where to save. A name in .gz is compressed.")],
    gestures: Annotated[str, typer.Option(help="Names, with commas between.")] = ",".join(DEFAULT_GESTURES),
    holds: Annotated[int, typer.Option(min=1, max=100, help="Holds of each gesture.")] = 3,
    hold: Annotated[float, typer.Option(min=0.5, max=60, help="Seconds in a hold.")] = 3.0,
    rest: Annotated[float, typer.Option(min=0.5, max=60, help="Seconds between holds.")] = 3.5,
    wait: Annotated[float, typer.Option(min=0, help="Seconds to wait for a silent armband.")] = 30.0,
    source: SourceOption = "auto",
    port: PortOption = None,
    address: AddressOption = None,
) -> None:
    """Save a cued recording. The cues appear in the terminal."""
    from recognizer.calibration.cues import CuedRecorder, timetable
    from recognizer.live import GestureStream
    from recognizer.recordings import write_recording

    names = _parse_gestures(gestures)
    require_new_recording(out)
    recorder = CuedRecorder(timetable(names, holds, hold, rest, first_rest_s=2 * rest))
    with GestureStream(make_source(source, port, address)) as stream:
        try:
            _follow_cues(stream, recorder, wait)
        finally:
            with uninterrupted():
                if len(recording := recorder.recording()):
                    write_recording(recording, out)
                    typer.echo(f"Saved {recording.seconds:.0f} s{'' if recorder.done else ' (cut short)'} in {out}")


def _parse_gestures(listed: str) -> list[str]:
    """Split the value of `--gestures` into distinct, valid gesture names."""
    names = list(dict.fromkeys(filter(None, map(gesture_name, listed.split(",")))))
    if not names or REST in names:
        raise UserError("--gestures needs names other than rest, such as fist,open.")
    for index, name in enumerate(names):
        require_new_name(name, names[:index])
    return names


def _follow_cues(stream: "GestureStream", recorder: "CuedRecorder", wait: float) -> None:
    """Print each cue until the recording is done. Give up after `wait` seconds without a usable signal."""
    from recognizer.live.cue_run import CueRun

    run = CueRun(stream, recorder)
    last_printed, heard_at = "", time.monotonic()
    while not recorder.done:
        time.sleep(0.02)
        run.update()
        if run.waiting:
            if time.monotonic() - heard_at > wait:
                raise UserError((stream.problem if stream.is_heard else stream.source.status.problem) or SILENT_ARMBAND)
            words = stream.problem if stream.is_heard else "Waiting for the armband..."
        else:
            heard_at, words = time.monotonic(), gesture_title(recorder.cue.gesture)
            if recorder.cue.gesture == REST and recorder.next_gesture:
                words += f" (next: {gesture_title(recorder.next_gesture)})"
        if words != last_printed:
            typer.echo(last_printed := words, err=True)
