"""What is said of a medicine. Start at `medicines.py`.

The American and French registers have a module each, and `doses` words the amounts for both.
"""
