"""What the game asks of the operating system.

The modules are independent. `interruptions` handles Ctrl-C and shutdown, `absence` notices sleep and idleness,
`keep_awake` keeps the screen on, and `quality` names how much of the picture the computer is asked to draw.
"""
