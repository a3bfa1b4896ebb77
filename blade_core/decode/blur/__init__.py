"""Model-based decoding under blur: fits bars convolved with a PSF to an intensity profile.

Start at `search.py`. `dp_alignment.py` initialises the fit, `model.py` is the forward model, and
`fit.py` ranks the numbers. Positions are in *points* of the profile, about `POINTS` to a module. A
*knot* is the boundary between two digits or guards.
"""
