"""Read the digits in a located region."""
