"""DOCX: a document to edit, with Word's own headings, lists, tables, pictures and footnotes."""

import re
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from docx.shared import Mm

from recognizer.export.body import DocumentBody, SizedPicture, is_latin_cell, join_pages
from recognizer.export.inline import Stretch, plain_text, split_item, stretches_of
from recognizer.export.source_page import SourcePage, writable
from recognizer.export.word_processor.lists import Lists
from recognizer.export.word_processor.runs import Runs
from recognizer.export.word_processor.styles import (
    HEADINGS,
    TEXT_HEIGHT,
    direction,
    element,
    new_document,
    turn_paper,
)
from recognizer.export.word_processor.tables import make_table, narrow_enough
from recognizer.lines.order import count_letters
from recognizer.lines.symbols import PICTURE
from recognizer.page.document import Cell, Node, Passage, Picture, Table

LARGEST_IN_MEMORY = 8_000_000  # bytes; a larger file is put together on disk
STYLES = {"list_item": "ListParagraph", "caption": "Caption", "footnote": "FootnoteText"}
CODE_SIZE = 3.5  # millimetres: the type size of the style Code
# At one end of a running head. The ۱ of a section's number, ۱-۴-۲, is none.
PAGE_NUMBER = re.compile(r"^\W*\d{1,4}\b(?! ?[-.] ?\d)\W*|\W*\b(?<![-/.])\d{1,3}\W*$")


