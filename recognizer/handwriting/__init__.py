"""Reading what people write by hand, beyond one letter."""
