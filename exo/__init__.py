"""The exo-glove, which turns gestures into safe movement of the hand. Start reading at `glove.py`.

Three layers stop or limit the glove:

- `glove.py`: `Glove.halt` is the stop on the computer. That module's docstring lists everything that calls it.
- `control/guard.py`: `Guard.allow` cuts every command down to the plan's limits and the highest speed.
- `firmware/device.py`: `Device._stop` is the stop on the glove's own board. It works even if the computer is dead.

`control/` decides how each finger moves, `connection.py` and `link/` talk to the board, and `simulator/` stands in for
the hardware. docs/glove.md and docs/glove-protocol.md describe the whole.
"""

from exo.glove import Glove, open_glove
from myosphere_core.glove import GloveState, Movement, Prescription

__all__ = ["Glove", "GloveState", "Movement", "Prescription", "open_glove"]
