"""The thresholds of the rules in this package. Lengths are in type sizes.

Whatever is not decided here is decided by the small networks of `classifiers.py`.
"""

# Rows
LEVEL, LEVEL_BY_HAND = 0.5, 0.8  # how far apart the middles of two pieces of one row may be
LEVEL_IN_TABLES = 0.3  # where a cell of one line stands beside the middle of two
TAB, HANDWRITTEN_TAB = 2.0, 5.0  # a wider gap in a line is not a space
LATIN_PAGE = 10  # Latin letters to each Persian one

# What is attached to a line
FURTHEST_LABEL = 3.6  # from a bullet or a number to its text; a word processor's tab is about 3
FURTHEST_DIGITS = 1.5  # the same, for a number without a stop or a bracket
FURTHEST_BLANK, SHORTEST_BLANK, SHORTEST_RULED_BLANK = 2.5, 1.0, 2.0
TALLEST_ICON, TALLEST_INLINE_FORMULA = 2.5, 3.2  # of a picture that stands in a line
AXIS_REACH = 2.0  # from a chart's edge to the middle of its axis's numbers
LONGEST_LABEL, FEWEST_PROSE_WORDS = 2.5, 6  # of what stands at a figure's edge
PICTURE_BORDER = 0.3  # which may reach into the gutter beside it
WIDEST_DIGIT_BOX, FEWEST_DIGIT_BOXES = 1.6, 4  # of a form: from one digit to the next

# Ruled tables
SLACK = 0.6  # by which rules may miss each other; a double rule is one
COVERED = 0.45  # the share of a cell's side that a rule must cover
FRAMED = 0.8  # the share of its outline that rules must cover, if its rows have none
MOST_CELL_LINES = 12  # a row with more in every cell is a frame round part of the page
NUMBER_COLUMN = 4.5  # the widest column of an exam's numbers
FURTHEST_MARKS = 2.5  # above their question's number

# Channels: columns of the page, and of tables without rules
NARROWEST_GUTTER, NARROWEST_PASS = 0.5, 0.1  # where a channel begins, and further along it
NARROWEST_COLUMN, NARROWEST_RAGGED_COLUMN = 5, 9  # of prose
WIDEST_STEP = 5  # from one row of a table to the next
SENTENCE, WORD_SPACE = 10, 0.45  # so many words with no wider gaps are never cut into cells
MOST_CROSSINGS = 3  # lines in a row whose cells were found as one piece
RHYMING, MOST_VERSE_WORDS = 0.6, 11  # the share of a poem's couplets; the words in half of one

# Paragraphs
FLUSH, INDENT, DEEPEST_INDENT = 0.35, 0.55, 4.5  # between the edges of two lines
USUAL_STEP, WIDEST_LINE_STEP = 1.5, 2.8  # from one line to the next
HANDWRITTEN_RAG, HANDWRITTEN_SPACING = 0.35, 0.9  # of the column; beyond the usual step
LEVEL_STEP = 0.75  # the least indent from one level of a list to the next
SHORT_RULE = 0.55  # of the column, above footnotes
LONGEST_TITLE = 70  # characters
BULLET_GAP = 1.5  # the usual one, from a bullet to its text
ROOM = 3.5  # so much empty paper above a paragraph was left on purpose

# Type, as a multiple of the body's
LATIN_IS_BOLDER = 0.22  # by this share, than Persian type of the same weight
BOLD = 1.27  # the width of strokes
HEADLINE, SMALL_PRINT = 1.35, 0.96  # its size
ITALIC = 0.11  # their slant, as a slope
