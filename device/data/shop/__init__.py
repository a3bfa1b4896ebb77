"""Store maps, the shopping list, and the way from one shelf label to another.

Start at `shopping`, which stores them. `trip` orders the list by the route in `places`.
"""
