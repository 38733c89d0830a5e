"""New PDF pages: each page's image, if it has one, with invisible text over its words.

Written piece by piece, so that a long book never has to fit in memory.
"""

import zlib
from collections.abc import Iterable, Iterator

from recognizer.export.pdf_text import GLYPH_WIDTH, text_layer
from recognizer.export.source_page import SourcePage
from recognizer.imaging.pdf import POINTS_PER_INCH
from recognizer.page.results import quarter_turns_of
from recognizer.storage import FONTS

CATALOGUE, PAGES, FONT, CID_FONT, TO_UNICODE, DESCRIPTOR, FONT_FILE, GLYPH_MAP = range(1, 9)
LONGEST_SIDE = 14_400  # points; Acrobat's limit


def _stream(entries: str, data: bytes) -> bytes:
    return f"<< {entries} /Length {len(data)} >>\nstream\n".encode() + data + b"\nendstream"


def _packed(data: bytes, entries: str = "") -> bytes:
    return _stream(f"{entries} /Filter /FlateDecode", zlib.compress(data))


def _to_unicode(rows: set[int]) -> bytes:
    """A /ToUnicode map from each code to the character of that number, for these rows of 256."""
    ranges = "".join(
        f"1 beginbfrange <{row:02X}00> <{row:02X}FF> <{row:02X}00> endbfrange\n"
        for row in sorted(rows)
    )
    return unicode_map(ranges, 2)


def unicode_map(entries: str, code_length: int) -> bytes:
    """A font's /ToUnicode stream with these entries, for codes of so many bytes."""
    return (
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n"
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n"
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def\n"
        f"1 begincodespacerange <{'00' * code_length}> <{'FF' * code_length}> "
        f"endcodespacerange\n{entries}"
        "endcmap CMapName currentdict /CMap defineresource pop end end"
    ).encode()


def _font_objects(rows: set[int]) -> Iterator[tuple[int, bytes]]:
    """The objects of our font. It is never drawn, so all characters share one glyph and width."""
    name = "/Vazirmatn-Regular"
    font = (
        f"<< /Type /Font /Subtype /Type0 /BaseFont {name} /Encoding /Identity-H "
        f"/DescendantFonts [{CID_FONT} 0 R] /ToUnicode {TO_UNICODE} 0 R >>"
    )
    cid_font = (
        f"<< /Type /Font /Subtype /CIDFontType2 /BaseFont {name} /DW {GLYPH_WIDTH * 1000:.0f} "
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >> "
        f"/FontDescriptor {DESCRIPTOR} 0 R /CIDToGIDMap {GLYPH_MAP} 0 R >>"
    )
    descriptor = (
        f"<< /Type /FontDescriptor /FontName {name} /Flags 4 /FontBBox [0 -250 500 750] "
        "/ItalicAngle 0 /Ascent 750 /Descent -250 /CapHeight 750 /StemV 80 "
        f"/FontFile2 {FONT_FILE} 0 R >>"
    )
    yield FONT, font.encode()
    yield CID_FONT, cid_font.encode()
    yield DESCRIPTOR, descriptor.encode()
    yield TO_UNICODE, _packed(_to_unicode(rows))
    data = (FONTS / "Vazirmatn-Regular.ttf").read_bytes()
    yield FONT_FILE, _packed(data, f"/Length1 {len(data)}")
    yield GLYPH_MAP, _packed(b"\x00\x02" * 0x10000)


def _page_objects(sheet: SourcePage, first: int) -> Iterator[tuple[int, bytes]]:
    page, picture = sheet.page, sheet.picture
    # Text alone is laid over another page later, and stays in pixels until then.
    scale = 1.0
    if picture:
        scale = min(POINTS_PER_INCH / picture.dpi, LONGEST_SIDE / max(page.width, page.height))
    # A page that came sideways or upside down is shown upright.
    quarter_turns = quarter_turns_of(page)
    across, down = page.width, page.height
    matrix = [
        (across, 0, 0, down, 0, 0),
        (0, across, -down, 0, down, 0),
        (-across, 0, 0, -down, across, down),
        (0, -across, down, 0, 0, across),
    ][quarter_turns]
    width, height = (down, across) if quarter_turns % 2 else (across, down)
    placing = " ".join(f"{value * scale:.4f}" for value in matrix)
    content = f"q {placing} cm /Scan Do Q\n" if picture else ""
    content += f"{scale:.6f} 0 0 {scale:.6f} 0 0 cm\n{text_layer(page, quarter_turns)}"
    scan = f"/XObject << /Scan {first + 2} 0 R >>" if picture else ""
    entries = (
        f"<< /Type /Page /Parent {PAGES} 0 R /Contents {first + 1} 0 R "
        f"/MediaBox [0 0 {width * scale:.4f} {height * scale:.4f}] "
        f"/Resources << /Font << /Hidden {FONT} 0 R >> {scan} >> >>"
    )
    yield first, entries.encode()
    yield first + 1, _packed(content.encode())
    if picture is None:
        yield first + 2, b"null"
        return
    image = (
        f"/Type /XObject /Subtype /Image /Width {page.width} /Height {page.height} "
        f"/ColorSpace /{picture.colour_space} /BitsPerComponent {picture.bits} "
        f"/Filter /{picture.compression}"
    )
    yield first + 2, _stream(image, picture.data)


def _objects(sheets: Iterable[SourcePage]) -> Iterator[tuple[int, bytes]]:
    pages: list[int] = []
    rows = {0x00, 0x20, 0xFF}
    for sheet in sheets:
        pages.append(GLYPH_MAP + 1 + 3 * len(pages))
        rows |= {ord(char) >> 8 for char in sheet.page.text if ord(char) <= 0xFFFF}
        yield from _page_objects(sheet, pages[-1])
    yield from _font_objects(rows)
    kids = " ".join(f"{number} 0 R" for number in pages)
    yield PAGES, f"<< /Type /Pages /Kids [{kids}] /Count {len(pages)} >>".encode()
    yield CATALOGUE, f"<< /Type /Catalog /Pages {PAGES} 0 R /Lang (fa) >>".encode()


def write_pages(sheets: Iterable[SourcePage]) -> Iterator[bytes]:
    header = b"%PDF-1.5\n%\xe2\xe3\xcf\xd3\n"
    yield header
    position, offsets = len(header), {}
    for number, body in _objects(sheets):
        offsets[number] = position
        chunk = b"%d 0 obj\n%b\nendobj\n" % (number, body)
        position += len(chunk)
        yield chunk
    size = len(offsets) + 1
    table = "".join(f"{offsets[number]:010} 00000 n \n" for number in range(1, size))
    yield (
        f"xref\n0 {size}\n0000000000 65535 f \n{table}"
        f"trailer\n<< /Size {size} /Root {CATALOGUE} 0 R >>\nstartxref\n{position}\n%%EOF\n"
    ).encode()
