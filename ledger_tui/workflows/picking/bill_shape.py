"""Whether a chat message has the plain shape of a bill that its sender paid.

That shape is a short label and an amount, in either order, as in `groceries 23,40`, `18 taxi` or
`I paid 45 for the plumber`. Anything else is in doubt. The word lists catch the talk that is
short enough to have the shape too, and give a better reason.
"""

import re
from collections.abc import Sequence

from ledger_tui.formats.source import words_of
from ledger_tui.model.books.pick_rows import FileRow, RowDoubt
from ledger_tui.model.text import fold

_MOST_WORDS = 7
# Before a noun, a number up to this one is more often a count than a price.
_SMALL_COUNT = 4
_WORD = re.compile(r"[^\W\d_]+(?:['-][^\W\d_]+)*")
_CLOSING_FOR = re.compile(r"\bfor\s(?!.*\bfor\s).*")
_CONTRACTION = re.compile(r"n't$|'(?:ll|re|d|m|ve)$|^(?:it|that|there|he|she|let|who|what)'s$")
_SENDER = words_of("i i've ive just also have ich hab habe j'ai yo ho eu ik heb")
_PAYING = words_of(
    "paid payed spent bought covered booked ordered bezahlt gezahlt gekauft payé acheté pagué "
    "compré pagado pagato comprato paguei comprei betaald gekocht"
)
_ASIDES = words_of(
    "thanks thx cheers all guys everyone btw fyi today yesterday tonight total "
    "danke heute gestern merci hier gracias hoy ayer grazie oggi ieri"
)
_LINKS = words_of("for on at in für bei im am pour chez para por en voor bij")
_DIRECTIONS = words_of("from to von an à van aan")
_NOT_SPENT = words_of(
    "back refund refunds refunded repaid repay repayment payback cashback reimbursed reimbursement "
    "return returned owe owes owed owing debt iou lent lend loan borrow borrowed sent send sending "
    "gave give given received transfer transferred wired settled sold won earned found saved "
    "discount credit paypal paypalled venmo venmoed revolut bizum tikkie "
    "zurück erstattung erstattet schulde schuldest schuldet überwiesen geliehen bekommen "
    "remboursé remboursement dois doit prêté virement reçu debo debes debe devuelto devolución "
    "reembolso presté devo devi deve rimborso terug overgemaakt geleend"
)
_ASKING = words_of(
    "should shall could would can how what who why when where which anyone anybody maybe perhaps "
    "if let's lets sollen wer vielleicht peut-être quizás forse talvez misschien"
)
# What sentences are made of, and labels are not: pronouns, helping verbs, negations and hedges.
_SENTENCE_WORDS = words_of(
    "i me my mine you u your we us he him his she her they them their it its that this there "
    "someone is are was were be been has have had do does did will must might gonna im dont didnt "
    "not no never need needs want wants buy get bring pay pays cost costs said says think see "
    "but because so only still about around roughly approx nearly almost like under over than "
    "more left each pp per please pls tomorrow next later due unpaid quote budget happy ok yes "
    "ich du wir ihr er sie mir dir uns mich dich ist sind hat nicht noch kostet brauchen bitte "
    "je tu nous vous il elle moi toi est sont pas faut coûte chacun yo tú te nos es son hay cuesta "
    "faltan cada io noi ti mi è sono non costa você não ik jij wij ze niet kost nog"
)
_NUMBERED_THINGS = words_of(
    "code pin password number nr room floor gate platform seat page level score size age channel"
)


def doubt_about_shape(row: FileRow, *, has_sharers: bool, names_someone: bool) -> RowDoubt | None:
    """`has_sharers` if it ends in `for` and names; `names_someone` if a name stands elsewhere."""
    lead, tail = (fold(each).replace("’", "'") for each in row.around)
    is_question = any(mark in lead + tail for mark in "?¿？؟")
    if has_sharers:
        tail, found = _CLOSING_FOR.subn("", tail)
        lead = lead if found else _CLOSING_FOR.sub("", lead)
    before, after = _words(lead), _words(tail)
    figure = row.figures[0]
    if figure.readings[0] < 0:
        return None  # It is read as money back, which is never taken in bulk.
    if before[-1:] == ["got"] or not _NOT_SPENT.isdisjoint(before + after):
        return RowDoubt.NOT_SPENT
    if is_question or not _ASKING.isdisjoint((before + after)[:1]):
        return RowDoubt.PROPOSAL
    if names_someone:
        return RowDoubt.OTHER_PERSON
    before = _without_opening(before)
    if len(after) == 1 and after[0] in _PAYING:
        after = []  # As in `rent 450 paid`.
    amount = figure.readings[0]
    is_bare = not figure.sign and amount.as_tuple().exponent == 0
    if is_bare and _is_count(before, int(amount), after):
        return RowDoubt.MAYBE_NO_AMOUNT
    if not before + after:
        return RowDoubt.NO_PURPOSE
    return None if _is_label(before, after) else RowDoubt.TALK


def _words(text: str) -> list[str]:
    return [word for word in _WORD.findall(text) if word not in _ASIDES]


def _without_opening(words: list[str]) -> list[str]:
    """Drop an opening such as `I just paid`, which says what is assumed anyway."""
    for at, word in enumerate(words):
        if word in _PAYING or word == "got":
            return words[at + 1 :]
        if word not in _SENDER:
            break
    return words


def _is_count(before: Sequence[str], number: int, after: Sequence[str]) -> bool:
    """As in `room 12`, `2 pizza`, `12 large eggs` or `table for 6`."""
    if before and (before[-1] in _NUMBERED_THINGS or (before[-1] == "for" and number <= 12)):
        return True
    if not after or after[0] in _LINKS or after[0] in _DIRECTIONS:
        return False
    is_plural = any(
        word == "people" or (len(word) > 3 and re.search(r"[^su']s$", word)) for word in after[:2]
    )
    return number <= _SMALL_COUNT or (is_plural and after[0] != "groceries")


def _is_label(before: list[str], after: list[str]) -> bool:
    words = before + after
    if len(words) > _MOST_WORDS or any(map(_belongs_to_a_sentence, words)):
        return False
    if not before:
        return after[0] not in _DIRECTIONS
    if len(before[-1]) > 5 and re.search(r"[^e]ed$", before[-1]):
        return False  # A verb, as in `landlord charged 50`.
    # An amount in the middle must end the label: `taxi 18 to the airport`.
    return not after or after[0] in _LINKS or after[0] in _DIRECTIONS


def _belongs_to_a_sentence(word: str) -> bool:
    is_listed = word in _SENTENCE_WORDS or word in _ASKING or word in _PAYING
    return is_listed or bool(_CONTRACTION.search(word))
