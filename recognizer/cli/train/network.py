"""`harfkhan train network`: the line network."""

import argparse

from recognizer.cli.parts.options import add_font_option, add_text_option
from recognizer.cli.parts.training import add_schedule_options, gather_materials
from recognizer.storage import write_atomically


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_text_option(parser)
    add_font_option(parser)
    add_schedule_options(parser, "network", "lines", 500_000)


def run(options: argparse.Namespace) -> int:
    materials = gather_materials(options, arabic=True)
    from recognizer.training.network import train

    model = train.train_network(
        materials, lines=options.lines, seed=options.seed, checkpoint=options.checkpoint
    )
    write_atomically(options.output, model)
    return 0
