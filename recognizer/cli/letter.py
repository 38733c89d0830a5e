"""`harfkhan letter`, `harfkhan train letters` and `harfkhan evaluate letters`."""

import argparse
import json
import sys
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from recognizer.cli.commands import Commands, add_font_option, positive_number
from recognizer.cli.inputs import gather_inputs, name_outputs
from recognizer.errors import RecognizerError, UsageError
from recognizer.storage import write_atomically

if TYPE_CHECKING:
    from recognizer.letter.networks import LetterModel
    from recognizer.letter.pipeline import LetterResult

REASONS = {
    "blank": "nothing is drawn here",
    "not_a_letter": "this does not look like a Persian letter",
    "no_such_letter": "no letter has this body with these dots",
    "ambiguous": "no letter fits clearly better than the others",
}
OWN_MODEL = Path("my-letters.npz")
MAX_OWN_SAMPLES = 200_000
SHOWN_MISTAKES = 10


def add_commands(commands: Commands) -> None:
    letter = commands.top.add_parser("letter", help="read isolated letters")
    letter.add_argument("files", nargs="+", metavar="FILE", help="a picture, a folder, or -")
    letter.add_argument("--json", action="store_true", help="print a JSON object a line")
    letter.add_argument("--explain", type=Path, metavar="DIR", help="write each stage's picture")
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
    train.add_argument(
        "--samples", type=positive_number, default=100_000, metavar="N", help="how many to make"
    )
    train.add_argument("--seed", type=int, default=0)
    add_font_option(train)
    train.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="FILE",
        help=f"default: the shipped model; with --data, {OWN_MODEL}",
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
    parser.add_argument(
        "--model",
        metavar="FILE",
        help="a model of your own, or `published` for the original design",
    )
    parser.add_argument(
        "--dots", choices=("learned", "rule"), default="learned", help="how dots are counted"
    )


def chosen_model(options: argparse.Namespace) -> "LetterModel":
    from recognizer.letter.model_file import PUBLISHED_DESIGN, SHIPPED_MODEL, load_model

    named = {None: SHIPPED_MODEL, "published": PUBLISHED_DESIGN}
    return load_model(named.get(options.model, options.model))


def say(message: object) -> None:
    print(f"harfkhan: {message}", file=sys.stderr)


def read_letters(options: argparse.Namespace) -> int:
    from recognizer.imaging.load import load_grey
    from recognizer.letter.pipeline import read_letter

    model, status = chosen_model(options), 0
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        ours = [options.explain] if options.explain else []
        inputs = gather_inputs(options.files, Path(scratch), ours)
        folders = name_outputs(inputs, options.explain, "") if options.explain else {}
        for source in inputs:
            try:
                grey = load_grey(source.path, name=source.name)
                result = read_letter(grey, model=model, dots=options.dots)
                print_result(source.name, result, as_json=options.json)
                if folders:
                    explain(result, folders[source])
            except RecognizerError as error:
                say(error)
                status = 1
    return status


def print_result(name: str, result: "LetterResult", *, as_json: bool) -> None:
    if as_json:
        print(json.dumps(describe(name, result), ensure_ascii=False))
        return
    print(f"{name}\t{result.letter or '?'}\t{result.confidence:.3f}")
    if result.reason:
        say(f"{name}: not sure: {REASONS[result.reason]}")


def describe(name: str, result: "LetterResult") -> dict[str, Any]:
    from recognizer.alphabet import GROUPS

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
    }
    if result.stages and result.deduction:
        counted = ("loops", "crossings", "vertical_lines", "horizontal_lines")
        description |= {
            "deduction": asdict(result.deduction) | {"group": GROUPS[result.deduction.group]},
            "box": result.stages.prepared.box,
            "features": {kind: getattr(result.stages.features, kind).count for kind in counted},
        }
    return description


def explain(result: "LetterResult", folder: Path) -> None:
    from recognizer.figures.cells import write_pictures
    from recognizer.figures.letter import stage_pictures

    write_pictures(stage_pictures(result).items(), folder)


def train_letters(options: argparse.Namespace) -> int:
    from recognizer.letter.model_file import PUBLISHED_DESIGN, SHIPPED_MODEL, model_to_bytes

    if options.seed < 0:
        raise UsageError("--seed must not be negative")
    if options.from_nothing and not options.data:
        raise UsageError("--from-nothing needs --data DIR")
    shipped = PUBLISHED_DESIGN if options.design == "published" else SHIPPED_MODEL
    output = options.output or (OWN_MODEL if options.data else shipped)
    check_writable(output)
    model = learn_from_data(options, shipped) if options.data else rebuild(options)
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


def rebuild(options: argparse.Namespace) -> "LetterModel":
    from recognizer.training.fonts import find_fonts, listed_fonts
    from recognizer.training.letters.rebuild import rebuild_model
    from recognizer.training.letters.synthesis import Fonts

    persian, latin = find_fonts(options.fonts), find_fonts(options.fonts, "latin")
    say(f"found {len(persian)} of the {len(listed_fonts())} listed Persian fonts")
    if len(persian) < len(listed_fonts()):
        say("training goes on, but the model will know fewer printed shapes; see --fonts")
    fonts = Fonts([font.path for font in persian], [font.path for font in latin])
    return rebuild_model(options.design, fonts, samples=options.samples, seed=options.seed)


def learn_from_data(options: argparse.Namespace, shipped: Path) -> "LetterModel":
    from tqdm import tqdm

    from recognizer.training.letters import teach
    from recognizer.training.letters.sample_sets import load_samples

    loaded = load_samples(options.data, limit=MAX_OWN_SAMPLES)
    for name in loaded.left_out:
        say(f"{name}: left out, as it is in no letter's folder")
    base = teach.load_model(shipped)
    with tqdm(desc="Training", unit="epoch") as bar:

        def show(progress: teach.Progress) -> None:
            bar.total = progress.epochs
            bar.update()

        common = {"seed": options.seed, "limit": MAX_OWN_SAMPLES, "on_epoch": show}
        if options.from_nothing:
            hidden = max(teach.HIDDEN_SIZES)
            taught = teach.train_from_nothing(
                loaded.samples, features=base.features, hidden=hidden, **common
            )
        else:
            taught = teach.adapt(loaded.samples, base=base, **common)
    print(f"trained on {taught.trained_on} samples")
    for title, score, before in (
        ("held-out samples", taught.held_out, taught.held_out_before),
        ("model-made samples of all letters", taught.exam, taught.exam_before),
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
