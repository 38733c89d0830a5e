"""Reading a page: find the lines, cut them out, read them, and put them in order."""

from dataclasses import replace
from statistics import fmean

from recognizer.imaging.areas import Area, Box, around, enclosing
from recognizer.imaging.load import Source, load_grey, name_of
from recognizer.lines.glyphs import LineReading
from recognizer.lines.readers import HandSource
from recognizer.page.document import Node, Passage, leaves_of
from recognizer.page.joining import joined
from recognizer.page.layout import usual_size
from recognizer.page.layout.leftovers import find_leftovers, whole_figures
from recognizer.page.layout.regions import Marker, PictureRegion
from recognizer.page.line_reading import Findings, Progress, read_lines
from recognizer.page.outline import mark_heads, with_heading_levels
from recognizer.page.results import LineStages, Page, PageStages
from recognizer.page.structure import build_tree
from recognizer.page.structure.parts import Item
from recognizer.page.text_filter import is_convincing, is_unclear

SMALL_PRINT = 12  # pixels of type size; 12 pt type at 72 dpi
PRINTED_PAGE = 0.75  # the share of printed pieces
TALLEST_LINE, PROSE_LINE = 1.5, 14  # type sizes; the second is the least width of one
JUNK = 0.35  # a reading's mean confidence
POOR_PAGE = 0.3  # the share of doubtful words


def find_warnings(found: Findings, page: Page) -> tuple[str, ...]:
    """The keys of ADVICE that apply. A better scan is advised only for what is print."""
    passages = (leaf for leaf in leaves_of(page.body) if isinstance(leaf, Passage))
    lines = [line for passage in passages for line in passage.lines]
    printed = [word for line in lines if line.script == "print" for word in line.words]
    doubtful = sum(word.doubtful for word in printed)
    pieces = found.layout.pieces
    is_print = sum(piece.script == "print" for piece in pieces) > PRINTED_PAGE * len(pieces)
    applies = {
        "small_print": is_print and 0 < found.layout.size < SMALL_PRINT,
        "poor_print": is_print and doubtful > max(POOR_PAGE * len(printed), 2),
        "handwriting": any(line.script == "handwriting" for line in lines),
        "skipped_script": bool(found.unread_scripts),
        "skipped_lines": bool(page.skipped) and not found.unread_scripts,
    }
    return tuple(warning for warning in applies if applies[warning])


def read_page(
    image: Source,
    method: str = "auto",
    *,
    progress: Progress | None = None,
    name: str = "",
    hand: HandSource = None,
) -> Page:
    """Read one page from a path, bytes, an open file, a Pillow image or an array.

    `progress(done, total)` is called after each line. Errors call the input `name`.
    `hand` is the path or the bytes of a NAME.hand, with which handwriting is read.
    """
    grey = load_grey(image, name=name)
    found = read_lines(grey, method, name or name_of(image), progress, hand)
    return make_page(with_leftovers(found), method)


def _is_prose(item: Item, reading: LineReading, size: float) -> bool:
    return (
        item.area.width > PROSE_LINE * size and item.size > 0.85 * size and is_convincing(reading)
    )


def _without_junk(found: Findings) -> list[Item]:
    """On a page that reads well, print that reads as mere guesses is better shown than spelled."""

    def is_junk(line: LineStages) -> bool:
        return line.script == "print" and fmean(g.confidence for g in line.reading.glyphs) < JUNK

    read = [found.read[item.number] for item in found.items]
    junk = [item for item, line in zip(found.items, read, strict=True) if is_junk(line)]
    if junk and 2 * sum(is_convincing(line.reading) for line in read) > len(read):
        return [item for item in found.items if item not in junk or len(item.chars) == 1]
    return list(found.items)


def with_leftovers(found: Findings) -> Findings:
    """Make sure that nothing vanishes: ink that gave no text becomes a picture or a gap.

    A dot may be a bullet that the finder missed. And where a piece was left out as dust, but proves
    to be as large as a letter and reads clearly, it is text after all.
    """
    layout, items = found.layout, _without_junk(found)
    if found.unread_scripts:  # whole lines were skipped, and those are the gaps
        return found
    size, kept = layout.size or usual_size(layout.maps), {item.number for item in items}
    boxes = [picture.box for picture in layout.pictures] + [marker.box for marker in layout.markers]
    boxes += [layout.box_of(leader.widened(size / 2)) for leader in layout.fillers]
    rest = find_leftovers(
        layout.maps, [layout.pieces[n] for n in kept], map(layout.upright, boxes), size
    )
    pictures, skipped = list(layout.pictures), list[Box]()
    clear = [
        n for n, line in enumerate(found.read) if n not in kept and not is_unclear(line.reading)
    ]
    for box in (*rest.figures, *rest.gaps):
        area, on_page = layout.place(box)
        near = [
            p
            for p in pictures
            if p.area.meets(area, size / 2) and (p.kind == "figure" or p.area.holds(area))
        ]
        own = [
            n
            for n in clear
            if area.holds(layout.areas[n]) and layout.areas[n].width > area.width - size
        ]
        if near:
            whole = around([near[0].area, area]), enclosing([near[0].box, on_page])
            pictures[pictures.index(near[0])] = PictureRegion(near[0].kind, *whole)
        elif box in rest.figures:
            pictures.append(PictureRegion("figure", area, on_page))
        elif own and area.height < TALLEST_LINE * size:
            clear.remove(n := own[0])
            items.append(
                Item(layout.areas[n], layout.pieces[n].size, found.read[n].reading.chars, n)
            )
        else:
            skipped.append(on_page)
    prose = [item.area for item in items if _is_prose(item, found.read[item.number].reading, size)]
    pictures = whole_figures(pictures, [layout.place(box) for box in rest.gaps], prose, size)
    skipped = [box for box in skipped if not any(Area(*p.box).holds(Area(*box)) for p in pictures)]
    markers = (*layout.markers, *(Marker("bullet", *layout.place(box)) for box in rest.dots))
    layout = replace(layout, pictures=tuple(pictures), markers=markers)
    return replace(found, layout=layout, items=items, skipped=skipped)


def make_page(found: Findings, method: str) -> Page:
    layout, stages = found.layout, PageStages.of(found.layout.maps)
    blank = Page(
        *layout.sides, None, method, layout.degrees, (), tuple(found.skipped), stages=stages
    )
    body: list[Node] = []
    for leaf in layout.leaves:
        nodes = build_tree(found.items, layout, found.read, leaf)
        rules = [layout.box_of(rule) for rule in layout.rules if rule.width > leaf.area.width / 2]
        body = joined(body, mark_heads(replace(blank, body=nodes), rules).body)
    page = replace(blank, body=tuple(with_heading_levels(body)))
    return replace(page, warnings=find_warnings(found, page))
