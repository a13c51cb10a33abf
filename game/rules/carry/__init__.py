"""The rules of Carry: close the hand on a sphere, hold it steadily while it travels, and open to drop it.

Start with `round.CarryRound`. It plays one `attempt.Attempt` for each `course.Errand` of the level.
"""
