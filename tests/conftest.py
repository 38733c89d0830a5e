def pytest_collection_modifyitems(items):
    """Start the browser tests first. They mostly wait, so the rest can run beside them."""
    items.sort(key=lambda item: item.path.parent.name != "web")
