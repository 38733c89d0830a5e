"""The Streamlit app, one file per screen."""
