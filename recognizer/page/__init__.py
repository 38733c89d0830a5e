"""Reading a printed page: prepare it, find its lines, read each line."""
