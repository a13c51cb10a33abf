"""The figures of the demo's rounds."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean


@dataclass(frozen=True, slots=True)
class RoundResult:
    """How a round went. The defaults describe one that a recorded signal did not reach."""

    finished: bool = False
    falls: int = 0
    stars: int = 0
    possible_stars: int = 0
    repetitions: int = 0
    seconds: float = 0.0
    """From the start to the basket on a wall clock, which also runs in pauses and while the glove moves."""

    @property
    def score(self) -> float:
        """The share of the possible stars. A level that has none is scored by reaching the basket."""
        return self.stars / self.possible_stars if self.possible_stars else float(self.finished)

    def __str__(self) -> str:
        if not self.seconds:
            return "not played, because the signal had ended."
        outcome = "reached the basket" if self.finished else "did not finish"
        return (
            f"{outcome} in {self.seconds:.0f} s, with {self.falls} fall(s), "
            f"{self.stars} of {self.possible_stars} stars and {self.repetitions} repetition(s)."
        )


def summary(results: Sequence[RoundResult]) -> dict[str, float]:
    """Return the figures that `demo --json` prints."""
    return {
        "rounds": len(results),
        "finished": sum(result.finished for result in results),
        "finished_without_fall": sum(result.finished and not result.falls for result in results),
        "score": round(fmean(result.score for result in results), 4),
        "repetitions": sum(result.repetitions for result in results),
        "seconds": round(sum(result.seconds for result in results), 2),
    }
