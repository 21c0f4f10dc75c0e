"""The only package that imports Streamlit: page shell, state, cache and widgets."""
