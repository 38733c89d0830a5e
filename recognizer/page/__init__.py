"""Reading a page: `layout` finds what is where, the line readers read it, and `structure` makes
the tree of `document.py`. `reading.py` chains them."""
