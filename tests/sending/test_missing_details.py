from ledger_tui.model.settling.settlement import Line, Settlement
from ledger_tui.sending import missing_details
from tests.model.support import person, standing_of
from tests.sending.support import EUR, IBAN, trip


def missing_for(*receivers):
    lines = tuple(Line(1, "Payer", each.id, 100) for each in receivers)
    return missing_details(standing_of("Payer", *receivers), [Settlement(EUR, lines, 0)] * 2)


def test_each_receiver_who_lacks_something_is_named_once():
    found = missing_for(
        person("Ana"),
        person("Ben", pay_to=(("holder", "Ben Roy"),)),
        person("Mum", pay_to=(("iban", IBAN),)),
        person("Dan", pay_to=(("text", "Cash"),)),
    )
    assert found.warnings == [
        "The plan does not say how to pay Ana and Ben.",
        "The account holder's name is missing for Mum. Banks check it against the IBAN.",
    ]


def test_those_who_only_pay_need_no_details():
    assert missing_details(*trip()[1:]).warnings == []
