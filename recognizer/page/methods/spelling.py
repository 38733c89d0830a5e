"""From what a method read in a box to glyphs, and the spaces between them."""

from recognizer.page.glyphs import Box, Glyph


def append_glyphs(
    glyphs: list[Glyph], separator: str, text: str, box: Box, confidence: float
) -> None:
    """Add the separator, if there is one, and `text`, whose characters share the box evenly."""
    left, top, right, bottom = box
    if separator and glyphs:
        start, end = sorted((right, glyphs[-1].box[0]))
        glyphs.append(Glyph(separator, (min(start, max(end - 1, 0)), top, max(end, 1), bottom), 1))
    for place, char in enumerate(text):
        start = right + (left - right) * (place + 1) // len(text)
        end = max(right + (left - right) * place // len(text), start + 1)
        glyphs.append(Glyph(char, (start, top, end, bottom), confidence))
