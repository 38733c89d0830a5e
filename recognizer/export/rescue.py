"""Getting what is whole out of a damaged NAME.harfkhan."""

import io
import shutil
import struct
import zipfile
from collections.abc import Iterator, Sequence
from copy import copy
from tempfile import TemporaryFile
from typing import IO

from recognizer.errors import ImageError, PasswordError
from recognizer.export.proofread import SourceFile
from recognizer.imaging.documents import open_document

DAMAGE = {  # the keys of the notices that name what was not whole, and their wording
    "saved_cut_short": "the file is cut short or damaged at its end; what was whole is rescued",
    "source_damaged": "the text is whole, but its copy of the source is damaged and may look wrong",
    "source_lost": "the text is whole, but its copy of the source is lost; blank pages stand in",
    "crops_lost": "the text is whole, but its pictures were damaged and are cut out again",
    "page_lost": "the text and its corrections are damaged, and were left out",
    "page_too_large": "the text is too large, and was left out",
}
# Before each member: a signature, its packing, checksum and two sizes, and the lengths of its
# name and of the extra fields that follow the name.
MEMBER_HEADER = struct.Struct("<4s4xH4xIIIHH")
SIGNATURE = b"PK\x03\x04"
SIZE_IS_IN_EXTRA = 0xFFFFFFFF
MOST_MEMBERS = 100_000


def with_new_directory(file: IO[bytes]) -> IO[bytes]:
    """A temporary copy of a zip that has lost the list of members at its end, with a new list."""
    if not (members := list(_members_by_headers(file))):
        raise zipfile.BadZipFile
    mended = TemporaryFile()  # noqa: SIM115
    file.seek(0)
    shutil.copyfileobj(file, mended)
    mended.write(bytes(1 << 17))  # so that zipfile sees nothing of the old list, and starts anew
    with zipfile.ZipFile(mended, "a") as archive:
        archive.infolist().extend(members)
    return mended


def _members_by_headers(file: IO[bytes]) -> Iterator[zipfile.ZipInfo]:
    """Walk a zip from its start, as far as the headers are sound. The last member may be cut."""
    offset, end = 0, file.seek(0, io.SEEK_END)
    for _ in range(MOST_MEMBERS):
        file.seek(offset)
        header = file.read(MEMBER_HEADER.size).ljust(MEMBER_HEADER.size)
        signature, packing, checksum, packed, size, *lengths = MEMBER_HEADER.unpack(header)
        name, extra = map(file.read, lengths)
        if signature != SIGNATURE or file.tell() == end:
            return
        if size == SIZE_IS_IN_EXTRA:
            size, packed = struct.unpack_from("<4xQQ", extra)
        member = zipfile.ZipInfo(name.decode(errors="replace"))
        member.header_offset, member.compress_type, member.CRC = offset, packing, checksum
        member.compress_size = min(packed, end - file.tell())
        member.file_size = member.compress_size if packing == zipfile.ZIP_STORED else size
        yield member
        offset = file.tell() + member.compress_size


def without_checksum(member: zipfile.ZipInfo) -> zipfile.ZipInfo:
    """The same member, which zipfile will then unpack to its end even if it is damaged."""
    member = copy(member)
    del member.CRC
    return member


def still_opens(file: SourceFile) -> bool:
    """Does a damaged source still give its pages? One flipped bit seldom spoils a whole book."""
    try:
        with open_document(file.content) as document:
            document.load(1)
            return document.page_count == file.page_count
    except PasswordError:
        return True
    except ImageError:
        return False


def blank_pdf(sizes: Sequence[tuple[float, float]]) -> bytes:
    """White pages of these widths and heights, in points."""
    import pikepdf

    with pikepdf.new() as pdf:
        for size in sizes:
            pdf.add_blank_page().MediaBox = [0, 0, *size]
        pdf.save(file := io.BytesIO())
    return file.getvalue()
