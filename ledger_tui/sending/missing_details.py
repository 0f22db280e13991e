"""What the sender of a plan should know first: whom the others will find hard to pay."""

from collections.abc import Sequence
from typing import NamedTuple

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.model.wording.sentences import listing


class MissingDetails(NamedTuple):
    """The names of receivers, in the order of the plan."""

    no_way_to_pay: list[str]
    no_holder: list[str]
    """They have an IBAN, but not the name that their bank will compare with the payee's."""

    @property
    def warnings(self) -> list[str]:
        said = []
        if self.no_way_to_pay:
            said.append(f"The plan does not say how to pay {listing(self.no_way_to_pay)}.")
        if self.no_holder:
            said.append(
                f"The account holder's name is missing for {listing(self.no_holder)}. "
                "Banks check it against the IBAN."
            )
        return said


def missing_details(standing: Standing, plans: Sequence[Settlement]) -> MissingDetails:
    receivers = (standing.members[line.receiver] for plan in plans for line in plan.lines)
    given = {member.name: dict(member.pay_to).keys() for member in receivers}
    return MissingDetails(
        [name for name, fields in given.items() if fields <= {"holder"}],
        [name for name, fields in given.items() if "iban" in fields and "holder" not in fields],
    )
