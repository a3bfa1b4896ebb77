"""The scanner's own sentences, in a module for each feature, such as `menu_words` for the menu.

Each is returned by a function, so that it is translated at the time that it is said.
"""
