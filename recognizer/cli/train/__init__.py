"""`harfkhan train`: for each model, its options and the function that makes its file.

Those functions import what they need themselves, because most of it needs the train extra.
"""

import argparse
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from recognizer.cli.parts.options import add_font_option, add_text_option, positive_number
from recognizer.cli.parts.training import (
    add_output_option,
    add_schedule_options,
    files_named,
    gather_materials,
    require_train_extra,
    say_which_differ,
    schedule_for,
    sentences_and_words,
    training_fonts,
    write_model,
)
from recognizer.cli.train import finder, hand, letters
from recognizer.errors import UsageError
from recognizer.storage import check_writable
from recognizer.training.synthesis.corpus import (
    read_counts,
    read_sentences,
    read_text,
    vowelled_words,
)
from recognizer.training.synthesis.line_text import gather_vocabulary, language_text

Options = argparse.Namespace
Maker = Callable[[Options], bytes]

FEWEST_CONTOUR_LINES = 20
EXTRA = " (needs the train extra)"


def make_network(options: Options) -> bytes:
    materials = gather_materials(options, arabic=True)
    from recognizer.training.network.train import train_network

    vowelled = [words for file in options.vowelled if (words := vowelled_words(read_text(file)))]
    materials = replace(materials, vocabulary=replace(materials.vocabulary, vowelled=vowelled))
    return train_network(materials, schedule_for(options, options.lines))


def make_cursive(options: Options) -> bytes:
    require_train_extra("torch", "onnx", "wordfreq")
    from recognizer.training.cursive.samples import Sources
    from recognizer.training.cursive.train import train_cursive_network

    hand, nastaliq = training_fonts(options, "hand"), training_fonts(options, "nastaliq")
    sources = Sources(gather_vocabulary(read_sentences(options.text)), hand, nastaliq)
    schedule = replace(schedule_for(options, options.samples), peak_rate=1e-3, muon=True)
    return train_cursive_network(sources, schedule)


def make_words(options: Options) -> bytes:
    require_train_extra("torch", "onnx", "wordfreq")
    from recognizer.training.words.train import train_word_network

    hand, printed = training_fonts(options, "hand"), training_fonts(options)
    schedule = replace(schedule_for(options, options.samples), peak_rate=2e-3)
    vocabulary = gather_vocabulary(read_sentences(options.text))
    return train_word_network(vocabulary, hand, printed, schedule)


def make_contour(options: Options) -> bytes:
    from recognizer.lines.contour.scorer import pack_scorer
    from recognizer.training.contour.train import fit_scorer, make_samples

    if options.lines < FEWEST_CONTOUR_LINES or options.epochs < 1 or options.seed < 0:
        raise UsageError(
            f"--lines must be at least {FEWEST_CONTOUR_LINES}, --epochs 1 and --seed 0"
        )
    samples = make_samples(gather_materials(options), options.lines, options.seed)
    return pack_scorer(fit_scorer(samples, epochs=options.epochs, seed=options.seed))


def make_confidence(options: Options) -> bytes:
    materials = gather_materials(options, arabic=True)
    from recognizer.training.confidence import fit_confidence

    return fit_confidence(materials, lines=options.lines, seed=options.seed)


def make_structure(options: Options) -> bytes:
    require_train_extra("wordfreq")
    from wordfreq import top_n_list

    from recognizer.training.structure.train import train_structure

    latin = [word for word in top_n_list("en", 4000) if word.isascii() and word.isalpha()]
    sentences = read_sentences(options.text)
    return train_structure(sentences, latin, pages=options.samples, seed=options.seed)


def make_language(options: Options) -> bytes:
    require_train_extra("wordfreq")
    from recognizer.lines.language import count_ngrams
    from recognizer.lines.order import from_the_right

    sentences = read_sentences(options.text)
    return count_ngrams(map(from_the_right, language_text(sentences, gather_vocabulary(sentences))))


def make_lexicon(options: Options) -> bytes:
    require_train_extra("wordfreq")
    from recognizer.training.words.lexicon import build_lexicon

    sentences, names = read_sentences(options.text), read_sentences(options.names)
    stems = read_sentences(options.stems) if options.stems else []
    return build_lexicon(sentences, names, read_counts(options.counts), stems)


