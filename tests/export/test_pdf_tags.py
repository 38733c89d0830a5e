"""A screen reader follows a PDF's tags, so they must lead to our text."""

import io
import shutil
import subprocess

import pikepdf
import pytest
from pikepdf import Array, Dictionary, Name

from recognizer.export import WRITERS
from recognizer.export.source_page import SourcePage
from recognizer.page.results import Line, Page, Word
from tests.pdfs import bytes_of, typed_pdf

SHOWN = "BT /F 20 Tf {} Td (QWE) Tj ET EMC "
CONTENT = "/Artifact BMC " + SHOWN.format("40 170")
for number, place in enumerate(["40 130", "140 80", "40 80"]):
    CONTENT += f"/Span <</MCID {number}>> BDC " + SHOWN.format(place)


def line_of(top, *words):
    placed = [Word(text, (left, top, left + 50, top + 20), 0.99) for text, left in words]
    return Line(placed, (40, top, 190, top + 20))


ROWS = line_of(12, ("کتاب", 40)), line_of(52, ("درس", 40)), line_of(102, ("آب", 140), ("نان", 40))
READ = Page(300, 200, ROWS)


def tagged(*, with_parents=True):
    """A running head, a heading with a span in it, and two cells."""
    pdf = pikepdf.open(io.BytesIO(typed_pdf(CONTENT)))
    root = pdf.Root.StructTreeRoot = pdf.make_indirect(Dictionary(Type=Name.StructTreeRoot))

    def add(parent, kind, *kids):
        element = Dictionary(S=Name(kind), P=parent, Pg=pdf.pages[0].obj, K=Array(kids))
        parent.K = Array([*parent.get("/K", ()), element := pdf.make_indirect(element)])
        return element

    document = add(root, "/Document")
    span = add(add(document, "/H1"), "/Span", 0)
    row = add(add(document, "/Table"), "/TR")
    owners = [span, add(row, "/TD", 1), add(row, "/TD", 2)]
    if with_parents:
        root.ParentTree = Dictionary(Nums=Array([0, Array(owners)]))
    pdf.pages[0].StructParents, pdf.Root.MarkInfo = 0, Dictionary(Marked=True)
    return bytes_of(pdf)


def made_searchable(*sources):
    return b"".join(WRITERS["pdf"](SourcePage(READ, "a.pdf", None, each) for each in sources))


@pytest.mark.skipif(not shutil.which("pdfinfo"), reason="needs pdfinfo")
def test_our_text_joins_the_heading_or_the_cell_that_it_lies_on(tmp_path):
    (path := tmp_path / "result.pdf").write_bytes(made_searchable(tagged()))
    tree = subprocess.check_output(["pdfinfo", "-struct-text", path], encoding="utf-8")
    wanted = ["H1", "درس"[::-1], "TD", "آب"[::-1], "TD", "نان"]  # it shows glyphs from the left
    assert [word for word in tree.replace('"', " ").split() if word in wanted] == wanted
    assert "کتاب"[::-1] not in tree
    with pikepdf.open(path) as pdf:
        owners = pdf.Root.StructTreeRoot.ParentTree.Nums[1]
        assert [each.S for each in owners][3:] == [Name.H1, Name.TD, Name.TD]


@pytest.mark.parametrize("sources", [[tagged(with_parents=False)], [tagged(), typed_pdf("")]])
def test_tags_that_cannot_lead_to_all_our_text_are_removed(sources):
    with pikepdf.open(io.BytesIO(made_searchable(*sources))) as pdf:
        assert not {"/StructTreeRoot", "/MarkInfo"} & set(pdf.Root.keys())
