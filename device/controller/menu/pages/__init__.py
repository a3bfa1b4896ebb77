"""The pages of the menu. `main` leads to all the others."""
