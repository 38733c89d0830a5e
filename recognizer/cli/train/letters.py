"""`harfkhan train letters`: the letter or digit model, anew or from your own samples."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from tqdm import tqdm

from recognizer.cli.parts.messages import say
from recognizer.cli.parts.options import add_font_option, positive_number
from recognizer.cli.parts.training import require_train_extra, training_fonts, write_model
from recognizer.errors import UsageError
from recognizer.letter.filters import WIRING
from recognizer.letter.mark_finder import MARK_FINDER
from recognizer.letter.model_file import (
    PUBLISHED_DESIGN,
    SHIPPED_DIGIT_MODEL,
    SHIPPED_MODEL,
    model_to_bytes,
)
from recognizer.letter.networks import LetterModel
from recognizer.storage import check_writable, write_atomically
from recognizer.teaching import adapting
from recognizer.teaching.sample_sets import load_samples
from recognizer.training.letters.rebuild import DESIGNS, rebuild_model
from recognizer.training.letters.samples import Fonts

OWN_MODEL, OWN_DIGIT_MODEL = Path("my-letters.npz"), Path("my-digits.npz")
MAX_OWN_SAMPLES = 200_000
MARK_SAMPLES, FEWEST_MARK_SAMPLES = 45_000, 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--data",
        type=Path,
        metavar="DIR",
        help="learn from a folder or zip with a folder per letter",
    )
    parser.add_argument(
        "--from-nothing", action="store_true", help="with --data: leave the shipped model out of it"
    )
    parser.add_argument(
        "--design",
        choices=("full", "published", "marks"),
        default="full",
        help="marks: the small network that tells the marks from the body",
    )
    parser.add_argument("--digits", action="store_true", help="the digit model instead")
    parser.add_argument("--samples", type=positive_number, metavar="N", help="how many to make")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--checkpoint",
        type=Path,
        metavar="DIR",
        help="samples and progress are kept here, and a stopped run goes on from them",
    )
    add_font_option(parser)
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="FILE",
        help=f"default: the shipped model; with --data, {OWN_MODEL} or {OWN_DIGIT_MODEL}",
    )


def run(options: argparse.Namespace) -> int:
    if options.seed < 0:
        raise UsageError("--seed must not be negative")
    if options.output and options.output.is_dir():
        raise UsageError(f"{options.output}: this is a folder; -o needs a file name")
    if options.from_nothing and not options.data:
        raise UsageError("--from-nothing needs --data DIR")
    if options.digits and options.design != "full":
        raise UsageError(f"the {options.design} design reads no digits")
    if options.design == "marks":
        return rebuild_marks(options)
    design = "digits" if options.digits else options.design
    files = {"full": SHIPPED_MODEL, "digits": SHIPPED_DIGIT_MODEL, "published": PUBLISHED_DESIGN}
    shipped, own = files[design], OWN_DIGIT_MODEL if options.digits else OWN_MODEL
    output = options.output or (own if options.data else shipped)
    check_writable(output)
    if options.data:
        write_atomically(output, model_to_bytes(learn_from_data(options, shipped)))
        say(f"wrote {output}")
    else:
        options.samples = options.samples or DESIGNS[design].samples  # so that the recipe has it
        write_model(options, model_to_bytes(rebuild(options, design)), output=output)
    return 0


def rebuild(options: argparse.Namespace, name: str) -> LetterModel:
    """Train one of DESIGNS from nothing, on made-up samples."""
    design = replace(DESIGNS[name], samples=options.samples)
    if design.second_opinion and not options.output:  # a shipped model is never left without one
        require_train_extra("torch", "onnx")
        from recognizer.training.letters.second_opinion import wiring_file

        write_atomically(WIRING, wiring_file())
    elif design.second_opinion and not (find_spec("torch") and find_spec("onnx")):
        say('the model will have no second opinion, which needs: pip install ".[train]"')
        design = replace(design, second_opinion=None)
    with work_folder(options, name) as folder:
        return rebuild_model(design, letter_fonts(options), options.seed, folder)


@contextmanager
def work_folder(options: argparse.Namespace, design: str) -> Iterator[Path]:
    """This run's own folder within --checkpoint; without that option, a temporary one."""
    with TemporaryDirectory() as scratch:
        folder = Path(options.checkpoint or scratch, f"{design}-{options.samples}-{options.seed}")
        check_writable(folder / "samples")
        yield folder


def rebuild_marks(options: argparse.Namespace) -> int:
    if options.data:
        raise UsageError("the marks design learns from made-up samples only; leave out --data")
    output, options.samples = options.output or MARK_FINDER, options.samples or MARK_SAMPLES
    if options.samples < FEWEST_MARK_SAMPLES:
        raise UsageError(f"the marks design needs at least {FEWEST_MARK_SAMPLES} samples")
    check_writable(output)
    require_train_extra("torch", "onnx")
    from recognizer.training.letters.marks import train_mark_finder

    with work_folder(options, "marks") as folder:
        network = train_mark_finder(options.samples, letter_fonts(options), options.seed, folder)
    write_model(options, network, output=output)
    return 0


def letter_fonts(options: argparse.Namespace) -> Fonts:
    persian, latin = training_fonts(options), training_fonts(options, "latin")
    return Fonts([font.path for font in persian], [font.path for font in latin])


def learn_from_data(options: argparse.Namespace, shipped: Path) -> LetterModel:
    loaded = load_samples(options.data, limit=MAX_OWN_SAMPLES)
    for name in loaded.left_out:
        say(f"{name}: left out, as it is in no letter's folder")
    if ignored := len(adapting.only(loaded.samples, digits=not options.digits)):
        hint = "are no digits" if options.digits else "are digits, which need --digits"
        say(f"{options.data}: {ignored} samples are left out, as they {hint}")
    base = adapting.load_model(shipped)
    with tqdm(desc="Training", unit="epoch") as bar:

        def show(progress: adapting.Progress) -> None:
            bar.total = progress.epochs
            bar.update()

        common = {"seed": options.seed, "limit": MAX_OWN_SAMPLES, "on_epoch": show}
        if options.from_nothing:
            hidden = max(adapting.HIDDEN_SIZES)
            taught = adapting.train_from_nothing(
                loaded.samples,
                features=base.features,
                hidden=hidden,
                digits=options.digits,
                **common,
            )
        else:
            taught = adapting.adapt(loaded.samples, base=base, **common)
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
