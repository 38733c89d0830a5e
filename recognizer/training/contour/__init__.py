"""Training the contour method's networks, and measuring its cuts."""
