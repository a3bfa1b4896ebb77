"""Read the digits in a located region."""

# The papers' decoders by name, each a module with a `decode` that fits `proposal.Decoder`.
PAPER_DECODERS = {
    "blade": "blade",
    "crv": "crv",
    "crv1": "crv_model_1",
    "crv2": "crv_model_2",
    "wacv": "wacv",
    "shopmobile": "shopmobile",
}
DECODERS = ("default", "blur", *PAPER_DECODERS)
