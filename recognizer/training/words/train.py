"""Training the word network: the line network's design, on made-up handwriting."""

from collections.abc import Sequence
from pathlib import Path
from random import Random

from recognizer.lines.cursive.strip import HEIGHT, make_word_strip
from recognizer.training.loop import Schedule, train
from recognizer.training.network.model import LineNetwork, batch_loss, export, into_batches
from recognizer.training.network.samples import LabelledStrip
from recognizer.training.synthesis.fonts import FontFile
from recognizer.training.synthesis.line_text import Vocabulary
from recognizer.training.synthesis.printing import pick_font
from recognizer.training.synthesis.scenery import pixel_rng
from recognizer.training.words.samples import draw_text, reshape
from recognizer.training.words.texts import WORD_SYMBOLS, choose_text

HAND_FONT_SHARE = 0.75  # of the words that come from fonts


def train_word_network(
    vocabulary: Vocabulary,
    hand_fonts: Sequence[FontFile],
    print_fonts: Sequence[FontFile],
    schedule: Schedule,
) -> bytes:
    """The ONNX file. Every line is made afresh, and shown twice with other proportions."""

    def choose_font(rng: Random) -> Path:
        fonts = hand_fonts if hand_fonts and rng.random() < HAND_FONT_SHARE else print_fonts
        return pick_font(fonts, rng)

    def make_batches(rng: Random, count: int) -> list[list[LabelledStrip]]:
        pen_rng = pixel_rng(rng)
        texts = [choose_text(vocabulary, rng) for _ in range(-(-count // 2))]
        inks = (draw_text(text, choose_font(rng), pen_rng) for text in texts)
        samples = list(map(LabelledStrip, (make_word_strip(ink).ink for ink in inks), texts))
        again = [
            LabelledStrip(reshape(each.strip, rng), each.chars) for each in samples[: count // 2]
        ]
        return into_batches(samples, rng) + into_batches(again, rng)

    def build() -> LineNetwork:
        return LineNetwork(HEIGHT, WORD_SYMBOLS, channels=(24, 64, 64, 96), features=192)

    return export(train(build, make_batches, batch_loss, schedule))