def make_holistic(options: Options) -> bytes:
    from recognizer.training.classic.fitting import train_model
    from recognizer.training.classic.references import build_lexicon

    return train_model(build_lexicon(*sentences_and_words(options)), training_fonts(options))


def make_dictionaries(options: Options) -> bytes:
    from recognizer.lines.holistic.model import load_model
    from recognizer.training.classic.dictionaries import train_dictionaries
    from recognizer.training.classic.specimens import book_fonts

    training_fonts(options)  # to check them, and for the recipe
    return train_dictionaries(load_model().lexicon.subwords[1:], book_fonts(options.fonts))


def make_columns(options: Options) -> bytes:
    from recognizer.training.classic.column_patterns import train_patterns

    return train_patterns(read_sentences(options.text), training_fonts(options))


def rebuild(make: Maker, options: Options) -> int:
    check_writable(options.output)  # fail before an hour of training, not after it
    say_which_differ(files_named(options))
    write_model(options, make(options))
    return 0


def add_files_option(
    parser: argparse.ArgumentParser, name: str, about: str, required: bool = False
) -> None:
    parser.add_argument(
        name, type=Path, nargs="+", default=[], required=required, metavar="FILE", help=about
    )


def add_arguments(parser: argparse.ArgumentParser) -> None:
    models = parser.add_subparsers(required=True, dest="model", metavar="COMMAND")
    for name, about, module in (
        ("hand", "somebody's handwriting, from pages with their text", hand),
        ("letters", "the letter model", letters),
        ("finder", "the line finder" + EXTRA, finder),
    ):
        module.add_arguments(command := models.add_parser(name, help=about))
        command.set_defaults(run=module.run)

    def add(
        name: str, about: str, make: Maker, *, text: bool = True, fonts: bool = True
    ) -> argparse.ArgumentParser:
        command = models.add_parser(name, help=about)
        command.set_defaults(run=partial(rebuild, make))
        if text:
            add_text_option(command)
        if fonts:
            add_font_option(command)
        return command

    command = add("network", "the network for printed lines" + EXTRA, make_network)
    add_files_option(command, "--vowelled", "Persian or Arabic text with its vowel marks")
    add_schedule_options(command, "network", "lines", 600_000)

    command = add("cursive", "the network for handwriting and Nastaliq" + EXTRA, make_cursive)
    add_schedule_options(command, "cursive", "samples", 900_000)

    command = add("words", "the word network" + EXTRA, make_words)
    add_schedule_options(command, "words", "samples", 440_000)

    command = add("contour", "the networks that choose among cuts" + EXTRA, make_contour)
    command.add_argument("--lines", type=int, default=24_000, help="how many lines to train on")
    command.add_argument("--epochs", type=int, default=6, help="how often to go through them")
    command.add_argument("--seed", type=int, default=0)
    add_output_option(command, "contour.npz")

    command = add("confidence", "the word confidence of auto and both" + EXTRA, make_confidence)
    command.add_argument("--lines", type=positive_number, default=1500)
    command.add_argument("--seed", type=int, default=0)
    add_output_option(command, "confidence.npz")

    command = add(
        "structure", "the classifiers of lines and gaps" + EXTRA, make_structure, fonts=False
    )
    command.add_argument("--samples", type=positive_number, default=5000, help="how many pages")
    command.add_argument("--seed", type=int, default=0)
    add_output_option(command, "structure.npz")

    command = add("lexicon", "the known words and names" + EXTRA, make_lexicon, fonts=False)
    add_files_option(command, "--names", "a name a line", required=True)
    add_files_option(command, "--counts", "a word, a tab and its count on each line")
    add_files_option(command, "--stems", "the words of a spelling dictionary, one a line")
    add_output_option(command, "lexicon.npz")

    command = add("language", "the character n-gram" + EXTRA, make_language, fonts=False)
    add_output_option(command, "language.npz")

    command = add("holistic", "the sub-word references" + EXTRA, make_holistic)
    add_output_option(command, "holistic.npz")

    command = add("dictionaries", "the three pictorial dictionaries", make_dictionaries, text=False)
    add_output_option(command, "dictionaries.npz")

    command = add("columns", "the patterns of column codes", make_columns)
    add_output_option(command, "columns.npz")
