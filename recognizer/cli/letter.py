"""`harfkhan letter`: read single letters or digits."""

import argparse
import json
from dataclasses import asdict
from functools import partial
from typing import Any

from recognizer.cli.parts.messages import REASONS, say
from recognizer.cli.parts.options import add_model_options, chosen_model
from recognizer.cli.parts.pictures import add_picture_options, read_pictures
from recognizer.figures.letter import stage_pictures
from recognizer.letter.pipeline import LetterResult, read_letter


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_picture_options(parser)
    add_model_options(parser)


def run(options: argparse.Namespace) -> int:
    model = chosen_model(options)
    report = partial(print_result, as_json=options.json, digits=model.reads_digits)
    return read_pictures(
        options,
        lambda grey, _: read_letter(grey, model=model, dots=options.dots),
        report,
        stage_pictures,
    )


def print_result(name: str, result: LetterResult, *, as_json: bool, digits: bool) -> None:
    if as_json:
        print(json.dumps(describe(name, result), ensure_ascii=False))
        return
    print(f"{name}\t{result.letter or '?'}\t{result.confidence:.3f}")
    if result.is_word:
        say(f"{name}: not sure: this looks like a word; try `harfkhan word`")
    elif result.reason:
        reason = REASONS[result.reason].format(kind="digit" if digits else "letter")
        say(f"{name}: not sure: {reason}")


def describe(name: str, result: LetterResult) -> dict[str, Any]:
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
        "form": result.form,
        "votes": None,
    }
    if result.networks and result.deduction:
        group = result.networks.repertoire.groups[result.deduction.group]
        description["deduction"] = asdict(result.deduction) | {"group": group}
    if votes := result.votes:
        description["votes"] = {
            key: {"letter": vote.letter, "confidence": round(vote.confidence, 4)}
            for key, vote in (("first", votes.first), ("second", votes.second))
        } | {"overruled": votes.overruled}
    if result.stages:
        counted = ("loops", "crossings", "vertical_lines", "horizontal_lines")
        description |= {
            "box": result.stages.prepared.box,
            "features": {kind: getattr(result.stages.features, kind).count for kind in counted},
        }
    return description
