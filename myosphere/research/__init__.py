"""Research code that no patient runs. Only `myosphere/cli.py` may import it.

- `commands/` holds the commands that start everything else here. Start reading there.
- `angles/` predicts each finger's angle from the armband (docs/angles.md).
- `glove_bench/` measures the glove's controllers on simulated gloves (docs/glove.md).
- `stimulation/` is the stimulation bench, which never drives a person (docs/stimulation.md).
- `ten_movements/` tells ten finger movements apart, for that bench.
"""
