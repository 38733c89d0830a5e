"""Every character that a page reader can answer with."""

import string

from recognizer.alphabet import BY_CHAR, CARRIERS, DIGITS, HALF_SPACE

TANWIN = "\u064b"  # the two strokes of فوراً: part of the spelling, unlike a short vowel
PERSIAN_LETTERS = "".join(BY_CHAR) + "".join(CARRIERS) + "ء" + TANWIN
LATIN_LETTERS = string.ascii_letters + "äöüÄÖÜßéèêëàâçîïôûÉáíóúñ"
PUNCTUATION = ".،؛:؟!()[]«»-/\"'٪%,;?*+=<>&@#_$×"
SIGNS = "٬٫°÷±\\{}~€£©"  # the first two part thousands and decimals
CHECK_BOXES = "☐☑"
TICKED_BOX = CHECK_BOXES[1]
FILL_IN = "…"  # a dotted or ruled blank to fill in; it becomes a space in the text

# Unicode's own raised and lowered characters, each with the plain one that it stands for.
# A digit is the same one whether it was printed in Persian or in Latin.
RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᵈʰⁱʲᵏᵐⁿʳˢᵗˣʸᵀ", "0123456789+−()abdhijkmnrstxyT", strict=True))
LOWERED = dict(zip("₀₁₂₃₄₅₆₇₈₉₊₋₌ₐₑᵢⱼₖₘₙₒₚᵣₛₜₓ", "0123456789+−=aeijkmnoprstx", strict=True))
RAISED_DIGITS = "".join(RAISED)[:10]  # footnote marks and powers
GREEK = "αβγδεηθλμπρστφωΔΣΩ"
NUMBER_SETS = "ℕℤℚℝ"
RELATIONS = "≤≥≠≈≡∈∉⊂⊆⊥∥←→⇒⇔"
OPERATORS = "−·∩∪√∑∫∂∞∅∀∃∠"
ACCENTS = "\u0302\u0304"  # the hat of an angle and the bar of a mean; each follows its letter
TICK, CIRCLE = "✓", "○"  # in a table's cell, and beside an exam's answer
ORNAMENTS = "﴿﴾ﷺ"  # the brackets round a verse of the Quran, and the blessing
# What cannot be written in a line, such as a stacked fraction. Formats show its picture instead.
PICTURE = "\ufffc"

# What prose and forms are written in. The n-gram and the contour segmenter know only these.
PLAIN_SYMBOLS = (
    " "
    + HALF_SPACE
    + PERSIAN_LETTERS
    + DIGITS
    + PUNCTUATION
    + string.digits
    + LATIN_LETTERS
    + SIGNS
)
MATHS = "".join(RAISED) + "".join(LOWERED) + GREEK + NUMBER_SETS + RELATIONS + OPERATORS + ACCENTS
RARE_SIGNS = CHECK_BOXES + FILL_IN + TICK + CIRCLE + ORNAMENTS + "|^`¥" + PICTURE
SYMBOLS = PLAIN_SYMBOLS + MATHS + RARE_SIGNS