class WordWriter:
    def __init__(self, *, highlight: bool) -> None:
        self.document = new_document()
        self.lists, self.runs = Lists(self.document), Runs(self.document, highlight=highlight)

    def passage(
        self, passage: Passage, width: float, *, latin: bool, style: str, keep_with_next: bool
    ) -> Any:
        """The order of the settings is the one that Word's schema demands."""
        if passage.kind == "heading":
            style = f"Heading{min(max(passage.level, 1), len(HEADINGS))}"
        elif passage.code and passage.kind == "paragraph":
            style = "Code"
        elif style == "Normal":
            style = STYLES.get(passage.kind, style)
        look = element("pPr", element("pStyle", val=style))
        if keep_with_next:
            look.append(element("keepNext"))
        if passage.kind == "list_item":
            number, stretches = split_item(passage)
            look.append(self.lists.numbering(number, passage.level))
        else:
            stretches = stretches_of(passage, latin=latin)
        if tabs := sum(stretch.text == "\t" for stretch in stretches) * (len(passage.lines) == 1):
            stops = (Mm(width * n / (tabs + 1)).twips for n in range(1, tabs + 1))
            look.append(element("tabs", *(element("tab", val="left", pos=at) for at in stops)))
        look.append(direction(latin=latin))
        if passage.space_above:
            room = min(passage.space_above * passage.size, TEXT_HEIGHT / 2)
            look.append(element("spacing", before=Mm(room).twips))
        if style == "Code" and passage.indent:
            look.append(element("ind", left=Mm(min(passage.indent * CODE_SIZE, width / 2)).twips))
        if passage.centred or passage.kind == "verse":
            look.append(element("jc", val="center"))
        if passage.kind == "list_item" and not latin:  # Word's "context" digits follow this
            look.append(element("rPr", element("rtl")))
        paragraph = element("p", look)
        self.runs.fill(paragraph, stretches, latin=latin)
        return paragraph

    def pictures(self, pictures: Sequence[Picture], width: float, *, keep_with_next: bool) -> Any:
        """A paragraph of pictures that stand side by side, each at its printed size if it fits."""
        look = [element("keepNext")] * keep_with_next
        paragraph = element(
            "p", element("pPr", *look, element("bidi"), element("jc", val="center"))
        )
        sized = [each for each in pictures if isinstance(each, SizedPicture) and each.image]
        for picture in sized:
            zoom = min(1, width / sum(p.width for p in sized), TEXT_HEIGHT / picture.height)
            paragraph.append(self.runs.drawing(picture, zoom))
        if not sized:  # nobody cropped them, so their labels are all that there is
            labels = " ".join(picture.text for picture in pictures)
            self.runs.fill(paragraph, [Stretch(writable(labels))], latin=False)
        return paragraph

    def table(self, table: Table, room: float) -> Iterator[Any]:
        """The table, and a paragraph after it, without which Word would join it to the next."""

        def content_of(cell: Cell, width: float) -> Iterator[Any]:
            for part in cell.content:
                if isinstance(part, Table):
                    yield from self.table(part, width)
                    continue
                if isinstance(part, Picture):
                    yield self.pictures([part], width, keep_with_next=False)
                    continue
                has_letters = any(count_letters(part.text))
                latin = part.left_to_right if has_letters else is_latin_cell(cell, table)
                yield self.passage(
                    part, width, latin=latin, style="TableText", keep_with_next=False
                )

        for part in narrow_enough(table):
            yield from (make_table(part, room, content_of), element("p"))

    def body(self, nodes: Sequence[Node], width: float) -> Iterator[Any]:
        beside: list[Picture] = []
        for index, node in enumerate(nodes):
            before = nodes[index - 1] if index else None
            after = nodes[index + 1] if index + 1 < len(nodes) else None
            if isinstance(node, Table):
                yield from list(self.table(node, width))[: -1 if _is_caption(after) else None]
            elif isinstance(node, Passage):
                leads = _is_caption(node) and (
                    isinstance(before, Passage | None) or isinstance(after, Table)
                )
                yield self.passage(
                    node, width, latin=node.left_to_right, style="Normal", keep_with_next=leads
                )
            else:
                beside.append(node)
                if not (isinstance(after, Picture) and _stand_side_by_side(node, after)):
                    yield self.pictures(beside, width, keep_with_next=_is_caption(after))
                    beside = []

    def margins(self, body: DocumentBody) -> None:
        """A running head's own page number gives way to Word's, at the foot."""
        section, numbered = self.document.sections[0], body.has_page_numbers
        for head, place in ((body.header, section.header), (body.footer, section.footer)):
            if head:
                latin, paragraph = head.left_to_right, place.paragraphs[0]._p
                text, numbers = PAGE_NUMBER.subn(
                    "", plain_text(stretches_of(head, latin=latin)).replace(PICTURE, ""), 1
                )
                numbered |= numbers > 0
                paragraph.get_or_add_pPr().append(direction(latin=latin))
                self.runs.fill(paragraph, [Stretch(text)], latin=latin)
        if numbered:
            footer = section.footer
            paragraph = (footer.add_paragraph() if body.footer else footer.paragraphs[0])._p
            paragraph.get_or_add_pPr().extend([element("bidi"), element("jc", val="center")])
            paragraph.append(element("fldSimple", element("r"), instr="PAGE"))


def _is_caption(node: Node | None) -> bool:
    return isinstance(node, Passage) and node.kind == "caption"


def _stand_side_by_side(one: Picture, other: Picture) -> bool:
    is_level = one.box[1] < (other.box[1] + other.box[3]) / 2 < one.box[3]
    return is_level and (other.box[2] <= one.box[0] or one.box[2] <= other.box[0])


def write_docx(sheets: Iterable[SourcePage]) -> Iterator[bytes]:
    body = join_pages(sheets)
    writer = WordWriter(highlight=body.first.highlight)
    writer.margins(body)
    for start, end in pairwise([*body.turns, len(body.nodes)]):
        section = writer.document.add_section() if start else writer.document.sections[0]
        width, last = (
            turn_paper(section, landscape=body.turns[start]),
            writer.document.element.body.sectPr,
        )
        for made in writer.body(body.nodes[start:end], width):
            last.addprevious(made)
    with tempfile.SpooledTemporaryFile(LARGEST_IN_MEMORY) as file:
        writer.document.save(file)
        file.seek(0)
        while chunk := file.read(LARGEST_IN_MEMORY):
            yield chunk
