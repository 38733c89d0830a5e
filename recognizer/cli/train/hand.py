"""`harfkhan train hand`: learn somebody's handwriting, for `harfkhan page --hand`."""

import argparse
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from threadpoolctl import threadpool_limits
from tqdm import tqdm

from recognizer.cli.parts.inputs import SUFFIXES, natural_order
from recognizer.cli.parts.messages import say
from recognizer.errors import RecognizerError, UsageError
from recognizer.lines.cursive.hand import WrittenLine, hand_to_bytes, load_hand
from recognizer.storage import check_writable, write_atomically
from recognizer.teaching.hands.learning import learn_hand
from recognizer.teaching.hands.sources import gather_lines
from recognizer.training.scoring import read_truth


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "sources",
        nargs="+",
        type=Path,
        metavar="SOURCE",
        help="a picture with its text in NAME.gt.txt, a copy of `worksheet --sentences`, "
        "saved proofreading, another NAME.hand, or a folder of those",
    )
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="NAME.hand")


def run(options: argparse.Namespace) -> int:
    output: Path = options.output
    if output.suffix.lower() != ".hand":
        raise UsageError(f"{output}: a hand's name must end in .hand")
    check_writable(output)
    if output.exists():
        load_hand(output)  # what cannot be opened is never overwritten
    files = list(dict.fromkeys(_files_in(options.sources)))
    quiet = not sys.stderr.isatty()
    with threadpool_limits(1):  # the matrices are too small to share out
        found = [_lines_of(file) for file in tqdm(files, "reading", leave=False, disable=quiet)]
        lines = [line for each in found for line in each or ()]
        with tqdm(desc="learning", total=100, unit="%", leave=False, disable=quiet) as bar:
            learnt = learn_hand(lines, lambda done, _: bar.update(done - bar.n))
    write_atomically(output, hand_to_bytes(learnt.hand))
    print(f"lines learnt: {len(learnt.hand.lines)}; kept back for the test: {learnt.kept_back}")
    print(f"letters wrong in the test: {learnt.before:.1%} before, {learnt.after:.1%} after")
    if not learnt.before:
        say("those lines were already read right, so the test cannot show any gain")
    elif not learnt.has_helped:
        say("warning: learning did not help on those lines; check the texts, or give it more")
    say(f"wrote {output}, which contains the writing that it learnt from")
    return int(None in found)


def _files_in(sources: Sequence[Path]) -> Iterator[Path]:
    for source in sources:
        if not source.is_dir():
            yield source
            continue
        for path in sorted(source.rglob("[!.]*"), key=natural_order):
            suffix = path.suffix.lower()
            if path.is_file() and (SUFFIXES.fullmatch(suffix) or suffix in (".hand", ".harfkhan")):
                yield path


def _lines_of(file: Path) -> tuple[WrittenLine, ...] | None:
    """The file's lines, or None if it cannot be used. Says what is left out."""
    truth = file.with_name(f"{file.stem}.gt.txt")
    try:
        text = read_truth(truth) if truth.exists() else None
        found = gather_lines(file, str(file), lambda done, total: None, text)
        notes = [f"{file}: no line here has been corrected, or fits its text"] * (not found.lines)
        notes += [
            f"{file}, page {each.page}, line {each.line}: left out, as it does not fit its text; "
            f"it was read as: {each.text}"
            for each in found.left_out
        ]
        lines = found.lines
    except RecognizerError as error:
        hint = f"; put its text in {truth.name}" * ("no copy of" in str(error))
        notes, lines = [f"{error}{hint}"], None
    with tqdm.external_write_mode():
        for note in notes:
            say(note)
    return lines
