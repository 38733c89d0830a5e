import ast
import re
from pathlib import Path
from string import Formatter

import pytest
import streamlit as st

import recognizer.web
from recognizer.web.parts.language import LANGUAGES, all_strings, number, t
from recognizer.web.screens import SCREENS


@pytest.fixture
def speak(monkeypatch):
    return lambda code: monkeypatch.setattr(st, "session_state", {"language": code})


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name is not None}


def test_every_key_has_both_languages_and_the_same_placeholders():
    for key, texts in all_strings().items():
        assert set(texts) == set(LANGUAGES), key
        assert all(text.strip() for text in texts.values()), key
        assert placeholders(texts["fa"]) == placeholders(texts["en"]), key


def test_persian_uses_its_own_yeh_and_kaf():
    assert [key for key, texts in all_strings().items() if re.search("[يك]", texts["fa"])] == []


def test_every_key_that_the_code_names_exists_and_gets_its_values():
    calls = [
        node
        for path in Path(recognizer.web.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", None) == "t"
        and isinstance(node.args[0], ast.Constant)
    ]
    assert calls
    for call in calls:
        key, given = call.args[0].value, {keyword.arg for keyword in call.keywords}
        assert key in all_strings()
        assert None in given or placeholders(all_strings()[key]["en"]) == given, key


def test_every_screen_has_a_label():
    assert {f"{name}.tab" for name, _, _ in SCREENS} <= set(all_strings())


def test_numbers_follow_the_language(speak):
    speak("fa")
    assert number(0.975, ".1%") == "۹۷٫۵٪"
    assert "۲۰۰" in t("shell.upload_limit", megabytes=200)
    speak("en")
    assert number(0.975, ".1%") == "97.5%"
    assert t("shell.upload_limit", megabytes=200) == "Up to 200 MB a file"
