"""`harfkhan evaluate`: a file for each measurement."""

COMMANDS = {
    "letters": "accuracy on a folder per letter",
    "pages": "error rates against NAME.gt.txt files",
    "cuts": "the share of joined letters cut correctly",
    "holistic": "the 96 dpi experiments (needs the train extra)",
    "dictionaries": "the three dictionaries' table",
    "columns": "store size, speed and kashida",
}
