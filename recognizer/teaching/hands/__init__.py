"""Learning a hand: `sources.py` gathers written lines with their text, for `learning.py`."""
