"""`harfkhan evaluate`: measure accuracy. Each measurement imports only its own libraries."""

import argparse
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from recognizer.cli.parts.inputs import documents_in
from recognizer.cli.parts.messages import say
from recognizer.cli.parts.options import (
    add_font_option,
    add_method_option,
    add_model_options,
    add_text_option,
    chosen_model,
)
from recognizer.errors import ImageError, RecognizerError, UsageError, blamed_on
from recognizer.storage import MODELS, check_writable, write_atomically

if TYPE_CHECKING:
    from recognizer.training.contour.evaluate import Tally

SHOWN_MISTAKES = 10
WAY_NAMES = {
    "projection": "vertical projection",
    "profile": "top profile",
    "rules": "the paper's rules",
    "corrections": "with its corrections",
    "path": "final path",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    choices = parser.add_subparsers(required=True, metavar="COMMAND")

    def add(name: str, run: Callable, about: str, *shared: Callable) -> argparse.ArgumentParser:
        command = choices.add_parser(name, help=about)
        command.set_defaults(run=run)
        for add_option in shared:
            add_option(command)
        return command

    letters = add("letters", run_letters, "accuracy on a folder per letter", add_model_options)
    letters.add_argument("folder", type=Path, metavar="DIR", help="a folder or a zip")
    letters.add_argument(
        "-o",
        "--output",
        type=Path,
        default=Path("confusion.csv"),
        metavar="FILE",
        help="where to write the confusion matrix (default: %(default)s)",
    )
    pages = add("pages", run_pages, "error rates against NAME.gt.txt files", add_method_option)
    pages.add_argument("folder", type=Path, metavar="DIR")
    typeset = add_text_option, add_font_option
    cuts = add("cuts", run_cuts, "the share of joined letters cut correctly", *typeset)
    cuts.add_argument("--letters", type=int, default=11_347, help="how many letters to typeset")
    cuts.add_argument("--model", type=Path, default=MODELS / "contour.npz", metavar="FILE")
    about = "the 96 dpi experiments (needs the train extra)"
    add("holistic", run_holistic, about, *typeset).add_argument(
        "--subwords", type=int, default=10_746, metavar="N", help="the size of the lexicon"
    )
    add("dictionaries", run_dictionaries, "the three dictionaries' table", add_font_option)
    add("columns", run_columns, "store size, speed and kashida", add_font_option)


def run_letters(options: argparse.Namespace) -> int:
    from recognizer.teaching.evaluation import evaluate_folder

    check_writable(options.output)
    model, problems = chosen_model(options), list[str]()
    try:
        score = evaluate_folder(options.folder, model, options.dots, on_problem=problems.append)
    finally:
        for problem in problems:
            say(problem)
    for (label, answer), trials in list(score.mistakes().items())[:SHOWN_MISTAKES]:
        print(f"{len(trials):5} {label} read as {answer}")
    print(score)
    write_atomically(options.output, score.confusion_csv())
    say(f"wrote the confusion matrix to {options.output}")
    return int(bool(problems))


def run_pages(options: argparse.Namespace) -> int:
    from recognizer.page.documents import read_document
    from recognizer.training.scoring import Errors, count_errors, read_truth

    if not options.folder.is_dir():
        raise RecognizerError(f"{options.folder}: no such folder")
    files = documents_in(options.folder)
    if not files:
        raise RecognizerError(f"{options.folder}: no pictures or PDFs in this folder")
    total, status = Errors(), 0
    for file in files:
        try:
            truth = read_truth(truth_file := file.with_suffix(".gt.txt"))
            with blamed_on(str(file)):
                found = "\n".join(page.text for page in read_document(file, options.method))
            errors = count_errors(truth, found)
            if errors.wrong_chars and not errors.letters:  # there is nothing to take a share of
                raise ImageError(
                    f"{truth_file}: it is empty or has no letters; write the text in it"
                )
        except ImageError as error:
            say(error)
            status = 1
            continue
        total += errors
        print(f"{file.relative_to(options.folder)}\t{errors}")
    if total.letters or not status:
        print(f"all ({total.letters} letters)\t{total}")
    return status


def run_cuts(options: argparse.Namespace) -> int:
    from recognizer.lines.contour.scorer import load_scorer
    from recognizer.training.contour.evaluate import FONT_NAMES, SLANT, measure_cuts
    from recognizer.training.synthesis.corpus import read_sentences
    from recognizer.training.synthesis.fonts import find_fonts, listed_fonts

    if options.letters < 1:
        raise UsageError("--letters must be at least 1")
    sentences, scorer = read_sentences(options.text), load_scorer(options.model)
    measure = partial(measure_cuts, sentences, letters=options.letters, scorer=scorer)
    fonts = [font.path for font in find_fonts(options.fonts) if font.path.name in FONT_NAMES]
    print_table([measure(fonts, slant=slant) for slant in (0, SLANT)], len(FONT_NAMES))
    if unseen := [font.path for font in find_fonts(options.fonts, "unseen")]:
        print("\nOn faces that nothing was tuned or trained on:")
        tallies = [measure(unseen, slant=slant) for slant in (0, SLANT)]
        print_table(tallies, len(listed_fonts("unseen")))
    return 0


def print_table(tallies: list["Tally"], listed: int) -> None:
    upright = tallies[0]
    if not upright.joined:
        raise UsageError("the text has no joined letters")
    print(f"{upright.letters} letters, {upright.joined} of them joined, at 200 dpi")
    print(f"{upright.fonts} of the {listed} fonts")
    print("Joined letters cut correctly, in % (in brackets: within one pen width of HarfBuzz)")
    print(f"{'':22}{'upright':>16}{'slanted':>16}")
    for way, name in WAY_NAMES.items():
        shares = ((each.correct[way], each.near[way], each.joined / 100) for each in tallies)
        cells = (f"{correct / whole:.1f} ({near / whole:.1f})" for correct, near, whole in shares)
        print(f"{name:22}" + "".join(f"{cell:>16}" for cell in cells))


def run_holistic(options: argparse.Namespace) -> int:
    from recognizer.cli.parts.training import sentences_and_words
    from recognizer.training.classic.thesis import report

    if options.subwords < 50:
        raise UsageError("--subwords must be 50 or more")
    font = experiment_fonts(options)[0]
    return print_all(report(*sentences_and_words(options), font, options.subwords))


def run_dictionaries(options: argparse.Namespace) -> int:
    from recognizer.training.classic.dictionary_trials import report

    return print_all(report(experiment_fonts(options)))


def run_columns(options: argparse.Namespace) -> int:
    from recognizer.training.classic.column_trials import report

    return print_all(report(experiment_fonts(options)))


def experiment_fonts(options: argparse.Namespace) -> list[Path]:
    """The five fonts, with a warning if others stand in: a bold twin makes a "new" font easy."""
    from recognizer.training.classic.specimens import BOOK_FONTS, book_fonts

    fonts = book_fonts(options.fonts)
    if missing := [name for name in BOOK_FONTS if name not in {font.name for font in fonts}]:
        say(f"not found: {', '.join(missing)}; the figures will differ from the manual's")
    return fonts


def print_all(lines: Iterable[str]) -> int:
    for line in lines:
        print(line, flush=True)
    return 0
