"""Every failure that a user can cause. The message names the file and the cause."""


class RecognizerError(Exception):
    """Something expected went wrong; show the message, not a traceback."""

    exit_code = 1


class ImageError(RecognizerError):
    """An input is missing, damaged, too large or not a picture."""


class ModelError(RecognizerError):
    """A model file is missing, damaged, or of another kind or a newer format."""


class RetryableError(RecognizerError):
    """Nothing need be wrong with the input: there was no room, or a worker died or hung."""


class UsageError(RecognizerError):
    """The call itself is wrong, such as an unknown method."""

    exit_code = 2
