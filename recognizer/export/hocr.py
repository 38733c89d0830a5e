"""hOCR: the text as XHTML, with each line's and word's box."""

import os
import re
from collections.abc import Iterable, Iterator
from itertools import count
from xml.etree.ElementTree import Element, SubElement, tostring

from recognizer.export.source_page import SourcePage, writable
from recognizer.imaging.areas import Box, enclosing
from recognizer.lines.order import PERSIAN
from recognizer.lines.symbols import PICTURE
from recognizer.page.document import Picture, flat_lines, pictures_in

HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml" xml:lang="fa" lang="fa">
<head>
<title>Harfkhan</title>
<meta http-equiv="Content-Type" content="text/html;charset=utf-8"/>
<meta name="ocr-system" content="harfkhan"/>
<meta name="ocr-capabilities" content="ocr_page ocr_carea ocr_par ocr_line ocrx_word \
ocr_photo ocr_display ocrp_dir ocrp_lang ocrp_wconf"/>
</head>
<body>
"""
PICTURE_CLASSES = {"figure": "ocr_photo", "formula": "ocr_display"}


def _bbox(box: Box) -> str:
    return "bbox {} {} {} {}".format(*box)


def _add(parent: Element, tag: str, kind: str, name: str, title: str) -> Element:
    return SubElement(parent, tag, {"class": kind, "id": name, "title": title})


def _language_of(text: str, around: str) -> str:
    """Persian if the text has Persian letters, English if only Latin ones, or else as around it."""
    if re.search(f"[{PERSIAN}]", text):
        return "fa"
    return "en" if re.search("[A-Za-z]", text) else around


def _page_element(sheet: SourcePage, index: int, physical: int) -> Element:
    """The page that has this `index` in the output, from 1, and this `ppageno`, from 0."""
    page = sheet.page
    # hOCR's parsers split the title at semicolons and quotes, and take a backslash for an escape.
    path = writable(sheet.source).replace(os.sep, "/")
    image = path.replace('"', "%22").replace(";", "%3B").replace("\\", "%5C")
    title = f'image "{image}"; {_bbox((0, 0, page.width, page.height))}; ppageno {physical}'
    element = Element("div", {"class": "ocr_page", "id": f"page_{index}", "title": title})
    paragraphs = []  # for each line
    blocks, pictures = count(1), count(1)

    def add_picture(picture: Picture) -> Element:
        name = f"picture_{index}_{next(pictures)}"
        return _add(element, "div", PICTURE_CLASSES[picture.kind], name, _bbox(picture.box))

    for node in page.body:
        areas = [add_picture(picture) for picture in pictures_in([node])]
        if not (lines := flat_lines(node)):
            continue
        number, box = next(blocks), _bbox(enclosing(line.box for line in lines))
        if not isinstance(node, Picture):  # a figure's labels stand inside the figure
            areas = [_add(element, "div", "ocr_carea", f"block_{index}_{number}", box)]
        paragraph = _add(areas[0], "p", "ocr_par", f"par_{index}_{number}", box)
        is_latin = all(line.left_to_right for line in lines)
        text = " ".join(line.text for line in lines)
        language = "en" if is_latin and re.search("[A-Za-z]", text) else _language_of(text, "fa")
        paragraph.attrib.update({"dir": "ltr" if is_latin else "rtl", "lang": language})
        paragraphs += [paragraph] * len(lines)
    angle = f"; textangle {round(-page.rotation) % 360}" if abs(page.rotation) > 45 else ""
    for row, (line, paragraph) in enumerate(zip(page.lines, paragraphs, strict=True), start=1):
        span = _add(paragraph, "span", "ocr_line", f"line_{index}_{row}", _bbox(line.box) + angle)
        span.set("dir", "ltr" if line.left_to_right else "rtl")
        span.tail = "\n"
        words = [word for word in line.words if word.text != PICTURE]
        for place, word in enumerate(words, start=1):
            title = f"{_bbox(word.box)}; x_wconf {round(100 * word.confidence)}"
            item = _add(span, "span", "ocrx_word", f"word_{index}_{row}_{place}", title)
            item.text, item.tail = writable(word.text), " " * (place < len(words))
            if (language := _language_of(word.text, paragraph.attrib["lang"])) != paragraph.get(
                "lang"
            ):
                item.set("lang", language)
    return element


def write_hocr(sheets: Iterable[SourcePage]) -> Iterator[bytes]:
    yield HEAD.encode()
    source, number, before = "", 0, 0  # of the last page; and the pages of the files before its own
    for index, sheet in enumerate(sheets, start=1):
        if sheet.source != source or sheet.page.number <= number:  # another file begins
            before += number
        source, number = sheet.source, sheet.page.number
        element = _page_element(sheet, index, before + number - 1)
        markup = tostring(element, "unicode", short_empty_elements=False)
        yield f"{markup}\n".encode()
    yield b"</body>\n</html>\n"
