"""The commands, each in a module of its own. `myosphere/cli.py` lists them, and `play.py` opens the game.

Every start of the program imports all of these modules. So each imports `clinic`, `exo`, `recognizer` and most of
`game` only inside its functions, which keeps `--help` and the other commands quick.

The docstring of a command's function is its text in `--help`.
"""
