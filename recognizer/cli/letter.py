"""`harfkhan letter`, `harfkhan train letters` and `harfkhan evaluate letters`."""

import argparse
import json
import sys
from dataclasses import asdict, replace
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from PIL import Image

from recognizer.cli.commands import Commands, add_font_option, positive_number, require_train_extra
from recognizer.cli.pictures import add_picture_options, read_pictures
from recognizer.errors import RecognizerError, UsageError
from recognizer.storage import write_atomically

if TYPE_CHECKING:
    from recognizer.letter.networks import LetterModel
    from recognizer.letter.pipeline import LetterResult

REASONS = {
    "blank": "nothing is drawn here",
    "not_a_letter": "this does not look like a Persian {kind}",
    "no_such_letter": "no letter has this body with these dots",
    "ambiguous": "no {kind} fits clearly better than the others",
}
OWN_MODEL, OWN_DIGIT_MODEL = Path("my-letters.npz"), Path("my-digits.npz")
MAX_OWN_SAMPLES = 200_000
SHOWN_MISTAKES = 10


def add_commands(commands: Commands) -> None:
    letter = commands.top.add_parser("letter", help="read single letters or digits")
    add_picture_options(letter)
    add_model_options(letter)
    letter.set_defaults(run=read_letters)

    train = commands.train.add_parser("letters", help="the letter model")
    train.add_argument(
        "--data",
        type=Path,
        metavar="DIR",
        help="learn from a folder or zip with a folder per letter",
    )
    train.add_argument(
        "--from-nothing", action="store_true", help="with --data: leave the shipped model out of it"
    )
    train.add_argument("--design", choices=("full", "published"), default="full")
    train.add_argument("--digits", action="store_true", help="the digit model instead")
    train.add_argument("--samples", type=positive_number, metavar="N", help="how many to make")
    train.add_argument("--seed", type=int, default=0)
    add_font_option(train)
    train.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="FILE",
        help=f"default: the shipped model; with --data, {OWN_MODEL} or {OWN_DIGIT_MODEL}",
    )
    train.set_defaults(run=train_letters)

    evaluate = commands.evaluate.add_parser("letters", help="accuracy on a folder per letter")
    evaluate.add_argument("folder", type=Path, metavar="DIR", help="a folder or a zip")
    evaluate.add_argument(
        "-o",
        "--output",
        type=Path,
        default=Path("confusion.csv"),
        metavar="FILE",
        help="where to write the confusion matrix (default: %(default)s)",
    )
    add_model_options(evaluate)
    evaluate.set_defaults(run=evaluate_letters)


def add_model_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--digits", action="store_true", help="read digits, ۰ to ۹, not letters")
    parser.add_argument(
        "--model",
        metavar="FILE",
        help="a model of your own, or `published` for the original design",
    )
    parser.add_argument(
        "--dots", choices=("learned", "rule"), default="learned", help="how dots are counted"
    )


def chosen_model(options: argparse.Namespace) -> "LetterModel":
    from recognizer.letter.model_file import PUBLISHED_DESIGN
    from recognizer.letter.pipeline import choose_model

    model = PUBLISHED_DESIGN if options.model == "published" else options.model
    return choose_model(model, digits=options.digits)


def say(message: object) -> None:
    print(f"harfkhan: {message}", file=sys.stderr)


def read_letters(options: argparse.Namespace) -> int:
    from recognizer.letter.pipeline import read_letter

    model = chosen_model(options)
    read = partial(read_letter, model=model, dots=options.dots)
    report = partial(print_result, as_json=options.json, digits=model.reads_digits)
    return read_pictures(options, read, report, stage_pictures)


def print_result(name: str, result: "LetterResult", *, as_json: bool, digits: bool) -> None:
    if as_json:
        print(json.dumps(describe(name, result), ensure_ascii=False))
        return
    print(f"{name}\t{result.letter or '?'}\t{result.confidence:.3f}")
    if result.is_word:
        say(f"{name}: not sure: this looks like a word; try `harfkhan word`")
    elif result.reason:
        reason = REASONS[result.reason].format(kind="digit" if digits else "letter")
        say(f"{name}: not sure: {reason}")


def describe(name: str, result: "LetterResult") -> dict[str, Any]:
    description: dict[str, Any] = {
        "path": name,
        "letter": result.letter,
        "confidence": round(result.confidence, 4),
        "reason": result.reason,
        "candidates": [
            {"letter": each.letter, "confidence": round(each.confidence, 4)}
            for each in result.candidates
        ],
        "deduction": None,
        "box": None,
        "features": None,
        "form": result.form,
        "votes": None,
    }
    if result.networks and result.deduction:
        group = result.networks.repertoire.groups[result.deduction.group]
        description["deduction"] = asdict(result.deduction) | {"group": group}
    if votes := result.votes:
        description["votes"] = {
            key: {"letter": vote.letter, "confidence": round(vote.confidence, 4)}
            for key, vote in (("first", votes.first), ("second", votes.second))
        } | {"overruled": votes.overruled}
    if result.stages:
        counted = ("loops", "crossings", "vertical_lines", "horizontal_lines")
        description |= {
            "box": result.stages.prepared.box,
            "features": {kind: getattr(result.stages.features, kind).count for kind in counted},
        }
    return description


