"""The navigation, in order.

A row is a name, a URL path and a Material icon. The screen is `show()` in the folder of that name,
and its label is `tab` in `strings/<name>.toml`.
"""

SCREENS = (
    ("letter", "", "stylus_note"),
    ("page", "page", "description"),
    ("compare", "compare", "compare_arrows"),
    ("lessons", "lessons", "school"),
    ("teach", "teach", "model_training"),
    ("board", "board", "co_present"),  # only the teacher has its tab
)
