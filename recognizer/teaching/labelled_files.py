"""Finding the pictures in a folder or a zip that has a folder per letter."""

import json
import os
import re
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from recognizer.alphabet import DIGITS, KASHIDA, TO_PERSIAN
from recognizer.errors import LimitError, RecognizerError
from recognizer.letter.answers import ANSWERS, DIGIT_NAMES, JOINED_SHAPES, NOT_SURE
from recognizer.storage import open_zip

MANIFEST = "harfkhan-samples.json"
KIND = "letter samples"
FORMAT_VERSION = 2  # 2 added joined forms and digits
MAX_ZIP_BYTES = 200_000_000  # unpacked
MAX_ZIP_ENTRIES = 50_000
MAX_MANIFEST_BYTES = 10_000
PICTURE_SUFFIX = re.compile(r"\.(png|jpe?g|jfif|tiff?|bmp|gif|webp|hei[cf]|avif|p[bgp]m)$", re.I)

# Each label in plain ASCII. File names start with it, as some zip tools ruin Persian names.
SLUGS = {letter.char: "_".join(re.findall("[a-z]+", letter.english_name)) for letter in ANSWERS}
SLUGS |= {shape.label: f"{SLUGS[shape.char]}_{shape.form}" for shape in JOINED_SHAPES}
SLUGS |= dict(zip(DIGITS, DIGIT_NAMES, strict=True))
SLUGS[NOT_SURE] = "not_a_letter"
LABEL_BY_NAME = {slug: label for label, slug in SLUGS.items()} | {label: label for label in SLUGS}
del LABEL_BY_NAME[NOT_SURE]
LABEL_BY_NAME["هـ"] = "ه"  # collections name the folder of ه so, whichever way it is written

# Zips without the UTF-8 flag: macOS writes UTF-8 anyway; Windows writes its Arabic code pages.
UTF8_FLAG = 0x800
CODE_PAGES = ("utf-8", "cp720", "cp1256")


class SampleError(RecognizerError):
    """A set of samples is missing, damaged, too large, or no set of samples at all."""


@dataclass(frozen=True)
class LabelledFile:
    label: str | None  # None if neither its folder nor its name is a letter's
    name: str  # for messages
    read: Callable[[], bytes]


def find_labelled_files(
    source: str | os.PathLike[str] | bytes, *, name: str = "samples"
) -> list[LabelledFile]:
    """Every picture in a folder or a zip (a path, or bytes), and in the zips directly inside it."""
    if isinstance(source, bytes):
        files = list(_files_in_zip(source, name, _Allowance()))
    elif Path(source).is_dir():
        name, files = str(source), list(_files_in_folder(Path(source)))
    else:
        name = str(source)
        files = list(_files_in_zip(_read_file(source), name, _Allowance()))
    if not any(file.label for file in files):
        raise SampleError(
            f"{name}: no samples here; expected a folder per letter, such as ب/001.png"
        )
    return files


def label_of(path: str) -> str | None:
    """The letter that a picture's folder is named after; failing that, the one in its own name."""
    *folders, file = path.split("/")
    of_folder, of_file = _letter_named(folders[-1] if folders else ""), _letter_in_file_name(file)
    if of_folder is None or (of_folder, of_file) == ("ه", "هـ"):
        return of_file
    # A numbered folder of letters is someone's way of sorting them, and no label.
    return of_file if of_file and of_folder in DIGITS and of_file not in DIGITS else of_folder


def _letter_named(name: str) -> str | None:
    name = unicodedata.normalize("NFKC", name).translate(TO_PERSIAN).lower()
    name = re.sub(f"{KASHIDA}+", KASHIDA, name.strip(" \u200c\u200d\u200e\u200f"))
    return LABEL_BY_NAME.get(name) or LABEL_BY_NAME.get(name.strip(f" {KASHIDA}\u200c\u200d"))


def _letter_in_file_name(file: str) -> str | None:
    match = re.match(r"([a-z_]+)-[0-9a-f]{12}", file)
    return LABEL_BY_NAME.get(match[1]) if match else None


def _is_hidden(path: str) -> bool:
    """Is this a hidden file, such as macOS and Windows leave in folders?"""
    parts = path.split("/")
    return any(part == "__MACOSX" or re.match(r"\.[^.]", part) for part in parts)


def _files_in_folder(folder: Path) -> Iterator[LabelledFile]:
    for path in sorted(folder.rglob("*")):
        inner = path.relative_to(folder).as_posix()
        if _is_hidden(inner) or path.is_dir():
            continue
        if path.name == MANIFEST:
            _check_manifest(_read_file(path), str(folder))
        elif path.suffix.lower() == ".zip":
            yield from _files_in_zip(_read_file(path), str(path), _Allowance())
        elif PICTURE_SUFFIX.search(path.name):
            label = label_of(f"{folder.resolve().name}/{inner}")
            yield LabelledFile(label, str(path), partial(_read_file, path))


