"""An empty Word document that is set up for Persian.

Persian takes its font, size and language from Word's settings for "complex scripts".
"""

from datetime import UTC, datetime
from typing import Any

import docx
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

FONT = "Tahoma"  # comes with Windows and macOS, and has every Persian letter
CODE_FONT = "Courier New"
HEADINGS = {f"Heading {n}": points for n, points in enumerate((18, 15, 13, 12, 11, 11), start=1)}
POINTS = {"Normal": 11, **HEADINGS, "Caption": 10, "footnote text": 9, "Table Text": 10, "Code": 10}
PAGE_WIDTH, PAGE_HEIGHT, MARGIN = 210, 297, 22  # millimetres
TEXT_HEIGHT = 235


def element(tag: str, *children: Any, **values: object) -> Any:
    """<w:tag w:key="value">children</w:tag>"""
    made = OxmlElement(f"w:{tag}", {qn(f"w:{key}"): str(value) for key, value in values.items()})
    made.extend(children)
    return made


def direction(*, latin: bool) -> Any:
    """The setting for a paragraph's direction. Those of the Normal style run from the right."""
    return element("bidi", val=0) if latin else element("bidi")


def turn_paper(section: Any, *, landscape: bool) -> float:
    """Set the section's paper upright or on its side, and give the width of its text."""
    width, height = (PAGE_HEIGHT, PAGE_WIDTH) if landscape else (PAGE_WIDTH, PAGE_HEIGHT)
    section.page_width, section.page_height = Mm(width), Mm(height)
    section.orientation = WD_ORIENT.LANDSCAPE if landscape else WD_ORIENT.PORTRAIT
    return width - 2 * MARGIN


def new_document() -> Any:
    document = docx.Document()
    about = document.core_properties
    about.author, about.comments, about.language = "", "", "fa-IR"
    about.created = about.modified = datetime.now(UTC)
    section, styles = document.sections[0], document.styles
    turn_paper(section, landscape=False)
    section.left_margin = section.right_margin = Mm(MARGIN)
    for name, style_id in (
        ("footnote text", "FootnoteText"),
        ("Table Text", "TableText"),
        ("Code", "Code"),
    ):
        style = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name.islower())
        style.style_id, style.base_style = style_id, styles["Normal"]
        style.paragraph_format.space_before = style.paragraph_format.space_after = Pt(1)
    styles["Normal"].element.get_or_add_pPr().append(element("bidi"))  # so is all that is typed in
    section._sectPr.find(qn("w:cols")).addnext(element("bidi"))
    # Without this, Word opens the file in Compatibility Mode.
    (compatibility,) = document.settings.element.xpath("w:compat")
    for old in compatibility.findall(qn("w:compatSetting")):
        if old.get(qn("w:name")) == "compatibilityMode":
            old.set(qn("w:val"), "15")
    styles["Caption"].paragraph_format.space_before = Pt(4)
    mark = styles.add_style("footnote reference", WD_STYLE_TYPE.CHARACTER, builtin=True)
    mark.style_id, mark.font.superscript = "FootnoteReference", True
    for name, points in POINTS.items():
        style = styles[name]
        style.element.get_or_add_rPr().clear()
        style.font.name, style.font.size, style.font.color.rgb = FONT, Pt(points), RGBColor(0, 0, 0)
        style.font.bold = style.font.cs_bold = name in HEADINGS
        style.element.rPr.rFonts.set(qn("w:cs"), FONT)
        style.element.rPr.append(element("szCs", val=2 * points))
        style.element.rPr.append(element("lang", val="en-US", bidi="fa-IR"))
    styles["Code"].font.name = CODE_FONT
    return document
