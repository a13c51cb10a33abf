"""How tired the forearm is, compared with its own fresh state. Trained on the simulator only."""

from recognizer.fatigue.monitor import FatigueMonitor, Level

__all__ = ["FatigueMonitor", "Level"]
