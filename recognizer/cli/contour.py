"""`harfkhan train contour` and `harfkhan evaluate cuts`."""

import argparse
import sys
from pathlib import Path

from recognizer.cli.commands import Commands, add_font_option, add_text_option, require_train_extra
from recognizer.errors import UsageError
from recognizer.storage import MODELS, write_atomically

FEWEST_LINES = 20
WAY_NAMES = {
    "projection": "vertical projection",
    "profile": "top profile",
    "rules": "the paper's rules",
    "corrections": "with its corrections",
    "path": "final path",
}


def add_commands(commands: Commands) -> None:
    train = commands.train.add_parser(
        "contour", help="the networks that choose among the contour's cuts (needs the train extra)"
    )
    add_text_option(train)
    add_font_option(train)
    train.add_argument("--lines", type=int, default=14_000, help="how many lines to train on")
    train.add_argument("--epochs", type=int, default=5, help="how often to go through them")
    train.add_argument("--seed", type=int, default=0)
    train.add_argument("-o", "--output", type=Path, default=MODELS / "contour.npz")
    train.set_defaults(run=train_contour)

    cuts = commands.evaluate.add_parser("cuts", help="the share of joined letters cut correctly")
    add_text_option(cuts)
    add_font_option(cuts)
    cuts.add_argument("--letters", type=int, default=11_347, help="how many letters to typeset")
    cuts.add_argument("--model", type=Path, default=MODELS / "contour.npz", metavar="FILE")
    cuts.set_defaults(run=evaluate_cuts)


def train_contour(options: argparse.Namespace) -> int:
    if options.lines < FEWEST_LINES or options.epochs < 1 or options.seed < 0:
        raise UsageError(f"--lines must be at least {FEWEST_LINES}, --epochs 1 and --seed 0")
    require_train_extra("wordfreq")
    from recognizer.page.methods.contour.scorer import pack_scorer
    from recognizer.training.contour.printing import Press
    from recognizer.training.contour.train import fit_scorer, make_samples
    from recognizer.training.corpus import read_sentences
    from recognizer.training.fonts import find_fonts
    from recognizer.training.line_text import gather_vocabulary

    fonts = [find_fonts(options.fonts, script) for script in ("persian", "latin")]
    press = Press(gather_vocabulary(read_sentences(options.text)), *fonts)
    print(f"Printing {options.lines} lines in {len(fonts[0])} Persian fonts.", file=sys.stderr)
    samples = make_samples(press, options.lines, options.seed)
    scorer = fit_scorer(samples, epochs=options.epochs, seed=options.seed)
    write_atomically(options.output, pack_scorer(scorer))
    print(f"Wrote {options.output}, from {len(samples.runs)} runs of pieces.", file=sys.stderr)
    return 0


def evaluate_cuts(options: argparse.Namespace) -> int:
    if options.letters < 1:
        raise UsageError("--letters must be at least 1")
    from recognizer.page.methods.contour.scorer import load_scorer
    from recognizer.training.contour.evaluate import FONT_NAMES, SLANT, measure_cuts
    from recognizer.training.corpus import read_sentences
    from recognizer.training.fonts import find_fonts

    fonts = [font.path for font in find_fonts(options.fonts) if font.path.name in FONT_NAMES]
    sentences, scorer = read_sentences(options.text), load_scorer(options.model)
    tallies = [
        measure_cuts(sentences, fonts, letters=options.letters, slant=slant, scorer=scorer)
        for slant in (0, SLANT)
    ]
    upright = tallies[0]
    if not upright.joined:
        raise UsageError("the text has no joined letters")
    print(f"{upright.letters} letters, {upright.joined} of them joined, at 200 dpi")
    print(f"{upright.fonts} of the {len(FONT_NAMES)} fonts")
    print("Joined letters cut correctly, in % (in brackets: within one pen width of HarfBuzz)")
    print(f"{'':22}{'upright':>16}{'slanted':>16}")
    for way, name in WAY_NAMES.items():
        shares = ((each.correct[way], each.near[way], each.joined / 100) for each in tallies)
        cells = (f"{correct / whole:.1f} ({near / whole:.1f})" for correct, near, whole in shares)
        print(f"{name:22}" + "".join(f"{cell:>16}" for cell in cells))
    return 0
