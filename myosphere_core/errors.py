"""The one error that is shown to a person as it is."""


class UserError(Exception):
    """A problem that the user can mend. Its message is one line with the cause and the remedy."""
