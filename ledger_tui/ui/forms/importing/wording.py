"""The readers' messages name the shell's options. In the app those are fields and steps."""

import re

LABELS = {"decimal": "Decimals", "date-order": "Dates"}

_FIELD = r"--(currency|decimal|date-order|encoding|sheet)\b(?: \w+ or --[\w-]+ \w+)?"
# The first that fits a place wins, so the particular come before the general.
_REWRITES = (
    (r"with --unit cents", "in cents"),
    (r"with --unit whole(?:\. Add one of them)?", "in whole units"),
    (r"Use --unit whole", "Choose whole units"),
    (r" Name the order with --date-order dmy or --date-order mdy\.", ""),
    (r" with --absorb NAME", ""),
    (r"with --absorb all", "with “all”"),
    (r"give --absorb", "name"),
    (r" with --column ROLE=HEADER", ""),
    (r"with --column lender=HEADER --column borrower=HEADER", "with the roles lender and borrower"),
    (r"with --column ([\w-]+)=\d+ or --column [\w-]+=\d+", r"which is the \1"),
    (r"--column ([\w-]+)=HEADER", r"the role “\1”"),
    (r"--column ([\w-]+)=(.+)\.$", r"the role “\1” for “\2”."),
    (r"Give --column", "Choose"),
    (r"use --column", "give it another role"),
    (r"give --column", "choose"),
)
_HEADERS = r"The headers are .*?\.(?: (?=Say|If one)|$)"


def in_app_words(message: str) -> str:
    for pattern, words in _REWRITES:
        message = re.sub(pattern, words, message)
    return re.sub(_FIELD, lambda found: f"“{LABELS.get(found[1], found[1].title())}”", message)


def beside_the_columns(message: str) -> str:
    """The same without the list of headers, for where they are on show."""
    return in_app_words(re.sub(_HEADERS, "", message))
