"""Does the scripted player reach the basket on each check person's real EMG?

usage: python -m benchmarks.demo_people MYO_READINGS
"""

import sys
import tempfile
from pathlib import Path

from clinic import Store
from game.levels import shipped_levels
from myosphere.demo.performers import replayed_performer
from myosphere.demo.script import Demo
from myosphere.demo.stage import Stage

CHECK_PEOPLE = ("10000", "12548", "26082", "41924", "45744", "54321", "66666", "78549", "95462")


def main(data: Path) -> None:
    for person in CHECK_PEOPLE:
        performer = replayed_performer(min(data.glob(f"_readings_*/{person}-*")))
        with (
            tempfile.TemporaryDirectory() as folder,
            Store(Path(folder)) as store,
            Demo(store, store.add_patient(person), performer, Stage()) as demo,
        ):
            demo.calibrate()
            played = demo.play(shipped_levels()[0])
        print(f"{person}: finished={played.finished} falls={played.falls} seconds={played.time:.0f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
