"""`harfkhan train finder`: the line finder."""

import argparse

from recognizer.cli.parts.options import add_font_option, add_text_option
from recognizer.cli.parts.training import add_schedule_options, gather_materials
from recognizer.storage import write_atomically


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_text_option(parser)
    add_font_option(parser)
    add_schedule_options(parser, "finder", "pictures", 78_000)


def run(options: argparse.Namespace) -> int:
    materials = gather_materials(options)
    from recognizer.training.finder import train

    model = train.train_finder(
        materials, pictures=options.pictures, seed=options.seed, checkpoint=options.checkpoint
    )
    write_atomically(options.output, model)
    return 0
