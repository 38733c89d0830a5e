"""`harfkhan train columns`: the patterns of column codes."""

import argparse

from recognizer.cli.parts.options import add_font_option, add_text_option
from recognizer.cli.parts.training import add_output_option
from recognizer.storage import write_atomically
from recognizer.training.classic.column_patterns import train_patterns
from recognizer.training.synthesis.corpus import read_sentences
from recognizer.training.synthesis.fonts import find_fonts


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_text_option(parser)
    add_font_option(parser)
    add_output_option(parser, "columns.npz")


def run(options: argparse.Namespace) -> int:
    model = train_patterns(read_sentences(options.text), find_fonts(options.fonts))
    write_atomically(options.output, model)
    return 0
