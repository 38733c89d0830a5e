"""`harfkhan word`, `harfkhan train words` and `harfkhan train lexicon`."""

import argparse
import json
import os
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from recognizer.cli.commands import (
    Commands,
    add_font_option,
    add_text_option,
    positive_number,
    require_train_extra,
)
from recognizer.cli.letter import REASONS, check_writable, say
from recognizer.cli.pictures import add_picture_options, read_pictures
from recognizer.storage import MODELS, write_atomically

if TYPE_CHECKING:
    from recognizer.handwriting.word import WordResult

PEAK_RATE = 2e-3


def add_commands(commands: Commands) -> None:
    word = commands.top.add_parser("word", help="read a handwritten word, number or short phrase")
    add_picture_options(word)
    word.set_defaults(run=read_words)

    words = commands.train.add_parser("words", help="the word network (needs the train extra)")
    add_text_option(words)
    add_font_option(words)
    words.add_argument(
        "--samples", type=positive_number, default=196_000, metavar="N", help="how many to make"
    )
    words.add_argument("--seed", type=int, default=0)
    words.add_argument(
        "--checkpoint",
        type=Path,
        default=Path("checkpoints/words.pt"),
        metavar="FILE",
        help="progress is saved here, and a stopped run goes on from it",
    )
    words.add_argument("-o", "--output", type=Path, default=MODELS / "words.onnx")
    words.set_defaults(run=train_words)

    lexicon = commands.train.add_parser("lexicon", help="the words and names that `word` knows")
    add_text_option(lexicon)
    lexicon.add_argument(
        "--names", type=Path, nargs="+", required=True, metavar="FILE", help="a name a line"
    )
    lexicon.add_argument("-o", "--output", type=Path, default=MODELS / "lexicon.npz")
    lexicon.set_defaults(run=train_lexicon)


def read_words(options: argparse.Namespace) -> int:
    from recognizer.figures.word import stage_pictures
    from recognizer.handwriting.word import read_word

    report = partial(print_result, as_json=options.json)
    return read_pictures(options, read_word, report, stage_pictures)


def print_result(name: str, result: "WordResult", *, as_json: bool) -> None:
    if as_json:
        print(json.dumps(describe(name, result), ensure_ascii=False))
        return
    print(f"{name}\t{result.text or '?'}\t{result.confidence:.3f}")
    if not result.text:
        say(f"{name}: not sure: {REASONS['blank']}")


def describe(name: str, result: "WordResult") -> dict[str, Any]:
    return {
        "path": name,
        "text": result.text,
        "confidence": round(result.confidence, 4),
        "alternatives": [
            {
                "text": each.text,
                "confidence": round(each.confidence, 4),
                "in_lexicon": each.in_lexicon,
            }
            for each in result.alternatives
        ],
        "unaided": result.stages and result.stages.unaided,
        "box": result.stages and result.stages.found.box,
    }


def train_words(options: argparse.Namespace) -> int:
    require_train_extra("torch", "onnx", "wordfreq")
    os.environ.setdefault("THP_MEM_ALLOC_ENABLE", "1")  # large allocations are much faster
    from recognizer.training.corpus import read_sentences
    from recognizer.training.fonts import find_fonts, listed_fonts
    from recognizer.training.line_text import gather_vocabulary
    from recognizer.training.loop import Schedule
    from recognizer.training.words.train import train_word_network

    check_writable(options.output)
    hand_fonts = find_fonts(options.fonts, "hand")
    say(f"found {len(hand_fonts)} of the {len(listed_fonts('hand'))} listed hand-like fonts")
    vocabulary = gather_vocabulary(read_sentences(options.text))
    schedule = Schedule(options.samples, options.seed, options.checkpoint, peak_rate=PEAK_RATE)
    model = train_word_network(vocabulary, hand_fonts, find_fonts(options.fonts), schedule)
    write_atomically(options.output, model)
    say(f"wrote {options.output}")
    return 0


def train_lexicon(options: argparse.Namespace) -> int:
    require_train_extra("wordfreq")
    from recognizer.training.corpus import read_sentences
    from recognizer.training.words.lexicon import build_lexicon

    lexicon = build_lexicon(read_sentences(options.text), read_sentences(options.names))
    write_atomically(options.output, lexicon)
    say(f"wrote {options.output}")
    return 0
