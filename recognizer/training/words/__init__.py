"""Made-up handwritten words, and the network that learns to read them."""
