"""Every failure that a user can cause. The message names the file and the cause."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import gettempdir


class RecognizerError(Exception):
    """Something expected went wrong; show the message, not a traceback."""

    exit_code = 1


class ImageError(RecognizerError):
    """An input is missing, damaged, too large or not a picture."""


class PasswordError(ImageError):
    """A PDF needs a password to be opened."""


class WrongPasswordError(PasswordError):
    """A password was given, but it does not open the PDF."""


class ModelError(RecognizerError):
    """A model file is missing, damaged, or of another kind or a newer format."""


class WriteError(RecognizerError):
    """A result cannot be saved."""


class RetryableError(RecognizerError):
    """Nothing need be wrong with the input: there was no room, or a worker died or hung."""


class UsageError(RecognizerError):
    """The call itself is wrong, such as an unknown method."""

    exit_code = 2


class LimitError(ValueError):
    """A file passes the limit that the message names. Whoever catches it adds the file's name."""


@contextmanager
def blame_temporary_folder() -> Iterator[None]:
    """Turn "no space left", however a library has wrapped it, into an error that names the folder.

    Writing a result raises a `WriteError` of its own, so any other write was to a temporary file.
    """
    try:
        yield
    except Exception as error:
        cause: BaseException | None = error
        while cause and not isinstance(cause, WriteError):
            if isinstance(cause, OSError) and cause.errno in (errno.ENOSPC, errno.EDQUOT):
                advice = "make room there, or set TMPDIR to another folder"
                raise WriteError(
                    f"{gettempdir()}: the temporary folder is full; {advice}"
                ) from error
            cause = cause.__cause__ or cause.__context__
        raise


@contextmanager
def blamed_on(name: str) -> Iterator[None]:
    """Turn any exception into a `RecognizerError` that names this file, so a batch can go on."""
    try:
        with blame_temporary_folder():
            yield
    except RecognizerError:
        raise
    except MemoryError as error:
        raise ImageError(f"{name}: not enough memory") from error
    except OSError as error:
        raise ImageError(f"{name}: cannot be read ({error.strerror or error})") from error
    except Exception as error:
        raise ImageError(f"{name}: failed unexpectedly ({error!r})") from error
