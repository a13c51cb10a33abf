"""Sound effects and quiet music, all synthesised while the game runs.

Start with `playback.Sounds`, which is what screens use. The effects and the music are written as notes, which
`instruments` and `mixing` turn into sound.
"""
