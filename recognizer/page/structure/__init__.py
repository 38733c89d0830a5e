"""From what was found and read on a page to its tree.

attachments    labels join their pictures; bullets, numbers and blanks join their lines
order          lays out a page, and each frame and cell as a small page, with the help of:
  ruled_tables   the cells that rules enclose
  columns        gutters and couplets
  bare_tables    tables without rules down them
  blocks         paragraphs, and which are headings, list items, captions, footnotes and code
tree           all that, with its words, as page/document.py has it

What was seen, such as a rule or a bullet, is never overruled. What must be guessed is left to
`classifiers`, and the few thresholds that remain stand in `thresholds`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from recognizer.imaging.areas import Area
from recognizer.lines.glyphs import LineReading
from recognizer.lines.order import count_letters
from recognizer.page.document import Node
from recognizer.page.layout import Layout, Leaf, leaf_at
from recognizer.page.layout.regions import Marker, PictureRegion
from recognizer.page.structure.attachments import ruled_blanks, with_markers, with_pictures
from recognizer.page.structure.classifiers import Judge, classify
from recognizer.page.structure.order import lay_out_page
from recognizer.page.structure.parts import Item, Part, Space, chars_of
from recognizer.page.structure.ruled_tables import runs_down
from recognizer.page.structure.style import Setting, measure_body, measure_step
from recognizer.page.structure.thresholds import LATIN_PAGE
from recognizer.page.structure.tree import PERSIAN_LABEL, TreeBuilder
from recognizer.page.text import LineStages


@dataclass(frozen=True)
class Seen:
    """All that is on one page, made upright and level."""

    items: Sequence[Item]
    paper: Area
    rules: Sequence[Area] = ()
    fillers: Sequence[Area] = ()
    markers: Sequence[Marker] = ()
    pictures: Sequence[PictureRegion] = ()

    def mirrored(self) -> "Seen":
        return Seen(
            [item.mirrored() for item in self.items],
            self.paper.mirrored(),
            [rule.mirrored() for rule in self.rules],
            [filler.mirrored() for filler in self.fillers],
            [replace(marker, area=marker.area.mirrored()) for marker in self.markers],
            [replace(picture, area=picture.area.mirrored()) for picture in self.pictures],
        )


def build_tree(
    items: Sequence[Item], layout: Layout, read: Sequence[LineStages], leaf: Leaf
) -> tuple[Node, ...]:
    """The tree of one leaf of the page. An item's number is its place in `read`."""

    def is_own(area: Area) -> bool:
        return leaf_at(layout.leaves, area.x) is leaf

    seen = Seen(
        [described(i, layout, read[i.number].reading) for i in items if is_own(i.area)],
        leaf.area,
        list(filter(is_own, layout.rules)),
        list(filter(is_own, layout.fillers)),
        [marker for marker in layout.markers if is_own(marker.area)],
        [picture for picture in layout.pictures if is_own(picture.area)],
    )
    persian, latin = count_letters(chars_of(seen.items))
    mirror = latin > LATIN_PAGE * persian
    stroke = measure_body(seen.items)[1] if seen.items else 0
    parts = find_parts(seen.mirrored() if mirror else seen, mirror=mirror)
    return tuple(map(TreeBuilder(read, layout, mirror, stroke).node, parts))


def described(item: Item, layout: Layout, reading: LineReading) -> Item:
    """The item with what its traced line shows: its script, slope, turn and spaces."""
    piece, glyphs = layout.pieces[item.number], reading.glyphs
    run, drop = piece.chord  # from its left end to its right end
    if abs(drop) > abs(run):
        return replace(item, script=piece.script, turn=1 if drop < 0 else -1)
    slope = math.tan(math.radians(layout.degrees - 90 * layout.maps.turns))
    first = glyphs[-1].box[0]
    scale = item.area.width / max(glyphs[0].box[2] - first, 1)
    spaces = tuple(
        Space(
            n,
            *(
                item.area.left + (x - first) * scale
                for x in (glyphs[n + 1].box[2], glyphs[n - 1].box[0])
            ),
        )
        for n in range(1, len(glyphs) - 1)
        if glyphs[n].char == " "
    )
    return replace(item, script=piece.script, fall=float(slope * run - drop), spaces=spaces)


def find_parts(seen: Seen, judge: Judge = classify, *, mirror: bool = False) -> list[Part]:
    """The paragraphs, tables and pictures of a page in reading order. A Latin one is `mirror`ed."""

    def directed(item: Item) -> Item:
        persian, latin = count_letters(item.chars)
        is_latin = latin > 0 == persian and not PERSIAN_LABEL.match(item.chars)
        return replace(item, backwards=persian > latin if mirror else is_latin)

    size, stroke = measure_body(seen.items) if seen.items else (seen.paper.height / 50, 0)
    items = with_pictures(list(map(directed, seen.items)), seen.pictures, seen.rules, size)
    items = with_markers(items, seen.markers, size)
    walls = [rule for rule in seen.rules if runs_down(rule)]
    across = [rule for rule in seen.rules if not runs_down(rule)]
    blanks = ruled_blanks(items, across, walls)
    across = [rule for rule in across if rule not in blanks]
    setting = Setting(
        seen.paper,
        size,
        stroke,
        measure_step(items, size),
        across,
        walls,
        [*blanks, *seen.fillers],
        judge,
    )
    return lay_out_page(items, setting)
