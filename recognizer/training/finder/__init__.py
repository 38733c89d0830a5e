"""Training the line finder on made-up pages. Needs PyTorch."""
