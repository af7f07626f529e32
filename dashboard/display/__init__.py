"""Plans and flights arranged for the screen, with no Streamlit in them."""
