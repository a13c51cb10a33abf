"""Learning finger angles from a recording, and scoring what was learnt."""
