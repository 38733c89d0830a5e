"""`harfkhan train` and `harfkhan evaluate` for holistic, dictionaries and columns."""

import argparse
from collections.abc import Callable, Iterable
from pathlib import Path

from recognizer.cli.commands import Commands, add_font_option, add_text_option, require_train_extra
from recognizer.errors import UsageError
from recognizer.storage import MODELS, write_atomically

Run = Callable[[argparse.Namespace], int]


def add_commands(commands: Commands) -> None:
    def add(
        group: argparse._SubParsersAction, name: str, about: str, run: Run, *, text: bool = True
    ) -> argparse.ArgumentParser:
        parser = group.add_parser(name, help=about)
        if text:
            add_text_option(parser)
        add_font_option(parser)
        if group is commands.train:
            parser.add_argument("-o", "--output", type=Path, default=MODELS / f"{name}.npz")
        parser.set_defaults(run=run)
        return parser

    train, evaluate = commands.train, commands.evaluate
    add(train, "holistic", "the sub-word references (needs the train extra)", train_holistic)
    add(train, "dictionaries", "the three pictorial dictionaries", train_dictionaries, text=False)
    add(train, "columns", "the patterns of column codes", train_columns)
    thesis = add(
        evaluate, "holistic", "the 96 dpi experiments (needs the train extra)", evaluate_holistic
    )
    thesis.add_argument(
        "--subwords", type=int, default=10_746, metavar="N", help="the size of the lexicon"
    )
    add(
        evaluate, "dictionaries", "the three dictionaries' table", evaluate_dictionaries, text=False
    )
    add(evaluate, "columns", "store size, speed and kashida", evaluate_columns, text=False)


def _print_all(lines: Iterable[str]) -> int:
    for line in lines:
        print(line, flush=True)
    return 0


def _sentences_and_words(options: argparse.Namespace) -> tuple[list[str], list[str]]:
    require_train_extra("wordfreq")
    from recognizer.training.corpus import read_sentences
    from recognizer.training.line_text import gather_vocabulary

    lists = gather_vocabulary([])  # only the word lists, so that held-out sentences stay out
    return read_sentences(options.text), [*lists.persian, *lists.arabic]


def train_holistic(options: argparse.Namespace) -> int:
    from recognizer.training.classic.fitting import train_model
    from recognizer.training.classic.references import build_lexicon
    from recognizer.training.fonts import find_fonts

    fonts = find_fonts(options.fonts)
    lexicon = build_lexicon(*_sentences_and_words(options))
    write_atomically(options.output, train_model(lexicon, fonts))
    return 0


def evaluate_holistic(options: argparse.Namespace) -> int:
    from recognizer.training.classic.specimens import book_fonts
    from recognizer.training.classic.thesis import report

    if options.subwords < 50:
        raise UsageError("--subwords must be 50 or more")
    font = book_fonts(options.fonts)[0]
    return _print_all(report(*_sentences_and_words(options), font, options.subwords))


def train_dictionaries(options: argparse.Namespace) -> int:
    from recognizer.page.methods.holistic.model import load_model
    from recognizer.training.classic.dictionaries import train_dictionaries
    from recognizer.training.classic.specimens import book_fonts

    model = train_dictionaries(load_model().lexicon.subwords[1:], book_fonts(options.fonts))
    write_atomically(options.output, model)
    return 0


def evaluate_dictionaries(options: argparse.Namespace) -> int:
    from recognizer.training.classic.dictionary_trials import report
    from recognizer.training.classic.specimens import book_fonts

    return _print_all(report(book_fonts(options.fonts)))


def train_columns(options: argparse.Namespace) -> int:
    from recognizer.training.classic.column_patterns import train_patterns
    from recognizer.training.corpus import read_sentences
    from recognizer.training.fonts import find_fonts

    model = train_patterns(read_sentences(options.text), find_fonts(options.fonts))
    write_atomically(options.output, model)
    return 0


def evaluate_columns(options: argparse.Namespace) -> int:
    from recognizer.training.classic.column_trials import report
    from recognizer.training.classic.specimens import book_fonts

    return _print_all(report(book_fonts(options.fonts)))
