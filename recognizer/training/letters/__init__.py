"""Making letter samples, fitting the networks to them, and measuring the result."""
