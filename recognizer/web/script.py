"""Streamlit runs this file afresh whenever a visitor changes something."""

# A new worker process runs it too, under another name, and must not draw anything.
if __name__ == "__main__":
    from recognizer.web.shell import show_app

    show_app()
