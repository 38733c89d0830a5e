"""What commands say beside their results."""

import sys
from collections.abc import Iterable

REASONS = {
    "blank": "nothing is drawn here",
    "not_a_letter": "this does not look like a Persian {kind}",
    "no_such_letter": "no letter has this body with these dots",
    "ambiguous": "no {kind} fits clearly better than the others",
}


def say(message: object) -> None:
    print(f"harfkhan: {message}", file=sys.stderr)


def print_all(lines: Iterable[str]) -> int:
    for line in lines:
        print(line, flush=True)
    return 0
