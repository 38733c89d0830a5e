"""Pages made of plain rectangles, in type sizes."""

from itertools import pairwise

from recognizer.imaging.areas import Area
from recognizer.page.structure import Seen, find_parts
from recognizer.page.structure.parts import Item, area_of


def item(chars, right, y, width, size=1.0, pen=0.08):
    return Item(Area(right - width, y - size / 2, right, y + size / 2), size, chars, pen=pen)


def column(name, right, top, width, lines):
    """Justified prose whose lines do not rhyme."""
    texts = (f"این سطر از ستون {name} است {name}{'سکلمنوهی'[n]}" for n in range(lines))
    return [item(text, right, top + 1.6 * n, width) for n, text in enumerate(texts)]


def row_of(cells, edges, y):
    placed = zip(cells, pairwise(edges), strict=True)
    return [item(text, right - 0.5, y, 0.5 * len(text)) for text, (right, _) in placed if text]


def grid_rules(xs, ys):
    across = [Area(min(xs), y, max(xs), y) for y in ys]
    return across, [Area(x, min(ys), x, max(ys)) for x in xs]


def parts_of(items, **seen):
    """The page's parts in order. Its paper has even margins round the items."""
    return find_parts(Seen(items, area_of(items).widened(6), **seen))
