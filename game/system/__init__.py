"""What the game asks of the operating system.

The modules are independent. `interruptions` handles Ctrl-C and shutdown, `absence` notices sleep and idleness, and
`keep_awake` keeps the screen on.
"""
