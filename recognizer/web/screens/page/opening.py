"""What a worker process makes of an upload: a picture, a PDF or a saved document."""

import hashlib
import io
import os
import secrets
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path

from recognizer.errors import ImageError, PasswordError, blamed_on
from recognizer.export.notices import Notice
from recognizer.export.proofread import SourceFile
from recognizer.export.saved_file import is_saved, open_saved
from recognizer.imaging.documents import open_document
from recognizer.imaging.load import explained, open_image, turn_upright
from recognizer.lines.cursive.hand import is_hand
from recognizer.page.reading import Progress
from recognizer.web.screens.page.proof import Proof
from recognizer.web.screens.page.view import jpeg_address
from recognizer.web.server.budget import Upload

THUMBNAIL = (160, 160)  # pixels

Key = tuple[int, str]  # a page's number, and the method


@dataclass(frozen=True)
class OpenFile(SourceFile):
    digest: str = ""  # of its bytes; by this the browser knows the same file again
    thumbnail: str = field(default="", repr=False)  # the address of a small picture of it
    upload: Upload | None = None  # what it came in, which stays on disk while it is held here
    id: str = field(default_factory=partial(secrets.token_hex, 8))


@dataclass(frozen=True)
class Opened:
    files: tuple[OpenFile, ...]
    proofs: dict[Key, Proof] = field(default_factory=dict)  # of a saved document, as is
    method: str | None = None
    damage: tuple[Notice, ...] = ()  # what was not whole in it


@dataclass(frozen=True)
class HandFile:
    """A NAME.hand that has been checked."""

    name: str  # empty for one that has just been learnt
    data: bytes = field(repr=False)
    line_count: int

    @cached_property
    def id(self) -> str:
        return hashlib.sha256(self.data).hexdigest()[:16]


@dataclass(frozen=True)
class Locked:
    """None of the passwords that were given opens this file."""

    name: str


def open_upload(
    upload: Upload, progress: Progress, passwords: Sequence[str] = ()
) -> Opened | Locked:
    """Open an upload. Saved work may hold several locked files, so each gets every password."""
    with blamed_on(upload.name):
        if is_hand(upload):
            raise ImageError(f"{upload.name}: no document; open a hand under My handwriting")
        if is_saved(upload):
            return _open_saved(upload, progress, passwords)
        file = _unlock(SourceFile(upload.name, upload), passwords)
        return file if isinstance(file, Locked) else Opened((file,))


def _open_saved(upload: Upload, progress: Progress, passwords: Sequence[str]) -> Opened | Locked:
    with open_saved(upload, upload.name) as saved:
        upload.unpacked.mkdir(exist_ok=True)
        files, proofs = [], {}
        for source in saved.unpack_files(upload.unpacked):
            content = Upload(source.name, Path(os.fsdecode(source.content)))
            file = _unlock(replace(source, content=content), passwords)
            if isinstance(file, Locked):
                return file
            if file.page_count != source.page_count:
                raise ImageError(f"{upload.name}: damaged; {source.name} has other pages")
            files.append(file)
        for index, page in enumerate(saved.whole_pages()):
            progress(index, len(saved.contents.pages))
            proofs[page.number, page.read.method] = Proof.of(page.read, page.corrections)
        return Opened(tuple(files), proofs, saved.contents.method, tuple(saved.damage))


def _unlock(source: SourceFile, passwords: Sequence[str]) -> OpenFile | Locked:
    for password in ("", *passwords):
        with suppress(PasswordError):
            return open_file(source.name, source.content, password)
    return Locked(source.name)


def open_file(name: str, content: os.PathLike[str] | bytes, password: str = "") -> OpenFile:
    with open_document(content, name=name, password=password) as document:
        if (page_count := document.page_count) == 1:
            document.load(1)  # now, or a damaged picture would push the open document off the desk
    with io.BytesIO(content) if isinstance(content, bytes) else Path(content).open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    return OpenFile(name, content, page_count, password, digest, _thumbnail(name, content))


def _thumbnail(name: str, content: os.PathLike[str] | bytes) -> str:
    """A small copy of a picture, for putting photographs in order. A PDF has none."""
    source = content if isinstance(content, bytes) else Path(content)
    with suppress(ImageError), explained(name), open_image(source, name=name) as image:
        image.thumbnail(THUMBNAIL)
        return jpeg_address(turn_upright(image, like=image).convert("RGB"))
    return ""
