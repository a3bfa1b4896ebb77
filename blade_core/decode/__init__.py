"""Read the digits in a located region."""

# The papers' decoders by name, each a module of `baselines` with a `proposal.Decoder` in it.
PAPER_DECODERS = {
    "blade": "decode_blade",
    "crv": "decode_crv",
    "crv1": "crv_model_1",
    "crv2": "crv_model_2",
    "wacv": "decode_wacv",
    "shopmobile": "decode_shopmobile",
}
DECODERS = ("default", "blur", *PAPER_DECODERS)
