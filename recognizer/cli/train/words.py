"""`harfkhan train words`: the word network."""

import argparse

from recognizer.cli.parts.messages import say
from recognizer.cli.parts.options import add_font_option, add_text_option
from recognizer.cli.parts.training import add_schedule_options, check_writable, require_train_extra
from recognizer.storage import write_atomically
from recognizer.training.synthesis.corpus import read_sentences
from recognizer.training.synthesis.fonts import find_fonts, listed_fonts
from recognizer.training.synthesis.line_text import gather_vocabulary

PEAK_RATE = 2e-3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_text_option(parser)
    add_font_option(parser)
    add_schedule_options(parser, "words", "samples", 440_000)


def run(options: argparse.Namespace) -> int:
    require_train_extra("torch", "onnx", "wordfreq")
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