def _read_file(path: str | os.PathLike[str]) -> bytes:
    try:
        if Path(path).stat().st_size > MAX_ZIP_BYTES:
            raise SampleError(f"{path}: too large; the limit is {MAX_ZIP_BYTES // 10**6} MB")
        return Path(path).read_bytes()
    except FileNotFoundError as error:
        raise SampleError(f"{path}: no such file or folder") from error
    except OSError as error:
        raise SampleError(f"{path}: cannot be read ({error.strerror})") from error


@dataclass
class _Allowance:
    """What a zip and the zips inside it may still unpack to, between them."""

    size: int = MAX_ZIP_BYTES
    entries: int = MAX_ZIP_ENTRIES


def _files_in_zip(
    data: bytes, name: str, allowance: _Allowance, *, is_inner: bool = False
) -> Iterator[LabelledFile]:
    limit = f"{MAX_ZIP_BYTES // 10**6} MB unpacked, in {MAX_ZIP_ENTRIES:,} files"
    too_large = f"{name}: too large; the limit is {limit}"
    try:
        archive = open_zip(data)
    except LimitError as error:
        raise SampleError(too_large) from error
    except Exception as error:  # zipfile fails in many ways on a damaged directory
        raise SampleError(f"{name}: damaged, or not a zip") from error
    members = archive.infolist()
    allowance.size -= sum(member.file_size for member in members)
    allowance.entries -= len(members)
    if allowance.size < 0 or allowance.entries < 0:
        raise SampleError(too_large)
    for member, path in zip(members, _member_paths(members, name), strict=True):
        read = partial(_read_member, archive, member, f"{name}: {path}")
        if _is_hidden(path):
            continue
        if path.split("/")[-1] == MANIFEST:
            _check_manifest(read(), name)
        elif path.lower().endswith(".zip") and not is_inner:
            yield from _files_in_zip(read(), f"{name}: {path}", allowance, is_inner=True)
        elif PICTURE_SUFFIX.search(path):
            yield LabelledFile(label_of(path), f"{name}: {path}", read)


def _read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> bytes:
    if member.flag_bits & 1:
        raise SampleError(f"{name}: locked with a password")
    try:
        return archive.read(member)
    except NotImplementedError as error:
        advice = "zip it again with the usual settings"
        raise SampleError(f"{name}: packed in an unusual way; {advice}") from error
    except Exception as error:
        raise SampleError(f"{name}: damaged inside the zip") from error


def _member_paths(members: list[zipfile.ZipInfo], name: str) -> list[str]:
    """The members' names, in whichever code page makes the most sense of them."""
    readings = [[_decode(member, page) for member in members] for page in CODE_PAGES]
    scores = [sum(map(_score_path, paths)) for paths in readings]
    best = [paths for paths, score in zip(readings, scores, strict=True) if score == max(scores)]
    if any(list(map(label_of, paths)) != list(map(label_of, best[0])) for paths in best[1:]):
        raise SampleError(
            f"{name}: its folder names could be several letters; rename them in English "
            "(alef, be, pe...) and zip it again"
        )
    return best[0]


def _score_path(path: str) -> int:
    """Score a decoded path: 1 if its folder is a letter, and 1 more if its file's name agrees."""
    *folders, file = path.split("/")
    letter = _letter_named(folders[-1]) if folders else None
    return 0 if letter is None else 1 + (letter == _letter_in_file_name(file))


def _decode(member: zipfile.ZipInfo, code_page: str) -> str:
    name = member.filename
    # Without the flag, zipfile has guessed code page 437, unless it found a Unicode name.
    if not member.flag_bits & UTF8_FLAG and not re.search("[\u0600-\u06ff]", name):
        name = name.encode("cp437", "replace").decode(code_page, "replace")
    return name.replace("\\", "/")


def _check_manifest(data: bytes, name: str) -> None:
    try:
        manifest = json.loads(data[:MAX_MANIFEST_BYTES])
        is_ours, is_newer = manifest["kind"] == KIND, manifest["version"] > FORMAT_VERSION
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise SampleError(f"{name}: {MANIFEST} is damaged") from error
    if not is_ours:
        raise SampleError(f"{name}: these are not letter samples")
    if is_newer:
        raise SampleError(f"{name}: made by a newer Harfkhan; please upgrade")
