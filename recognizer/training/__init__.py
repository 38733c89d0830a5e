"""Making samples, fitting models and measuring them."""
