"""The paths that a pen takes, from the templates in `training_data/` or from a font."""
