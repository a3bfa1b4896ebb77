"""Seeded synthetic images for the benchmarks and the tests.

Start at `rendered.py`, whose `photograph` simulates the camera: PSF, perspective, glare and noise.
"""
