"""The research commands: `angles`, `stim` and `glove bench`.

`myosphere --help` imports these modules, so each command imports what is slow to load inside its own function.
"""
