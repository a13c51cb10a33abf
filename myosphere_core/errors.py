"""The one error that is shown to a person as it is."""


class UserError(Exception):
    """An error that the person can put right. Its message is one line with the cause and the remedy."""
