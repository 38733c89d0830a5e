"""Taking a page's own text out of searches and copies, while it is drawn exactly as before.

No glyph is touched. Viewers are told in two ways that the glyphs stand for white space, because
none heeds both in every case:

- Each text command is marked with an /ActualText. Poppler and PDFium go by that.
- Each embedded font gets a /ToUnicode map to spaces, which Firefox's pdf.js goes by. A font that
  is not embedded keeps its map, as viewers need it to choose a substitute's glyphs.
"""

import zlib
from copy import copy
from typing import Any

import pikepdf
from pikepdf import ContentStreamInstruction, Dictionary, Name, Operator

from recognizer.export.pdf_objects import listed_in, named_in, part_of
from recognizer.export.pdf_pages import unicode_map

SHOWS_TEXT = {"Tj", "TJ", "'", '"'}
# PDFium ignores an empty /ActualText, and makes a space into a character that can be selected.
NO_TEXT = "\t"
CODES_PER_BLOCK = 100  # the most that a block of a map may list


class TextMuter:
    """Mutes pages of one PDF. Fonts and forms are copied first, as other pages may share them."""

    def __init__(self, pdf: pikepdf.Pdf) -> None:
        self.pdf = pdf
        self.copies: dict[tuple[int, int], Any] = {}  # of fonts and forms, by object number
        self.codes: dict[int, set[bytes]] = {1: set(), 2: set()}  # all those shown, by their length
        self.maps = {length: pdf.make_stream(b"") for length in self.codes}

    def mute(self, page: pikepdf.Page) -> None:
        content = self._muted_content(page)
        page.Resources = self._muted_resources(part_of(page.obj, "/Resources"))
        if content:
            page.Contents = self._packed(content)

    def finish(self) -> None:
        """Fill in the fonts' maps, now that all codes are known."""
        for length, codes in self.codes.items():
            lines = [f"<{code.hex()}> <0020>\n" for code in sorted(codes)]
            blocks = (lines[n : n + CODES_PER_BLOCK] for n in range(0, len(lines), CODES_PER_BLOCK))
            entries = "".join(f"{len(b)} beginbfchar\n{''.join(b)}endbfchar\n" for b in blocks)
            self.maps[length].write(unicode_map(entries, length))

    def _packed(self, content: bytes) -> Any:
        """A new compressed stream: all those of a book stay in memory until it is saved."""
        return self.pdf.make_stream(zlib.compress(content), Filter=Name.FlateDecode)

    def _muted_content(self, drawing: Any) -> bytes | None:
        """The commands of a page or a form with their text marked, or None if they show none."""
        begin = [Name.Span, Dictionary(ActualText=NO_TEXT)]
        commands: list[Any] = []
        has_text = False
        for command in pikepdf.parse_content_stream(drawing):
            operator = str(command.operator)
            if operator in SHOWS_TEXT:
                has_text = True
                self._note_codes(command.operands)
                commands.append(ContentStreamInstruction(begin, Operator("BDC")))
                commands += [command, ContentStreamInstruction([], Operator("EMC"))]
                continue
            for operand in command.operands if operator == "BDC" else ():
                if isinstance(operand, Dictionary) and "/ActualText" in operand:
                    del operand["/ActualText"]
            commands.append(command)
        return pikepdf.unparse_content_stream(commands) if has_text else None

    def _note_codes(self, operands: Any) -> None:
        for operand in operands:
            if isinstance(operand, pikepdf.Array):
                self._note_codes(operand)
            elif isinstance(operand, pikepdf.String):
                text = bytes(operand)
                for length, codes in self.codes.items():
                    starts = range(0, len(text) - length + 1, length)
                    codes.update(text[start : start + length] for start in starts)

    def _muted_resources(self, resources: Any) -> Any:
        muted = copy(resources)
        for kind, mute in (("/Font", self._muted_font), ("/XObject", self._muted_form)):
            muted[kind] = Dictionary()
            for name, item in named_in(resources, kind).items():
                muted[kind][name] = mute(item)
        return muted

    def _muted_font(self, font: Any) -> Any:
        if font.is_indirect and font.objgen in self.copies:
            return self.copies[font.objgen]
        if not _has_own_glyphs(font):
            return font
        muted = self.copies[font.objgen] = self.pdf.make_indirect(copy(font))
        muted.ToUnicode = self.maps[2 if font.get("/Subtype") == Name.Type0 else 1]
        return muted

    def _muted_form(self, form: Any) -> Any:
        if not isinstance(form, pikepdf.Stream) or form.get("/Subtype") != Name.Form:
            return form
        if form.objgen not in self.copies:
            self.copies[form.objgen] = form  # for a form that lists itself among its resources
            content, resources = self._muted_content(form), part_of(form, "/Resources")
            if content or named_in(resources, "/XObject"):
                muted = self.copies[form.objgen] = self._packed(content or form.read_bytes())
                for key in form.keys() - {"/Length", "/Filter", "/DecodeParms"}:
                    muted[key] = form[key]
                if "/Resources" in form:
                    muted.Resources = self._muted_resources(resources)
        return self.copies[form.objgen]


def _has_own_glyphs(font: Any) -> bool:
    """Is the font embedded, with codes that lead to its glyphs without the help of /ToUnicode?"""
    if font.get("/Subtype") == Name.Type0:
        if font.get("/Encoding") not in (Name("/Identity-H"), Name("/Identity-V")):
            return False
        font = next(iter(listed_in(font, "/DescendantFonts")), Dictionary())
    descriptor = part_of(font, "/FontDescriptor")
    is_embedded = any(key in descriptor for key in ("/FontFile", "/FontFile2", "/FontFile3"))
    return is_embedded or font.get("/Subtype") == Name.Type3
