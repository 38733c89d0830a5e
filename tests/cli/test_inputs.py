import argparse

from hypothesis import given
from hypothesis import strategies as st

from recognizer.cli.parts.inputs import parse_pages
from tests.letters import quickly


@quickly
@given(st.text("0129۰۴²-,، +_", max_size=14))
def test_any_page_range_names_real_pages_or_is_refused(text):
    try:
        ranges = parse_pages(text)
    except argparse.ArgumentTypeError as error:
        assert "such as 2-5" in str(error)
    else:
        assert ranges and all(len(pages) and pages.start >= 1 for pages in ranges)
