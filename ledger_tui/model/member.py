"""A person in a group."""

import hashlib
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

PAY_TO_KINDS = ("iban", "upi", "pix", "paypal", "link", "text")
PAY_TO_FIELDS = (*PAY_TO_KINDS, "holder")
"""The ways to pay, and the name on the bank account that the IBAN belongs to."""


def new_id() -> str:
    """A random id, so that two copies of a group never give one id to different things."""
    return os.urandom(8).hex()


def derived_id(*meaning: object) -> str:
    """An id that two copies of a group both work out, so that one event counts once."""
    return hashlib.blake2b("\0".join(map(str, meaning)).encode(), digest_size=16).hexdigest()


@dataclass(frozen=True, slots=True)
class Member:
    name: str
    id: str = field(default_factory=new_id)
    left: bool = False
    weight: Decimal = Decimal(1)
    """Their share of a new bill for which no split is given."""
    settles_with: str = ""
    """The id of the member who pays and is paid for their household."""
    pay_to: tuple[tuple[str, str], ...] = ()
    """How to pay them: fields and values, in the order of `PAY_TO_FIELDS`."""
    other_names: tuple[str, ...] = ()
    """The names of the members who were merged into this one."""


def combined_pay_to(*given: Mapping[str, str]) -> tuple[tuple[str, str], ...]:
    """How to pay members who became one. The last wins, and a holder stays with their IBAN."""
    fields = {key: each[key] for each in given for key in PAY_TO_FIELDS if key in each}
    iban = fields.get("iban")
    holders = [each["holder"] for each in given if "holder" in each and each.get("iban") == iban]
    fields["holder"] = holders[-1] if holders else ""
    return tuple((key, fields[key]) for key in PAY_TO_FIELDS if fields.get(key))
