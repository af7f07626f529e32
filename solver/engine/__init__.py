"""The search: network, pricing, master LP, column generation and integer plans."""

from solver.engine.compiling import compile_kernels
from solver.engine.queries.counting import Count, count_pairings
from solver.engine.queries.coverable import Coverable, find_coverable
from solver.engine.solve import solve

__all__ = ["Count", "Coverable", "compile_kernels", "count_pairings", "find_coverable", "solve"]
