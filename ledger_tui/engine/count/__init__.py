"""|S⁰|: counted if some method is cheap for these debts, else estimated, else bounded below."""

from .methods import count_zero_sums

__all__ = ["count_zero_sums"]
