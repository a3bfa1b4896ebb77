"""Decodes the EAN or UPC in an ROI. Start at `cascade.py`, and see docs/reading.md.

`scanlines/` samples the ROI, `blur/` fits a model of the blurred signal, and `acceptance.py`
decides whether to believe the number. `temporal/` combines the frames of a video.
"""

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
