"""The algorithms of Jain and Kaczmarczyk (arXiv 2505.18287). docs/theorems.md is the map."""

import sce_core as sce

from . import color_coding, division, frontier_dp, hamming_fft, perfect_hash, set_packing, sieve


@sce.hookimpl
def sce_algorithms() -> list[sce.Algorithm]:
    modules = hamming_fft, frontier_dp, division, set_packing, sieve, color_coding, perfect_hash
    return [module.ALGORITHM for module in modules]
