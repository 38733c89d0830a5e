"""Training and experiments for whole sub-words, pictorial dictionaries and column codes."""
