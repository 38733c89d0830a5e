"""Markdown: headings, paragraphs, lists, tables, pictures and footnotes."""

import base64
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, groupby
from urllib.parse import quote

from recognizer.export.body import SizedPicture, join_pages
from recognizer.export.footnotes import NotedWord
from recognizer.export.inline import Stretch, note_text, split_item, stretches_of
from recognizer.export.source_page import SourcePage, writable
from recognizer.page.document import Node, Passage, Picture, Table, leaves_of

SPACES_PER_SIZE = 1.8  # of a monospaced face
# In angle brackets an address is a link as it stands; escapes would become part of it.
_LABEL = r"[A-Za-z0-9](?:[A-Za-z0-9-]{0,61}[A-Za-z0-9])?"  # of a domain, as CommonMark has it
ADDRESS = re.compile(
    rf"(https?://[\w\-./?=&%#~+:@]*[\w/=]|\b[\w.+-]+@{_LABEL}(?:\.{_LABEL})+(?![\w-]|\.\w))", re.A
)
BARE_ADDRESS = re.compile(r"(\bwww\.[\w\-./?=&%#~+]*[\w/=])", re.A)


def escaped(text: str) -> str:
    """So that nothing on the page can become markup or HTML."""
    return re.sub(r"([\\`*_\[\]<>|~&#$])", r"\\\1", text)


def with_links(text: str) -> str:
    """The text escaped, with its web and mail addresses as links to just what they say."""

    def between_addresses(part: str) -> str:
        pieces = enumerate(BARE_ADDRESS.split(part))
        linked = (f"[{escaped(p)}](http://{p})" if n % 2 else escaped(p) for n, p in pieces)
        return "".join(linked).replace("![", r"\![")

    parts = enumerate(ADDRESS.split(text))
    return "".join(f"<{part}>" if n % 2 else between_addresses(part) for n, part in parts)


def emphasised(text: str, stars: int, before: str) -> str:
    """The text between so many stars. They count only after a space, and hug what they enclose."""
    inner = text.strip()
    if not stars or not inner or (text.startswith(inner) and before[-1:].strip()):
        return text
    return text.replace(inner, "*" * stars + inner + "*" * stars, 1)


def listing(lines: Sequence[Passage]) -> str:
    """Lines of code, with their indents, in a fence that nothing in them can close."""
    least = min(line.indent for line in lines)
    text = "\n".join(
        " " * round(SPACES_PER_SIZE * (line.indent - least)) + writable(line.text) for line in lines
    )
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}\n{text}\n{fence}"


class MarkdownWriter:
    """Keeps what runs through a document: the footnotes' numbers and the open lists."""

    def __init__(self, options: SourcePage) -> None:
        self.save_picture = options.save_picture
        self.note_numbers = count(1)
        self.notes: list[tuple[int, Passage]] = []  # still to be written
        self.lists: list[tuple[int | None, str]] = []  # at each level, the last number and sign

    def text(self, stretches: Sequence[Stretch]) -> str:
        whole = ""
        for (note, picture, stars), run in groupby(
            stretches, lambda s: (s.note, s.picture, 2 * s.bold + s.italic)
        ):
            if note:
                self.notes.append((next(self.note_numbers), note))
                whole += f"[^{self.notes[-1][0]}]"
            elif picture:
                whole += self.picture(picture)
            else:
                whole += emphasised(with_links("".join(each.text for each in run)), stars, whole)
        whole = re.sub(r"(\[\^\d+\])([(:])", r"\1\\\2", whole)
        lines = (" ".join(line.split()) for line in whole.split("\n"))
        return "\\\n".join(re.sub(r"^([0-9]+(?=[.)])|(?=[-+=]))", r"\1\\", line) for line in lines)

    def picture(self, picture: Picture) -> str:
        labels = escaped(writable(picture.text))
        if not isinstance(picture, SizedPicture) or not picture.image:
            return labels
        if self.save_picture:
            return f"![{labels}]({quote(self.save_picture(picture.name, picture.image))})"
        kind = "png" if picture.name.endswith("png") else "jpeg"
        return f"![{labels}](data:image/{kind};base64,{base64.b64encode(picture.image).decode()})"

    def leaf(self, leaf: Passage | Picture) -> str:
        if isinstance(leaf, Picture):
            return self.picture(leaf)
        return self.text(stretches_of(leaf, latin=leaf.left_to_right))

    def table(self, table: Table) -> str:
        rows = [[""] * table.column_count for _ in table.rows]
        for cell in table.cells:
            content = "<br>".join(map(self.leaf, leaves_of(cell.content)))
            rows[cell.row][cell.column] = content.replace("\\\n", "<br>")
        head, *others = ("| " + " | ".join(row) + " |" for row in rows)
        return "\n".join([head, "|" + "---|" * table.column_count, *others])

    def item(self, item: Passage) -> str:
        """Markdown counts only in digits. A list of letters has bullets, and keeps its letters."""
        match, stretches = split_item(item)
        number = int(match["count"]) if match and match["count"].isdecimal() else None
        if match and number is None:
            stretches = [Stretch(match.group()), *stretches]
        depth = min(max(item.level, 1) - 1, len(self.lists))
        last, sign = self.lists[depth] if depth < len(self.lists) else (None, ".")
        if last is not None and number is not None and number != last + 1:
            sign = ")" if sign == "." else "."  # which begins a new list, so the number is kept
        self.lists[depth:] = [(number, sign)]
        indent = sum(2 if own is None else len(str(own)) + 2 for own, _ in self.lists[:depth])
        return (
            " " * indent + ("- " if number is None else f"{number}{sign} ") + self.text(stretches)
        )

    def node(self, node: Node) -> str:
        if isinstance(node, Passage) and node.kind == "list_item":
            return self.item(node)
        self.lists.clear()
        if isinstance(node, Table):
            return self.table(node)
        if isinstance(node, Passage) and node.kind == "heading":
            return "#" * max(node.level, 1) + " " + self.leaf(node)
        return "> " * (node.kind == "footnote") + self.leaf(node)

    def document(self, nodes: Iterable[Node]) -> Iterator[str]:
        for is_code, run in groupby(nodes, _is_code):
            if is_code:
                self.lists.clear()
                yield listing([node for node in run if isinstance(node, Passage)])
            else:
                yield from map(self.node, run)
        yield from (f"[^{number}]: {self.text(note_text(note))}" for number, note in self.notes)


def _is_code(node: Node) -> bool:
    """A fence can hold neither a footnote nor a picture."""
    if not isinstance(node, Passage) or not node.code or node.kind != "paragraph":
        return False
    return not any(isinstance(word, NotedWord) for word in node.words)


def write_markdown(sheets: Iterable[SourcePage]) -> Iterator[bytes]:
    body = join_pages(sheets)
    for index, block in enumerate(filter(None, MarkdownWriter(body.first).document(body.nodes))):
        yield ("\n" * (index > 0) + block + "\n").encode()
