"""What stands behind the screens: the web server, its guards, and the worker processes."""
