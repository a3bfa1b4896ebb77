"""What a code's content means: GS1 element strings, Digital Links and pharmacy numbers.

Start at `meaning.py`.
"""