def stage_pictures(result: "LetterResult") -> dict[str, Image.Image]:
    from recognizer.figures import letter

    return letter.stage_pictures(result)


def train_letters(options: argparse.Namespace) -> int:
    from recognizer.letter.model_file import (
        PUBLISHED_DESIGN,
        SHIPPED_DIGIT_MODEL,
        SHIPPED_MODEL,
        model_to_bytes,
    )

    if options.seed < 0:
        raise UsageError("--seed must not be negative")
    if options.from_nothing and not options.data:
        raise UsageError("--from-nothing needs --data DIR")
    if options.digits and options.design == "published":
        raise UsageError("the published design reads no digits")
    design = "digits" if options.digits else options.design
    files = {"full": SHIPPED_MODEL, "digits": SHIPPED_DIGIT_MODEL, "published": PUBLISHED_DESIGN}
    shipped, own = files[design], OWN_DIGIT_MODEL if options.digits else OWN_MODEL
    output = options.output or (own if options.data else shipped)
    check_writable(output)
    model = learn_from_data(options, shipped) if options.data else rebuild(options, design)
    write_atomically(output, model_to_bytes(model))
    say(f"wrote {output}")
    return 0


def check_writable(output: Path) -> None:
    """Fail before minutes of training, not after them."""
    if output.is_dir():
        raise UsageError(f"{output}: this is a folder; -o needs a file name")
    try:
        output.parent.mkdir(parents=True, exist_ok=True)
        TemporaryDirectory(dir=output.parent).cleanup()
    except OSError as error:
        raise RecognizerError(f"{output}: cannot be written ({error.strerror})") from error


def rebuild(options: argparse.Namespace, name: str) -> "LetterModel":
    from recognizer.letter.filters import WIRING
    from recognizer.training.fonts import find_fonts, listed_fonts
    from recognizer.training.letters.rebuild import DESIGNS, rebuild_model
    from recognizer.training.letters.synthesis import Fonts

    design = replace(DESIGNS[name], samples=options.samples or DESIGNS[name].samples)
    if design.second_opinion and not options.output:  # a shipped model is never left without one
        require_train_extra("torch", "onnx")
        from recognizer.training.letters.second_opinion import wiring_file

        write_atomically(WIRING, wiring_file())
    elif design.second_opinion and not (find_spec("torch") and find_spec("onnx")):
        say('the model will have no second opinion, which needs: pip install ".[train]"')
        design = replace(design, second_opinion=None)
    persian, latin = find_fonts(options.fonts), find_fonts(options.fonts, "latin")
    say(f"found {len(persian)} of the {len(listed_fonts())} listed Persian fonts")
    if len(persian) < len(listed_fonts()):
        say("training goes on, but the model will know fewer printed shapes; see --fonts")
    fonts = Fonts([font.path for font in persian], [font.path for font in latin])
    return rebuild_model(design, fonts, options.seed)


def learn_from_data(options: argparse.Namespace, shipped: Path) -> "LetterModel":
    from tqdm import tqdm

    from recognizer.training.letters import teach
    from recognizer.training.letters.sample_sets import load_samples

    loaded = load_samples(options.data, limit=MAX_OWN_SAMPLES)
    for name in loaded.left_out:
        say(f"{name}: left out, as it is in no letter's folder")
    if ignored := len(teach.only(loaded.samples, digits=not options.digits)):
        hint = "are no digits" if options.digits else "are digits, which need --digits"
        say(f"{options.data}: {ignored} samples are left out, as they {hint}")
    base = teach.load_model(shipped)
    with tqdm(desc="Training", unit="epoch") as bar:

        def show(progress: teach.Progress) -> None:
            bar.total = progress.epochs
            bar.update()

        common = {"seed": options.seed, "limit": MAX_OWN_SAMPLES, "on_epoch": show}
        if options.from_nothing:
            hidden = max(teach.HIDDEN_SIZES)
            taught = teach.train_from_nothing(
                loaded.samples,
                features=base.features,
                hidden=hidden,
                digits=options.digits,
                **common,
            )
        else:
            taught = teach.adapt(loaded.samples, base=base, **common)
    kind = "digits" if options.digits else "letters"
    print(f"trained on {taught.trained_on} samples")
    for title, score, before in (
        ("held-out samples", taught.held_out, taught.held_out_before),
        (f"model-made samples of all {kind}", taught.exam, taught.exam_before),
    ):
        if score:
            was = f" (before: {before.accuracy:.1%})" if before else ""
            print(f"accuracy on {len(score.trials)} {title}: {score.accuracy:.1%}{was}")
    return taught.model


def evaluate_letters(options: argparse.Namespace) -> int:
    from recognizer.training.letters.evaluation import evaluate_folder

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
