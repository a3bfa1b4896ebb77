"""The scanner's own sentences, in a module for each part of the product."""
