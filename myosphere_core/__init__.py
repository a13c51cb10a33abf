"""What all packages share. This package imports none of the others.

Start with `gestures`, whose `GestureEvent` carries each command from the recognizer to the game, the glove and the log.
`actions`, `glove`, `arrays` and `errors` hold the other shared types. `files`, `settings`, `spreadsheet`, `versions`,
`locks` and `resources` deal with files.
"""
