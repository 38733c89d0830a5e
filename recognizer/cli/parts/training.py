"""What the commands that train share: finding fonts and texts, and writing a model's recipe."""

import argparse
import os
from importlib.metadata import PackageNotFoundError, version
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from recognizer import __version__
from recognizer.cli.parts.messages import say
from recognizer.cli.parts.options import positive_number
from recognizer.errors import UsageError
from recognizer.storage import MODELS, write_atomically
from recognizer.training.recipes import checksum, differing, recipe_of, with_recipe
from recognizer.training.synthesis.corpus import read_sentences
from recognizer.training.synthesis.fonts import FontFile, Script, find_fonts, listed_fonts
from recognizer.training.synthesis.line_text import gather_vocabulary
from recognizer.training.synthesis.printing import Materials

if TYPE_CHECKING:
    from recognizer.training.loop import Schedule

# These options say where things lie, which is no part of a recipe.
NOT_IN_RECIPE = ("run", "model", "output", "checkpoint", "fonts", "font_files")
LIBRARIES = ("numpy", "scikit-learn", "torch", "onnxruntime", "wordfreq")


def add_output_option(parser: argparse.ArgumentParser, shipped_file: str) -> None:
    parser.add_argument("-o", "--output", type=Path, default=MODELS / shipped_file)


def add_schedule_options(parser: argparse.ArgumentParser, name: str, unit: str, count: int) -> None:
    """For a network that PyTorch trains on `count` made-up lines or pictures."""
    parser.add_argument(
        f"--{unit}", type=positive_number, default=count, metavar="N", help="how many to train on"
    )
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--start-from",
        type=Path,
        metavar="FILE",
        help="go on from this trained network, such as the shipped one, at a lower learning rate",
    )
    parser.add_argument(
        "--checkpoint",
        type=Path,
        default=Path(f"checkpoints/{name}.pt"),
        metavar="FILE",
        help="progress is saved here, and a stopped run goes on from it",
    )
    add_output_option(parser, f"{name}.onnx")


def schedule_for(options: argparse.Namespace, samples: int) -> "Schedule":
    from recognizer.training.loop import Schedule

    return Schedule(samples, options.seed, options.checkpoint, start_from=options.start_from)


def require_train_extra(*packages: str) -> None:
    os.environ.setdefault("THP_MEM_ALLOC_ENABLE", "1")  # large allocations are much faster
    if not all(map(find_spec, packages)):
        raise UsageError('this needs the train extra: pip install ".[train]"')


def training_fonts(options: argparse.Namespace, script: Script = "persian") -> list[FontFile]:
    """Find the listed fonts, say which are missing or differ, and note the rest for the recipe."""
    fonts, listed = find_fonts(options.fonts, script), listed_fonts(script)
    paths = [font.path for font in fonts]
    say(f"found {len(fonts)} of the {len(listed)} listed {script} fonts")
    if missing := listed.keys() - {path.name for path in paths}:
        say(f"missing (see training_data/fonts.toml, and --fonts): {', '.join(sorted(missing))}")
    say_which_differ(paths)
    vars(options).setdefault("font_files", []).extend(paths)
    return fonts


def say_which_differ(files: list[Path]) -> None:
    if names := differing(file for file in files if file.is_file()):
        say(f"not the same as in training_data/SHA256SUMS: {', '.join(names)}")


def files_named(options: argparse.Namespace) -> list[Path]:
    """The texts and other files that the command line names as inputs."""
    values = [value for name, value in vars(options).items() if name not in NOT_IN_RECIPE]
    flat = [each for value in values for each in (value if isinstance(value, list) else [value])]
    return [each for each in flat if isinstance(each, Path)]


def command_line(options: argparse.Namespace) -> str:
    """The command with its defaults spelled out, and its files by name only."""
    words = ["harfkhan", "train", options.model]
    for name, value in vars(options).items():
        if name in NOT_IN_RECIPE or value is None or value is False or value == []:
            continue
        values = value if isinstance(value, list) else [] if value is True else [value]
        words.append(f"--{name.replace('_', '-')}")
        words += [each.name if isinstance(each, Path) else str(each) for each in values]
    return " ".join(words)


def library_versions() -> dict[str, str]:
    versions = {"harfkhan": __version__}
    for name in LIBRARIES:
        try:
            versions[name] = version(name)
        except PackageNotFoundError:
            continue
    return versions


def write_model(
    options: argparse.Namespace, model: bytes, *, output: Path | None = None, samples: int = 0
) -> None:
    """Write the model with its recipe. `samples` is needed only if no option gives their number."""
    given, output = vars(options), output or options.output
    files = [*files_named(options), *given.get("font_files", [])]
    recipe = {
        "command": command_line(options),
        "seed": given.get("seed"),
        "samples": samples or given.get("samples") or given.get("lines") or given.get("pictures"),
        "sha256": {file.name: checksum(file) for file in files},
        "versions": library_versions(),
    }
    if start := given.get("start_from"):
        recipe["started_from"] = recipe_of(start)
    write_atomically(output, with_recipe(model, recipe))
    say(f"wrote {output}")


def gather_materials(options: argparse.Namespace, *, arabic: bool = False) -> Materials:
    require_train_extra("torch", "onnx", "wordfreq")
    vocabulary = gather_vocabulary(read_sentences(options.text))
    fonts = training_fonts(options) + (training_fonts(options, "arabic") if arabic else [])
    latin, italic = training_fonts(options, "latin"), training_fonts(options, "italic")
    return Materials(vocabulary, fonts, latin, italic, training_fonts(options, "maths"))


def sentences_and_words(options: argparse.Namespace) -> tuple[list[str], list[str]]:
    require_train_extra("wordfreq")
    lists = gather_vocabulary([])  # only the word lists, so that held-out sentences stay out
    return read_sentences(options.text), [*lists.persian, *lists.arabic]
