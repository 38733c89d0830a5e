"""The text of forms, invoices and tables: numbers, codes and addresses. All of it is made up."""

import string
from collections.abc import Sequence
from random import Random

from recognizer.alphabet import DIGITS

TO_PERSIAN_DIGITS = str.maketrans(string.digits, DIGITS)
LABELS = (
    "نام",
    "نام خانوادگی",
    "نام پدر",
    "کد ملی",
    "کد پستی",
    "تاریخ",
    "شماره",
    "پیوست",
    "تلفن",
    "نمابر",
    "نشانی",
    "پلاک",
    "مبلغ",
    "جمع",
    "مالیات",
    "ساعت",
    "صفحه",
    "امضا",
)
UNITS = ("ریال", "تومان", "عدد", "متر", "کیلوگرم", "درصد", "نفر", "kg", "cm", "MB")
PLACES = ("خیابان", "کوچه", "میدان", "بلوار", "بزرگراه")


def digits(rng: Random, fewest: int, most: int) -> str:
    return "".join(rng.choices(string.digits, k=rng.randint(fewest, most)))


def amount(rng: Random, separator: str) -> str:
    """A sum of money. Most are round, and a zero too many or too few is the costliest mistake."""
    text = str(rng.randint(1, 10 ** rng.randint(1, 6)))
    text += "0" * max(rng.randint(0, 5), 4 - len(text))
    return f"{int(text):,}".replace(",", separator)


def number(rng: Random, *, persian: bool) -> str:
    """A count, year, date, time, fraction, sum of money or telephone number."""
    year = rng.choice(["13", "14", "19", "20"]) + digits(rng, 2, 2)
    thousands = rng.choice("٬٬٬،،./" if persian else ",,,,.")
    point = rng.choice("٫٫./" if persian else ".")
    day = [year, f"{rng.randint(1, 12):02}", f"{rng.randint(1, 31):02}"]
    text = rng.choice(
        [
            digits(rng, 1, 1),
            digits(rng, 1, 3),
            digits(rng, 2, 4),
            digits(rng, 4, 13),
            year,
            digits(rng, 1, 2) + "0" * rng.randint(1, 7) + digits(rng, 0, 3),
            rng.choice("///-.").join(day if rng.random() < 0.8 else (n[-2:] for n in day)),
            digits(rng, 1, 2) + ":" + digits(rng, 2, 2),
            digits(rng, 1, 3) + point + digits(rng, 1, 2),
            digits(rng, 1, 2) + point + digits(rng, 1, 3),
            amount(rng, thousands),
            amount(rng, thousands),
            amount(rng, thousands),
            rng.choice("--.").join(digits(rng, 1, 1) for _ in range(rng.randint(2, 4))),
            "0" + digits(rng, 2, 3) + "-" + digits(rng, 5, 8),
            digits(rng, 1, 2) + rng.choice("%٪٪.-)°°" if persian else "%%.-)°€£$$"),
        ]
    )
    return text.translate(TO_PERSIAN_DIGITS) if persian else text


def calculation(rng: Random) -> str:
    first, second, third = (digits(rng, 1, 3) for _ in range(3))
    text = rng.choice([" ", ""]).join([first, rng.choice("+-×÷±*<>~"), second, "=", third])
    return text.translate(TO_PERSIAN_DIGITS) if rng.random() < 0.6 else text


def code(rng: Random) -> str:
    letters = "".join(rng.choices(string.ascii_uppercase, k=rng.randint(1, 4)))
    figures = rng.choice([digits(rng, 1, 4), digits(rng, 1, 5) + "0" * rng.randint(0, 8)])
    figures += digits(rng, 0, 8) * (rng.random() < 0.3)
    if rng.random() < 0.3:
        figures = figures.translate(TO_PERSIAN_DIGITS)
    return letters + rng.choice(["", "", "-", "/"]) + figures


def web_address(latin: Sequence[str], rng: Random) -> str:
    words = [word for word in rng.choices(latin, k=12) if word.isascii()] + ["web"] * 4
    site = words[0] + rng.choice([".ir", ".com", ".org", ".ac.ir", ".net"])
    return rng.choice(
        [
            f"www.{site}",
            f"http{rng.choice(['', 's'])}://{rng.choice(['', 'www.'])}{site}",
            f"https://{site}/{words[1]}?{words[2][:3]}={digits(rng, 1, 3)}",
            f"{site}/{words[1]}{rng.choice('-_/#&=')}{words[2]}",
            f"{words[1]}{rng.choice(['.', '_', '_', ''])}{words[2]}@{site}",
            f"{words[1]}{digits(rng, 0, 3)}@{site}",
            rng.choice(["C:\\{}", "{{{}}}", "© {}", "@{}", "{} = 1"]).format(words[1]),
        ]
    )


def cell_text(names: Sequence[str], latin: Sequence[str], rng: Random) -> str:
    """What stands alone in a cell, or after a label."""
    persian = rng.random() < 0.78
    kind = rng.random()
    if kind < 0.2:
        return rng.choice(DIGITS + "۰۰۰۰۱" if persian else string.digits)
    if kind < 0.62:
        return number(rng, persian=persian)
    if kind < 0.68:
        return f"{number(rng, persian=persian)} {rng.choice(UNITS)}"
    if kind < 0.74:
        return code(rng)
    if kind < 0.84:
        return web_address(latin, rng)
    if kind < 0.88:
        return calculation(rng)
    if kind < 0.92:
        return rng.choice(["*", "*", "-", "-", "×", "+", "--", "الف)", "ب)", "ج)", "د)", "آ", "و"])
    if kind < 0.95:
        house = digits(rng, 1, 3).translate(TO_PERSIAN_DIGITS)
        return f"{rng.choice(PLACES)} {rng.choice(names)}، پلاک {house}"
    return " ".join(rng.choices(names, k=rng.randint(1, 2)))


def field_text(names: Sequence[str], latin: Sequence[str], rng: Random) -> str:
    label = rng.choice(LABELS if rng.random() < 0.6 else names)
    return label + rng.choice([": ", ": ", " : ", " "]) + cell_text(names, latin, rng)
