"""The invisible text of a searchable PDF.

A PDF holds characters in the order of ink, from the left; viewers turn Persian round again.
Each character gets a code of its own, لا too: as one ligature it would come out as ال.
"""

from recognizer.export.sheet import writable
from recognizer.page.glyphs import Box
from recognizer.page.order import MIRROR, logical_order
from recognizer.page.results import Line, Page

GLYPH_WIDTH = 0.5  # ems


def _upright(box: Box, page: Page, quarter_turns: int) -> Box:
    """The box after the page's quarter turns anticlockwise, with y growing upwards as in PDF."""
    left, top, right, bottom = box
    width, height = page.width, page.height
    for _ in range(quarter_turns):
        left, top, right, bottom = top, width - right, bottom, width - left
        width, height = height, width
    return left, height - bottom, right, height - top


def _words_from_the_left(line: Line) -> list[tuple[str, int]]:
    """Each printed word's characters from the left, and the index of the word that it shows."""
    text = writable(line.text)
    word_of_char = [n for n, word in enumerate(line.words) for _ in range(len(word.text) + 1)]
    printed = logical_order(text, latin_line=line.left_to_right)[::-1]
    words: list[list[tuple[int, str]]] = [[]]
    for index, char in printed:
        if char == " ":
            words.append([])
        else:
            words[-1].append((index, char.translate(MIRROR)))
    return [
        ("".join(char for _, char in word), word_of_char[word[len(word) // 2][0]])
        for word in words
        if word
    ]


def _line_layer(line: Line, page: Page, quarter_turns: int, scale: float) -> str:
    boxes = [_upright(word.box, page, quarter_turns) for word in line.words]
    heights = sorted(top - bottom for _, bottom, _, top in boxes)
    size = heights[len(heights) // 2] * scale
    middles = sorted((top + bottom) / 2 for _, bottom, _, top in boxes)
    baseline = middles[len(middles) // 2] * scale - size / 4
    commands = [f"/Hidden {size:.2f} Tf"]
    words = _words_from_the_left(line)
    for place, (chars, index) in enumerate(words):
        left, _, right, _ = (edge * scale for edge in boxes[index])
        following = boxes[words[place + 1][1]][0] * scale if place + 1 < len(words) else None
        pieces = [(chars, left, right)]
        if following is not None:
            right = max(min(right, following - 0.2 * size), left + 0.1 * size)
            pieces = [(chars, left, right), (" ", right, max(following, right + 0.1 * size))]
        for text, start, end in pieces:
            codes = "".join(f"{min(ord(char), 0xFFFD):04X}" for char in text)
            stretch = (end - start) / (len(text) * GLYPH_WIDTH * size)
            commands.append(
                f"{100 * stretch:.2f} Tz 1 0 0 1 {start:.2f} {baseline:.2f} Tm <{codes}> Tj"
            )
    return "\n".join(commands)


def text_layer(page: Page, quarter_turns: int, scale: float) -> str:
    """PDF commands for the page's text; `scale` is points to a pixel."""
    lines = [_line_layer(line, page, quarter_turns, scale) for line in page.lines if line.words]
    return "BT 3 Tr\n" + "\n".join(lines) + "\nET"
