"""Entering our text in a tagged PDF's structure tree, which is all that a screen reader reads.

Each piece of a tagged page has a number (its MCID), by which a paragraph, heading or table cell of
the tree refers to it. Our text gets new numbers, and joins the element whose content lies nearest.
"""

import ctypes
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np
import pikepdf
import pypdfium2.raw as pdfium
from pikepdf import Array, Dictionary, Name

from recognizer.export.pdf_objects import part_of
from recognizer.export.pdf_text import GLYPH_WIDTH

# Some programs list these in a line from the left, so our text joins the block around them.
INLINE = {"/Span", "/Quote", "/Reference", "/Code", "/Em", "/Strong", "/Link", "/Annot", "/Sub"}
DEEPEST_INLINE = 20
NARROW_SPACE = b"10 Tz [<0020>] TJ"  # or the lines of a paragraph would be read without a break
ARTIFACT = -1  # in place of a number: a running head, say, which a screen reader passes over


@dataclass(frozen=True)
class Piece:
    number: int
    box: tuple[float, ...]  # left, bottom, right, top, in the PDF's units


def find_pieces(pdfium_page: Any) -> list[Piece]:
    """The numbered texts and pictures of a page, and the texts that are marked as artifacts."""
    pieces = []
    for item in pdfium_page.get_objects(max_depth=1):
        number = pdfium.FPDFPageObj_GetMarkedContentID(item.raw)
        is_text = item.type == pdfium.FPDF_PAGEOBJ_TEXT
        if number >= 0 and item.type != pdfium.FPDF_PAGEOBJ_PATH:
            pieces.append(Piece(number, item.get_bounds()))
        elif is_text and "Artifact" in _mark_names(item):
            pieces.append(Piece(ARTIFACT, item.get_bounds()))
    return pieces


def _mark_names(item: Any) -> Iterator[str]:
    name, length = (pdfium.FPDF_WCHAR * 32)(), ctypes.c_ulong()
    for index in range(pdfium.FPDFPageObj_CountMarks(item.raw)):
        mark = pdfium.FPDFPageObj_GetMark(item.raw, index)
        pdfium.FPDFPageObjMark_GetName(mark, name, ctypes.sizeof(name), length)
        yield bytes(name)[: length.value].decode("utf-16-le", "replace").rstrip("\0")


def is_tagged(pdf: pikepdf.Pdf) -> bool:
    return bool(part_of(pdf.Root, "/StructTreeRoot"))


def remove_tags(pdf: pikepdf.Pdf) -> None:
    """Make the PDF untagged, so that a screen reader reads the pages' text as it stands."""
    for key in {"/StructTreeRoot", "/MarkInfo"} & set(pdf.Root.keys()):
        del pdf.Root[key]


def tag_text(
    pdf: pikepdf.Pdf, page: Any, commands: bytes, matrix: Sequence[float], pieces: Sequence[Piece]
) -> bytes:
    """The commands of `text_layer` with numbers, which are entered in the tree.

    `matrix` leads to the PDF's units. Raises `ValueError` if the page has no usable tags.
    """
    owners = _owners_of(pdf, page)  # for each number, its element
    blocks = [_block_of(owners, piece.number) for piece in pieces]
    if not any(block is not None for block in blocks):
        raise ValueError("no part of the page is in the tree")
    boxes = np.array([piece.box for piece in pieces])
    areas = np.prod(boxes[:, 2:] - boxes[:, :2], axis=1)

    def line_and_block(run: tuple[Any, list[Any]]) -> tuple[float, Any]:
        point = run[0] @ np.reshape(matrix[:4], (2, 2)) + matrix[4:]
        distances = np.hypot(*(point - point.clip(boxes[:, :2], boxes[:, 2:])).T)
        block = blocks[np.lexsort((areas, distances))[0]]  # on a picture, the text that is on it
        return run[0][1], None if block is None else block.objgen

    tagged = [b"BT"]
    for (_, block_id), runs in groupby(_runs(pdf, commands), line_and_block):
        shown = pikepdf.unparse_content_stream([each for _, run in runs for each in run])
        if block_id is None:
            tagged += [b"/Artifact BMC", shown, b"EMC"]
            continue
        block, number = pdf.get_object(block_id), len(owners)
        kids = block.get("/K", Array())
        reference = Dictionary(Type=Name.MCR, Pg=page.obj, MCID=number)
        block.K = Array([*(kids if isinstance(kids, Array) else [kids]), reference])
        owners.append(block)
        tagged += [b"/Span <</MCID %d>> BDC" % number, shown, NARROW_SPACE, b"EMC"]
    return b"\n".join([*tagged, b"ET"])


def _owners_of(pdf: pikepdf.Pdf, page: Any) -> Any:
    root = pdf.Root.StructTreeRoot
    root.ParentTree = pdf.make_indirect(part_of(root, "/ParentTree"))
    tree, key = pikepdf.NumberTree(root.ParentTree), page.get("/StructParents")
    if not isinstance(key, int) or key not in tree or not isinstance(tree[key], Array):
        raise ValueError("the page is not in the tree")
    return tree[key]


def _block_of(owners: Any, number: int) -> Any:
    """The paragraph, heading, cell or figure that this piece is in, or None."""
    element = owners[number] if 0 <= number < len(owners) else None
    for _ in range(DEEPEST_INLINE):
        if not isinstance(element, Dictionary) or not element.is_indirect:
            break
        if str(element.get("/S")) not in INLINE or "/S" not in part_of(element, "/P"):
            return element
        element = element.P
    return None


def _runs(pdf: pikepdf.Pdf, commands: bytes) -> Iterator[tuple[np.ndarray, list[Any]]]:
    """Each run of glyphs in our commands: the middle of its first glyph, and its commands."""
    x = y = size = stretch = 0.0
    run = []
    for command in pikepdf.parse_content_stream(pdf.make_stream(commands)):
        operator, values = str(command.operator), list(command.operands)
        if operator in ("BT", "ET"):
            continue
        run.append(command)
        if operator == "Tf":
            size = float(values[1])
        elif operator == "Tz":
            stretch = float(values[0]) / 100
        elif operator == "Tm":
            x, y = float(values[4]), float(values[5])
        elif operator == "Td":
            x += float(values[0])
        elif operator == "TJ":
            yield np.array([x + GLYPH_WIDTH * size * stretch / 2, y + size / 4]), run
            run = []
