"""`harfkhan train finder`: the network that finds lines, rules and pictures."""

import argparse

from recognizer.cli.parts.options import add_font_option, add_text_option
from recognizer.cli.parts.training import (
    add_schedule_options,
    gather_materials,
    require_train_extra,
    training_fonts,
    write_model,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_text_option(parser)
    add_font_option(parser)
    add_schedule_options(parser, "finder", "pictures", 160_000)


def run(options: argparse.Namespace) -> int:
    require_train_extra("matplotlib")
    materials = gather_materials(options)
    from recognizer.training.finder import train

    model = train.train_finder(
        materials,
        training_fonts(options, "hand"),
        training_fonts(options, "nastaliq"),
        pictures=options.pictures,
        seed=options.seed,
        checkpoint=options.checkpoint,
        start_from=options.start_from,
    )
    write_model(options, model)
    return 0
