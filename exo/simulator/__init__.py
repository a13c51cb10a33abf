"""The real firmware, driving modelled actuators on a modelled hand."""

from exo.simulator.glove import SimulatedGlove

__all__ = ["SimulatedGlove"]
