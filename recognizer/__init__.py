"""Harfkhan: a Persian OCR that shows its work."""
