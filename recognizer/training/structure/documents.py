"""Made-up pages, varied as students' Word files, theses, books, forms and exams vary."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from random import Random

from recognizer.imaging.areas import Area
from recognizer.page.layout.regions import PictureKind, PictureRegion
from recognizer.training.structure.sheet import BULLET, Sheet, Style
from recognizer.training.synthesis.document_text import TO_PERSIAN_DIGITS, number

ALIGNMENTS = ("justified",) * 8 + ("start",) * 8 + ("centre",)
CHOICES = (("الف)", "ب)", "ج)", "د)"), ("۱)", "۲)", "۳)", "۴)"), ("(آ)", "(ب)", "(ج)", "(د)"))
PROGRAM = (
    *("{}_{} = {}.{}({})", "{} {} = new {}({});", "if ({} == {}) {{", "return {};", "}}", "{{"),
    *("{}.{}({}, {}={})", "def {}_{}({}):", "for {} in {}({}):", "import {} as {}", "{}({});"),
    *(
        "SELECT {}_{}, {} FROM {} WHERE {} = 1;",
        "{} = {}[{}] + {}.{}({}, {}_{}, {})",
        "pip install {} {}",
    ),
    *('<{} {}="{}">', "public void {}({} {})", '"{}": "{}",', "# {} {} {}"),
)


class Author:
    """Someone with habits of their own, who fills one page. Each block gives the y below it."""

    def __init__(self, persian: Sequence[str], latin: Sequence[str], rng: Random) -> None:
        self.persian, self.latin, self.rng, self.sheet = persian, latin, rng, Sheet(rng)
        pitch = rng.choice(
            [
                rng.uniform(0.95, 1.35),
                rng.uniform(1, 1.5),
                rng.uniform(1.1, 1.7),
                rng.uniform(1.4, 2.4),
            ]
        )
        indent = rng.choice([0, rng.uniform(0.7, 3)])
        self.body = Style(pitch, rng.choice(ALIGNMENTS), indent=indent)
        self.plain = replace(self.body, indent=0)
        self.after = rng.choice(
            [0, rng.uniform(0.2, 0.7), rng.uniform(0.4, 1.3), rng.uniform(0.4, 1.3)]
        )
        self.latin_share = rng.choice([0, 0, 0.02, 0.08, 0.25])
        self.bold = rng.uniform(1.22, 1.7)
        self.wordiness = rng.choice([6, 15, 30, 60])
        self.run_in_heads = rng.choice([0, 0, 0.2, 0.7])

    def words(self, count: float, *, latin: bool = False, end: str = "") -> list[str]:
        rng, start = self.rng, self.rng.randrange(len(self.persian))
        words = list(self.persian[start : start + max(round(count), 1)])
        for index in range(len(words)):
            if latin or rng.random() < self.latin_share:
                word = rng.choice(self.latin)
                forms = [word] * 6 + [word.capitalize()] * 3 + [word[:4].upper(), f"({word})"]
                words[index] = rng.choice(
                    forms + [word + rng.choice(self.latin).title()] * (not latin)
                )
            elif rng.random() < 0.02:  # at the start of a line, some of these look like labels
                words[index] = rng.choice(["{}", "{}", "{}.", "[{}]", "({})"]).format(
                    self.count(rng.randint(1, 40))
                )
            if count > 7 and index < len(words) - 1:
                words[index] += rng.choices(["", ".", "," if latin else "،", ":"], (89, 4, 6, 1))[0]
        words[-1] += end
        return words

    def count(self, value: int) -> str:
        return str(value).translate(TO_PERSIAN_DIGITS)

    def ending(self) -> str:
        return self.rng.choices([".", ":", "", "؟"], (58, 13, 26, 3))[0]

    def bold_words(self) -> int:
        return self.rng.randint(1, 4) * (self.rng.random() < self.run_in_heads)

    def filling(self, words: list[str], area: Area, style: Style, end: str) -> list[str]:
        """Often the words that fill whole lines, as it is hardest to see where those end."""
        lines = self.sheet.wrapped(words, area.width, style)
        if len(lines) < 2 or self.rng.random() > 0.4:
            return words
        *kept, last = (word for line in lines[:-1] for word in line)
        return [*kept, last.rstrip(".,،:") + end]

    def prose(self, area: Area) -> float:
        rng, style = self.rng, self.body
        length = 2 + rng.expovariate(1 / self.wordiness)
        if rng.random() < 0.06:
            style = replace(style, latin=True, align=rng.choice(["start", "justified", "end"]))
        elif rng.random() < 0.05:  # a quotation, or text pasted from elsewhere
            area, style = area._replace(right=area.right - rng.uniform(1, 3)), self.plain
            area = area._replace(left=area.left + rng.choice([0, 2]))
        elif rng.random() < 0.06:
            pitch, align = style.pitch * rng.uniform(0.85, 1.15), rng.choice(ALIGNMENTS)
            style = replace(style, pitch=pitch, align=align, size=rng.uniform(0.9, 1.1))
        end = self.ending()
        if rng.random() < 0.03 and (end == "." or length > 16):
            style = replace(style, weight=self.bold)
        words = self.words(length, latin=style.latin, end=end)
        if rng.random() < 0.03:
            words.insert(rng.randint(1, len(words)), "…" * rng.randint(6, 25))
        bold_words = self.bold_words() * (length > 9)
        words = self.filling(words, area, style, end)
        return self.sheet.paragraph(words, area, style, bold_words=bold_words)

    def short_lines(self, area: Area) -> float:
        """Names, free verse, a title page or an address: each line is a paragraph."""
        rng, y = self.rng, area.top
        style = replace(
            self.plain, align=rng.choice(["start", "start", "centre"]), latin=rng.random() < 0.15
        )
        gap, most = rng.choice([0, self.after]), rng.choice([3, 6, 9])
        for _ in range(rng.choice([1, 2, 3, 5, 12])):
            words = self.words(
                rng.uniform(1, most), latin=style.latin, end=rng.choice(["", "", "", ".", ":"])
            )
            y = self.sheet.paragraph(words, area._replace(top=y + gap), style)
        return y

    def section_number(self) -> str:
        parts = (self.count(self.rng.randint(1, 9)) for _ in range(self.rng.choice([2, 2, 3, 4])))
        return self.rng.choice("-.").join(parts) + self.rng.choice(["", "", "-", "."])

    def heading(self, area: Area) -> float:
        rng, count = self.rng, self.count(self.rng.randint(1, 9))
        latin = rng.random() < 0.15
        words = self.words(1 + rng.expovariate(1 / 3.5), latin=latin)
        labels = ("", self.section_number(), count + rng.choice("..-"), count, "ب)", "-")
        (label,) = rng.choices(labels, (10, 5, 6, 0.5, 1, 1))
        size = rng.choice([1, rng.uniform(1, 1.2), rng.uniform(1.1, 1.5), rng.uniform(1, 2)])
        is_evident = size > 1.15 or (len(label) > 2 and len(words) < 8 and rng.random() < 0.5)
        weight = 1 if is_evident and rng.random() < 0.4 else self.bold * rng.choice([1, 1, 1, 1.3])
        align = rng.choices(["start", "centre", "end"], (30, 5, 1))[0]
        if not label and rng.random() < 0.1:
            name = rng.choice(["فصل", "بخش", "پیوست", "پرسش"])
            words = [name, count, *words * (rng.random() < 0.6)]
        words[-1] += rng.choice(["", "", "", "", ":", ":", "؟"])
        # A bold line that is set in and has a plain number is more often an item of a list.
        inset = rng.choice([0] * 5 + [rng.uniform(0, 2)]) * (len(label) != 2 or size > 1.15)
        hang = inset + rng.choice([0, 0, rng.uniform(1.5, 4)]) * bool(label)
        style = Style(
            self.body.pitch, align, size, weight, inset, hang, latin and rng.random() < 0.4
        )
        top = area.top + rng.choice([0, rng.uniform(0.2, 1.2), self.body.pitch + self.after])
        y = self.sheet.paragraph(words, area._replace(top=top), style, "heading", label=label)
        y += rng.choice([0, self.after, self.after, rng.uniform(0, 1)])
        follows = (self.prose, self.items, self.heading, self.picture, self.table, self.program)
        (block,) = rng.choices(follows, (10, 6, 2.5, 1, 1, 0.5))
        return block(area._replace(top=y)) if y < area.bottom and rng.random() < 0.9 else y

    def items(self, area: Area, depth: int = 0) -> float:
        rng, y = self.rng, area.top
        form = rng.choice(
            [BULLET] * (7 + 9 * depth) + ["{}.", "{}.", "{}-", "{})", "-", "letters", "[{}]"]
        )
        inset, hang = rng.choice([0, rng.uniform(1, 2), rng.uniform(1, 2)]), rng.uniform(1.1, 2.2)
        is_typed = form != BULLET and rng.random() < 0.3  # with no hanging indent
        latin = rng.random() < (0.6 if form == "[{}]" else 0.05)
        style = replace(self.plain, indent=inset, hang=0 if is_typed else inset + hang, latin=latin)
        gap, length = rng.choice([0, 0, self.after]), rng.choice([3, 7, 14, self.wordiness])
        end, has_more = rng.choice([".", ".", "", "", "؛"]), depth < 2 and rng.random() < 0.3
        if has_more and rng.random() < 0.6 and (inset or form == BULLET):
            style, length, end = replace(style, weight=self.bold), 3, rng.choice(["", ":"])
        first = rng.choice([1, 1, 1, rng.randint(2, 15)])
        for index in range(rng.choice([1, 2, 2, 3, 3, 4, 5, 7])):
            count = str(first + index) if latin else self.count(first + index)
            label = (
                CHOICES[0][index % 4]
                if form == "letters" and not latin
                else form.replace("letters", "a)").format(count)
            )
            words = self.words(
                1 + length * rng.uniform(0.2, 1.6), latin=latin or rng.random() < 0.04, end=end
            )
            words, bold_words = (
                self.filling(words, area, style, end),
                self.bold_words() * (len(words) > 7),
            )
            own = area._replace(top=y)
            y = gap + self.sheet.paragraph(
                words, own, style, "list_item", label=label, bold_words=bold_words
            )
            if has_more and y < area.bottom:
                inner = area._replace(top=y, right=area.right - max(inset + hang, 2))
                y = gap + (
                    self.prose(inner) if rng.random() < 0.1 else self.items(inner, depth + 1)
                )
            if y > area.bottom:
                break
        return y

    def clauses(self, area: Area) -> float:
        """Whole sentences with numbers such as ۲-۱, as in a contract. They are no headings."""
        y = area.top
        for _ in range(self.rng.randint(2, 5)):
            words = [self.section_number(), *self.words(self.rng.uniform(4, 30), end=".")]
            y = self.sheet.paragraph(words, area._replace(top=y), self.plain) + self.after
        return y

    def program(self, area: Area) -> float:
        rng, y, depth = self.rng, area.top, 0
        align, gap = rng.choice(["start", "start", "end"]), rng.choice([0, 0, self.after])
        if rng.random() < 0.2:
            self.sheet.rule(area.left, y + 0.5, area.right, y + 0.5)
            y += 1
        style = Style(
            rng.uniform(0.95, self.body.pitch + 0.1),
            align,
            rng.uniform(0.8, 1.05),
            rng.choice([0.9, 1, 1, 1.4]),
            latin=True,
        )
        for _ in range(rng.choice([1, 2, 3, 6, 12])):
            words = rng.choice(PROGRAM).format(*rng.choices(self.latin, k=9)).split()
            y = gap + self.sheet.paragraph(
                words, area._replace(top=y), replace(style, indent=2 * depth), "code"
            )
            depth = max(depth + rng.choice([-1, 0, 0, 1]), 0) % 4
        return y

    def caption(self, area: Area, name: str) -> float:
        rng = self.rng
        start = [
            name,
            self.section_number()[: rng.choice([1, 3])] + rng.choice(["", ":", "-", "."]),
        ]
        is_bare = name == "شکل" and rng.random() < 0.15
        words = start * (not is_bare) + self.words(rng.uniform(2, 6 if is_bare else 20))
        align = "centre" if is_bare or rng.random() < 0.8 else "start"
        style = Style(self.body.pitch, align, rng.uniform(0.75, 1), rng.choice([1, self.bold]))
        return self.sheet.paragraph(words, area, style, "caption")

    def picture(self, area: Area) -> float:
        rng = self.rng
        kind: PictureKind = rng.choice(["figure", "figure", "formula"])
        height, spare = (
            rng.uniform(1.2, 3) * (4 if kind == "figure" else 1),
            area.width * rng.uniform(0, 0.3),
        )
        own = Area(area.left + spare, area.top + 0.3, area.right - spare, area.top + height)
        self.sheet.pictures.append(PictureRegion(kind, own, (0, 0, 1, 1)))
        below = area._replace(top=own.bottom + rng.uniform(0.1, 1.5))
        return self.caption(below, "شکل") if kind == "figure" and rng.random() < 0.7 else below.top

    def divider(self, area: Area) -> float:
        self.sheet.rule(area.left, area.top + 0.7, area.right, area.top + 0.7)
        return self.rng.choice([self.heading, self.items, self.prose])(
            area._replace(top=area.top + 1.4)
        )

    def fields(self, area: Area) -> float:
        """Lines with tabs that are no table: answers to choose from, a form, or signatures."""
        rng, y = self.rng, area.top
        kind, labels = (
            rng.choice(["choices", "choices", "boxes", "form", "form", "blanks", "signatures"]),
            rng.choice(CHOICES),
        )
        across = rng.choice([2, 4] if kind == "choices" else [2, 2, 3])
        wobble, length = rng.choice([0, 0, 0.3, 2]), rng.choice([1, 2, 4])
        for row in range(
            4 // across * rng.randint(1, 3)
            if kind == "choices"
            else rng.randint(1, 2 if kind == "signatures" else 5)
        ):
            if kind in ("choices", "boxes") and row % (4 // across) == 0 and rng.random() < 0.9:
                words = self.words(rng.uniform(3, 20), end="؟")
                y = self.sheet.paragraph(
                    words,
                    area._replace(top=y),
                    self.plain,
                    "list_item",
                    label=self.count(row + 1) + "-",
                )
            block, bottom = next(self.sheet.blocks), y
            for column in range(across):
                words = (
                    self.words(rng.uniform(1, length))
                    if rng.random() < 0.8
                    else [number(rng, persian=True)]
                )
                words = {
                    "choices": [labels[(row * across + column) % 4], *words],
                    "boxes": ["☐", *words][:: 1 if length > 1 else -1],
                    "form": [*self.words(rng.uniform(1, 2), end=":"), *words[: rng.choice([0, 3])]],
                    "blanks": [*words, "…" * rng.randint(6, 14)],
                }.get(kind, words)
                right = (
                    area.right
                    - area.width * column / across
                    - rng.uniform(0, wobble) * (column > 0)
                )
                first = len(self.sheet.words)
                bottom = self.sheet.paragraph(
                    words[:4], Area(right - 99, y, right, y), Style(self.body.pitch)
                )
                self.sheet.words[first:] = [
                    w._replace(truth=w.truth._replace(block=block))
                    for w in self.sheet.words[first:]
                ]
            y = bottom + self.after
        return y

    def cell_words(self, kind: str, length: float) -> list[str]:
        rng = self.rng
        if kind in ("text", "latin"):
            end = rng.choice(["", "."]) * (length > 5)
            return self.words(length * rng.uniform(0.4, 1.5), latin=kind == "latin", end=end)
        figure = number(rng, persian=True) if kind != "digit" else self.count(rng.randint(0, 12))
        return [*figure.split(), *self.words(1) * (kind == "amount")]

    def table(self, area: Area) -> float:
        """Mostly without rules down it. Each column is as wide as its text, if they all fit."""
        rng, sheet, name = self.rng, self.sheet, next(self.sheet.blocks)
        if rng.random() < 0.25:
            area = area._replace(top=self.caption(area, "جدول") + rng.uniform(0, 0.6))
        count = min(rng.choice([2, 2, 2, 3, 3, 3, 4, 4, 5, 6, 8]), max(int(area.width / 5), 2))
        kinds = rng.choices(
            ["text", "latin", "number", "amount", "digit"], (10, 3, 4, 1, 2), k=count
        )
        lengths = rng.choices([1, 2, 2, 3, 5, 9, 14], k=count)
        rows = [[self.words(rng.uniform(1, 3)) for _ in kinds]]
        empty = rng.choice([0, 0, 0, 0.1, 0.3])
        for _ in range(rng.choice([1, 2, 2, 3, 4, 5, 7, 10])):
            rows.append(
                [
                    self.cell_words(*pair) * (rng.random() > empty)
                    for pair in zip(kinds, lengths, strict=True)
                ]
            )
        if has_total := rng.random() < 0.3:
            rows[-1] = [[*cell, *self.words(1)] for cell in rows[-1]]
        size, padding = (
            rng.choice([1, 1, rng.uniform(0.8, 1)]),
            rng.choice([0.12, 0.15, 0.2, 0.45, 0.45, 1.2]),
        )
        columns = list(zip(*rows, strict=True))
        natural = [
            max(sum(sheet.width_of(w, size) + sheet.space for w in cell) for cell in own)
            for own in columns
        ]
        least = [
            max(sheet.width_of(word, size) for cell in own for word in cell) for own in columns
        ]
        room = area.width - 2 * padding * count
        share = (room - sum(least)) / (sum(natural) - sum(least))
        widths = [
            low + (high - low) * min(max(share, 0), 1) + 2 * padding
            for low, high in zip(least, natural, strict=True)
        ]
        spare = max(area.width - sum(widths), 0)
        if rng.random() < 0.4:
            widths, spare = [width + spare / count for width in widths], 0
        xs = list(
            accumulate(
                (-width for width in widths), initial=area.right - spare * rng.choice([0, 0.5, 1])
            )
        )
        align = rng.choice(["start", "start", "centre", "centre", "end", "justified"])
        head_align, sinking = rng.choice([align, "centre"]), rng.choice([0, 0.5, 0.5])
        pitch = rng.choice([self.body.pitch, rng.uniform(0.95, max(self.body.pitch, 1))])
        between = rng.choice(
            [0.08, 0.15, 0.25, self.after + 0.15, self.after + 0.15, rng.uniform(0.3, 1.3)]
        )
        head_weight, first_weight = (
            rng.choice([1, self.bold, self.bold]),
            rng.choice([1, 1, self.bold]),
        )
        ys = [area.top + rng.uniform(0, 0.5)]
        for row, cells in enumerate(rows):
            plain = Style(pitch, align if row else head_align, size)
            heights = [
                len(sheet.wrapped(cell, width - 2 * padding, plain)) * pitch * size
                for cell, width in zip(cells, widths, strict=True)
            ]
            for column, cell in enumerate(cells):
                is_head = not row or (has_total and row == len(rows) - 1)
                weight = head_weight if is_head else first_weight if not column else 1
                top = ys[-1] + between / 2 + sinking * (max(heights) - heights[column])
                own = Area(xs[column + 1] + padding, top, xs[column] - padding, top)
                style = replace(plain, weight=weight, cell=(name, row, column))
                heights[column] = sheet.paragraph(cell, own, style) - top if cell else 0
            ys.append(ys[-1] + max(heights) + between)
        ruling = rng.choices(["none", "across", "head", "down", "all"], (10, 3, 3, 2, 3))[0]
        for y in (
            () if ruling == "none" else ys if ruling in ("across", "all") else (*ys[:2], ys[-1])
        ):
            sheet.rule(xs[-1], y, xs[0], y)
        for x in xs if ruling in ("down", "all") else ():
            sheet.rule(x, ys[0], x, ys[-1])
        return ys[-1] + rng.choice([0, self.after, self.body.pitch])

    def exam(self, area: Area) -> float:
        """Cells that are small pages."""
        rng, ys = self.rng, [area.top + 0.3]
        xs = (
            area.right,
            area.right - 2.5,
            area.left + rng.choice([2.5, area.width / 3]),
            area.left,
        )
        for question in range(rng.randint(2, 4)):
            y = ys[-1] + 0.2
            self.sheet.paragraph(
                [self.count(question + 1)], Area(xs[1], y, xs[0] - 0.8, y), Style(self.body.pitch)
            )
            for _ in range(rng.randint(1, 3)):
                block = rng.choice(
                    [self.prose, self.prose, self.items, self.fields, self.short_lines]
                )
                y = block(Area(xs[2] + 0.4, y, xs[1] - 0.4, y + 4)) + self.after
            ys.append(y + rng.uniform(0.2, 3))
        for y in ys:
            self.sheet.rule(xs[-1], y, xs[0], y)
        for x in xs:
            self.sheet.rule(x, ys[0], x, ys[-1])
        return ys[-1] + 0.5

    def footnotes(self, area: Area) -> float:
        rng, y = self.rng, area.top + self.rng.uniform(0.5, 3)
        share = rng.choice([0.3, 0.3, 0.3, 1, 0])
        size = rng.uniform(0.65, 1 if share == 0.3 else 0.86)
        start = rng.choice([area.left, area.right - share * area.width])
        if share:
            self.sheet.rule(start, y, start + share * area.width, y)
        y, form = y + rng.uniform(0.1, 0.6), rng.choice(["{}", "{}", "{}.", "{}-", "¹"])
        pitch, latin_share = min(self.body.pitch, rng.uniform(1.1, 1.6)), rng.choice([0, 0.6, 1])
        for index in range(rng.randint(1, 6)):
            latin = rng.random() < latin_share
            mark = form.format(index + 1 if latin else self.count(index + 1))
            words = self.words(
                rng.uniform(1, rng.choice([4, 4, 40])), latin=latin, end=rng.choice(["", "."])
            )
            style = Style(
                pitch,
                rng.choice(["start", self.body.align.replace("centre", "end")]),
                size,
                latin=latin,
            )
            y = self.sheet.paragraph(
                [mark] * (rng.random() < 0.93) + words, area._replace(top=y), style, "footnote"
            )
        return y

    def column(self, area: Area) -> float:
        """Fill a column with the blocks that this author is fond of."""
        usual: dict[Callable[[Area], float], float] = {
            self.prose: 12,
            self.heading: 6,
            self.items: 4.5,
            self.table: 3.5,
            self.fields: 1.2,
            self.short_lines: 1,
            self.program: 1,
            self.picture: 1,
            self.clauses: 0.3,
            self.divider: 0.8,
            self.exam: 0.5 * (area.width > 22),
        }
        weights, y = [often * self.rng.expovariate(1) for often in usual.values()], area.top
        while y < area.bottom:
            (block,) = self.rng.choices(list(usual), weights)
            y = (
                block(area._replace(top=y))
                + self.after
                + self.body.pitch * (self.rng.random() < 0.08)
            )
        return self.footnotes(area._replace(top=y)) if self.rng.random() < 0.2 else y

    def page(self) -> Area:
        """Fill the sheet, and give the area of its paper."""
        rng = self.rng
        width = rng.choice(
            [rng.uniform(13, 24), rng.uniform(24, 34), rng.uniform(28, 46), rng.uniform(28, 46)]
        )
        height, bottom = (
            rng.choice([rng.uniform(3, 15), rng.uniform(20, 45), rng.uniform(20, 45)]),
            0.0,
        )
        middle = [width / 2 + 0.8, width / 2 - 0.8] * (width > 32 and rng.random() < 0.08)
        for right, left in list(pairwise([width, *middle, 0]))[::2]:
            bottom = max(self.column(Area(left, 0, right, height)), bottom)
        for y in (
            -rng.uniform(2.5, 4),
            bottom + rng.uniform(0.5, 3),
        ):  # running heads, page numbers
            if rng.random() < 0.3:
                words = self.words(rng.uniform(2, 7)) * (rng.random() < 0.4) or [
                    self.count(rng.randint(1, 200))
                ]
                style = Style(1.2, rng.choice(["start", "centre", "end"]), rng.uniform(0.8, 1))
                self.sheet.paragraph(words, Area(0, y, width, y), style)
        margin, uneven = rng.uniform(0.5, 7), rng.choice([0, 0, 0, rng.uniform(-0.5, 5)])
        return Area(
            -margin - uneven, -5, width + margin, max(bottom + 5, rng.choice([0, 1.4 * width]))
        )
