"""Made-up text, print and handwriting: one typesetter, one pen and one wear, for every model."""
