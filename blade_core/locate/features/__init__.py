"""Features that tell a barcode from other stripes, and the score that is made of them."""
