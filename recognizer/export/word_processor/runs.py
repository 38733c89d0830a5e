"""Text and small pictures as Word's runs, and the footnotes that it refers to.

Word does not work out directions for itself: each paragraph and each run must state its own.
"""

import re
from collections.abc import Sequence
from itertools import count, groupby, islice
from typing import Any

from docx.enum.text import WD_COLOR_INDEX
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part, XmlPart
from docx.oxml.shape import CT_Inline
from docx.shared import Mm
from docx.text.run import Run

from recognizer.alphabet import DIGITS
from recognizer.export.body import SizedPicture
from recognizer.export.inline import Stretch, note_text
from recognizer.export.source_page import writable
from recognizer.export.word_processor.styles import direction, element
from recognizer.lines.order import count_letters, left_to_right_spans, right_to_left_spans
from recognizer.lines.symbols import LOWERED, RAISED, RAISED_DIGITS
from recognizer.page.document import Passage

SHIFTED = "".join([*RAISED, *LOWERED])
CITATION = re.compile(rf"\[[{RAISED_DIGITS}][{RAISED_DIGITS},،⁻ -]*\]")
TO_PERSIAN = str.maketrans("0123456789", DIGITS)
WIDEST_INLINE = 160  # millimetres, of a picture in a line


def directions(text: str, *, latin: bool) -> list[bool]:
    """For each character, whether it belongs in a right-to-left run."""
    if latin:
        others = right_to_left_spans(text)
    else:  # a bare number stays in the run of its words
        others = [(a, b) for a, b in left_to_right_spans(text) if count_letters(text[a:b])[1]]
    from_right = [not latin] * len(text)
    for start, end in others:
        from_right[start:end] = [latin] * (end - start)
    return from_right


def shifted(text: str) -> list[tuple[str, str]]:
    """Each character as it is typed, with Word's name for being raised or lowered, if it is.

    Such a digit does not tell its script, so it takes that of the word that it belongs to.
    """
    chars = [(char, "") for char in text]
    for word in re.finditer(rf"\S*[{SHIFTED}]\S*", text):
        persian, latin = count_letters(word[0])
        is_bare = not latin and not re.search("[0-9]", word[0]) and count_letters(text)[0] > 0
        is_persian = bool(re.search("[۰-۹]", word[0])) or persian > latin or is_bare
        for at in range(*word.span()):
            for name, plain in (("superscript", RAISED), ("subscript", LOWERED)):
                if own := plain.get(text[at]):
                    chars[at] = own.translate(TO_PERSIAN) if is_persian else own, name
    for citation in CITATION.finditer(text):
        chars[slice(*citation.span())] = [
            (char, "superscript") for char, _ in chars[slice(*citation.span())]
        ]
    return chars


class Runs:
    """Fills the paragraphs of one document."""

    def __init__(self, document: Any, *, highlight: bool) -> None:
        self.document, self.highlight = document, highlight
        self.notes: Any = None  # the part of the file that holds the footnotes, once there is one
        self.picture_ids = count(1)

    def fill(
        self, paragraph: Any, stretches: Sequence[Stretch], *, latin: bool, part: Any = None
    ) -> None:
        """`part` is the part of the file that the paragraph is in, if that is not the main one."""
        text = "".join(each.text for each in stretches)
        typed = zip(shifted(text), directions(text, latin=latin), strict=True)
        for (note, picture), group in groupby(stretches, lambda each: (each.note, each.picture)):
            if note:
                paragraph.extend(self._reference(note, latin=latin) for _ in group)
                continue
            chars = [
                (
                    char,
                    shift,
                    from_right and not each.isolated,
                    self.highlight and each.doubtful,
                    each.bold,
                    each.italic,
                )
                for each in group
                for (char, shift), from_right in islice(typed, len(each.text))
            ]
            if isinstance(picture, SizedPicture):
                paragraph.append(
                    self.drawing(picture, min(1, WIDEST_INLINE / max(picture.width, 1)), part)
                )
                if chars[0][2]:
                    paragraph[-1].insert(0, element("rPr", element("rtl")))
                continue
            for (shift, is_persian, is_marked, bold, italic), own in groupby(
                chars, lambda char: char[1:]
            ):
                run = Run(paragraph.add_r(), self.document)
                run.text = "".join(char for char, *_ in own)
                looks = {
                    "bold": bold,
                    "cs_bold": bold,
                    "italic": italic,
                    "cs_italic": italic,
                    "rtl": is_persian,
                    shift: bool(shift),
                }
                for name in (name for name, is_on in looks.items() if is_on):
                    setattr(run.font, name, True)
                if is_marked:
                    run.font.highlight_color = WD_COLOR_INDEX.YELLOW

    def drawing(self, picture: SizedPicture, zoom: float, part: Any = None) -> Any:
        """A run that shows the picture.

        python-docx's own way hashes every earlier image again, which is slow in a long book.
        """
        kind = CONTENT_TYPE.PNG if picture.name.endswith("png") else CONTENT_TYPE.JPEG
        image = Part(PackURI(f"/word/media/{picture.name}"), kind, picture.image)
        link = (part or self.document.part).relate_to(image, RELATIONSHIP_TYPE.IMAGE)
        size = Mm(zoom * picture.width), Mm(zoom * picture.height)
        drawing = CT_Inline.new_pic_inline(next(self.picture_ids), link, picture.name, *size)
        drawing.docPr.set("descr", writable(picture.text))
        return element("r", element("drawing", drawing))

    def _reference(self, note: Passage, *, latin: bool) -> Any:
        """Add the footnote, and give the run that is its mark."""
        if self.notes is None:
            self.notes = self._add_notes_part()
        number, is_latin = len(self.notes.element) - 1, note.left_to_right
        look = [element("pStyle", val="FootnoteText"), direction(latin=is_latin)]
        paragraph = element("p", element("pPr", *look), _mark(element("footnoteRef"), is_latin))
        self.fill(paragraph, [Stretch(" "), *note_text(note)], latin=is_latin, part=self.notes)
        self.notes.element.append(element("footnote", paragraph, id=number))
        return _mark(element("footnoteReference", id=number), latin)

    def _add_notes_part(self) -> Any:
        """Word wants the two rules that stand above footnotes as notes of their own."""
        rules = {-1: "separator", 0: "continuationSeparator"}
        notes = element("footnotes")
        for number, kind in rules.items():
            rule = element("p", element("pPr", element("bidi")), element("r", element(kind)))
            notes.append(element("footnote", rule, type=kind, id=number))
        main, name = self.document.part, PackURI("/word/footnotes.xml")
        part = XmlPart(name, CONTENT_TYPE.WML_FOOTNOTES, notes, main.package)
        main.relate_to(part, RELATIONSHIP_TYPE.FOOTNOTES)
        listed = element("footnotePr", *(element("footnote", id=number) for number in rules))
        self.document.settings.element.xpath("w:compat")[0].addprevious(listed)
        return part


def _mark(content: Any, latin: bool) -> Any:
    look = [element("rStyle", val="FootnoteReference"), *([] if latin else [element("rtl")])]
    return element("r", element("rPr", *look), content)
