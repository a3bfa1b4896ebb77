"""Confirm that the hot loops vectorise, with nothing that only x86 has.

The kernels are compiled for a generic processor, whose 128-bit vectors match the Pi's NEON, and
their LLVM code is searched for vector arithmetic and for x86 intrinsics.

Run as: python -m bench.barcodes.vectorisation
"""

import os
import pkgutil
import re
import sys
import tempfile

from bench.tables import print_header, print_row

HOT_KERNELS = (
    "image.shrink:_block_means",
    "locate.gradients:_scharr_row",
    "locate.gradients:cell_moments",
    "locate.linear.patches:_smooth",
    "decode.blur.dp_alignment:_correlate",
    "decode.blur.dp_alignment:_match_templates",
    "decode.blur.dp_alignment:_best_chain",
    "decode.blur.model:_add_data",
    "decode.blur.symbol_costs:_costs",
)
VECTOR_ARITHMETIC = re.compile(r"= f?(?:add|sub|mul)[a-z ]* <\d+ x (?:float|double|i16|i32)>")
# LLVM itself lowers reference counting to an atomic one, as it would on any processor.
X86_INTRINSIC = re.compile(r"llvm\.x86\.(?!atomic)")


def main() -> None:
    with tempfile.TemporaryDirectory() as cache:  # Cached code cannot be inspected.
        os.environ |= {
            "NUMBA_CACHE_DIR": cache,
            "NUMBA_CPU_NAME": "generic",
            "NUMBA_BOUNDSCHECK": "0",
        }
        import blade_core
        from blade_core.warm_up import warm_up_pictures

        for image in warm_up_pictures():
            blade_core.read(image)
    print_header(["kernel", "vector operations", "x86 intrinsics"])
    portable = True
    for name in HOT_KERNELS:
        code = "".join(pkgutil.resolve_name(f"blade_core.{name}").inspect_llvm().values())
        vectors, intrinsics = len(VECTOR_ARITHMETIC.findall(code)), len(X86_INTRINSIC.findall(code))
        print_row([name, vectors, intrinsics])
        portable &= vectors > 0 and intrinsics == 0
    sys.exit(0 if portable else 1)


if __name__ == "__main__":
    main()
