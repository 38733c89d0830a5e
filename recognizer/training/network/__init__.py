"""Training the line network. Only this folder needs PyTorch."""
