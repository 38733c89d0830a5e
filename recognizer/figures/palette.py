"""The colours of every figure: Okabe and Ito's set, which colour-blind readers can tell apart.

A colour is never the only cue: what it marks also has its own shape or hatching. Figures bring
their own paper, so they read the same on a light and on a dark page.
"""

PAPER = "#FFFFFF"
INK = "#1A1A1A"
FAINT_INK = "#D9D9D9"
RULE = "#8C8C8C"

ORANGE = "#E69F00"
SKY_BLUE = "#56B4E9"
GREEN = "#009E73"
YELLOW = "#F0E442"
BLUE = "#0072B2"
VERMILION = "#D55E00"
PURPLE = "#CC79A7"

BODY = BLUE
MARK = VERMILION  # and boxed
LOOP = YELLOW  # and hatched
CROSSING = VERMILION  # and ringed
VERTICAL_LINE = GREEN
HORIZONTAL_LINE = PURPLE
REMOVED = VERMILION  # and crossed out
RAY = ORANGE
BAR = SKY_BLUE
WINNER = BLUE  # and pointed at
