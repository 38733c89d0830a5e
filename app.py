"""Start the app with `streamlit run app.py`."""

import streamlit as st

from recognizer.web.server.serving import app_options

app = st.App(**app_options())
