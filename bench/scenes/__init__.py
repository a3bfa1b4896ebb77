"""Seeded pictures for the benchmarks and the tests."""
