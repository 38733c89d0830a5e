"""Cropping a page's pictures and gaps out of its scan."""

import io
from dataclasses import replace

from PIL import Image

from recognizer.imaging.areas import Box
from recognizer.imaging.documents import Scan
from recognizer.lines.symbols import PICTURE
from recognizer.page.document import Passage, Picture, map_leaves
from recognizer.page.results import Page, quarter_turns_of

LONGEST_SIDE = 1600  # pixels; 250 dpi across a page's text
MOST_GAPS = 200  # a page with more is noise
PHOTOGRAPH_BITS = 2.0  # a crop that needs more per pixel as a PNG is stored as a JPEG


def with_crops(page: Page, scan: Scan) -> Page:
    """The page with an `image` in each picture that had none, in colour if the scan has it.

    Its `crops` get the ink that was skipped, and the words that are small pictures.
    """

    def cropped(leaf: Passage | Picture) -> Passage | Picture:
        if isinstance(leaf, Passage) or leaf.image:
            return leaf
        return replace(leaf, image=crop(scan, leaf.box, quarter_turns_of(page)))

    known = {each.box: each for each in page.crops if each.image}
    boxes = [*page.skipped[:MOST_GAPS], *(word.box for word in page.words if word.text == PICTURE)]
    crops = (
        known.get(box) or Picture("figure", box, image=crop(scan, box, quarter_turns_of(page)))
        for box in dict.fromkeys(boxes)
    )
    return replace(page, body=map_leaves(page.body, cropped), crops=tuple(crops))


def crop(scan: Scan, box: Box, quarter_turns: int) -> bytes:
    """That part of the scan, turned upright, as a PNG or JPEG file."""
    image = (scan.colour or Image.fromarray(scan.grey)).crop(box)
    image.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    image = image.rotate(90 * quarter_turns, expand=True)
    image.info.clear()
    file = io.BytesIO()
    image.save(file, "PNG", compress_level=3)
    if 8 * file.tell() > PHOTOGRAPH_BITS * image.width * image.height:
        file = io.BytesIO()
        image.save(file, "JPEG", quality=85)
    return file.getvalue()
