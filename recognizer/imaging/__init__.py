"""From files to grey arrays, and the picture operations that every reader shares."""
