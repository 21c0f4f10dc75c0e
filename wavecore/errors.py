"""The one exception that bad input raises."""


class InputError(ValueError):
    """Data or options that cannot be used.

    The message names the cause and the remedy, in plain text that a page can show as it is.
    """
