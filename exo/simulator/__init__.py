"""The real firmware, driving modelled actuators on a modelled hand."""
