"""The headers that people give their columns, in many languages, best first for each role."""

from ledger_tui.formats.tables.labels import DETAIL_LABELS, keys_of

# The labels that release 1.0.0 knew. The ids of rows come from the columns that these find, so
# they never change: new labels go in `LABELS`.
FIRST_LOAN_LABELS = {
    "borrower": keys_of(
        "borrower debtor borrowername debtorname borrowedby owedby whoowes ower lentto schuldner "
        "debiteur emprunteur deudor devedor debitore"
    ),
    "lender": keys_of(
        "lender creditor lendername creditorname lentby owedto owesto borrowedfrom glaubiger "
        "creancier preteur acreedor credor creditore"
    ),
    "amount": keys_of(
        "amount amountofmoney amountowed loanamount sum value money debt loan owed total betrag "
        "montant importe monto importo valor"
    ),
    **DETAIL_LABELS,
}
FIRST_BALANCE_LABELS = {
    "name": keys_of(
        "name member person membername participant player playername who user friend mitglied "
        "mitgliedsname nom nombre nome naam"
    ),
    # Not "debt" or "owes", whose sign is the other way round.
    "balance": keys_of(
        "balance net netbalance netamount saldo solde bilanz result profit winnings amount "
        "amountofmoney"
    ),
}

# "Amount" is a balance only where the amounts add up to zero.
SURE_BALANCE_LABELS = FIRST_BALANCE_LABELS["balance"][:-2]
_RESULTS = keys_of(
    "pl pnl profit profitloss profitorloss netprofit netpl netresult netwinnings winnings winloss "
    "wonlost gainloss updown gewinn gewinnverlust gain ganancia lucro выигрыш 盈亏 収支"
)
_PLAYERS = keys_of(
    "player players playername nickname spieler joueur jugador jogador giocatore speler gracz "
    "игрок 玩家"
)
GAME_LABELS = _RESULTS + _PLAYERS

LABELS = {
    "borrower": FIRST_LOAN_LABELS["borrower"]
    + keys_of("schuldenaar dłużnik dlužník должник 借款人"),
    "lender": FIRST_LOAN_LABELS["lender"]
    + keys_of("prestamista schuldeiser wierzyciel věřitel кредитор 出借人"),
    "payer": keys_of(
        "payer paidby whopaid payername payedby whopayed whopays purchaser purchasedby buyer "
        "boughtby whobought sponsor spender spentby payor payers coveredby frontedby whofronted "
        "zahler bezahltvon gezahltvon werhatbezahlt werhatgezahlt käufer payeur payépar quiapayé "
        "acheteur pagador pagadopor quiénpagó pagó comprador pagopor quempagou pagante pagatoda "
        "chihapagato betaler betaalddoor wieheeftbetaald betalare betaldav betaltav betaltaf "
        "maksaja płatnik ktopłacił ktozapłacił zapłacił plátce kdoplatil platil zaplatil fizette "
        "ödeyen плательщик ктоплатил ктозаплатил оплатил платник 付款人 支付人 付款者 垫付人 "
        "支払者 支払い者 支払人 支払った人 立替者 결제자 낸사람 pembayar dibayaroleh ngườitrả"
    ),
    "for": keys_of(
        "splitbetween splitamong splitamongst splitwith sharedby sharedwith sharedbetween "
        "sharedamong sharers forwhom forwho whofor participants people beneficiaries beneficiary "
        "debtors owers borrowers willreimburse involved peopleinvolved whoshares consumers "
        "attendees members persons fürwen teilnehmer beteiligte personen aufteilenauf pourqui "
        "bénéficiaires personnes paraquién participantes personas beneficiarios paraquem pessoas "
        "perchi partecipanti voorwie deelnemers deltagare dlakogo uczestnicy prokoho закого накого "
        "участники 参与人 参与者 分摊人 參與者 対象者 参加者 참여자"
    ),
    "amount": keys_of(
        "amount amountpaid totalamount totalcost totalprice amountofmoney cost costs total price "
        "sum value money much howmuch spent amt paid expense expenses bill charge payment debt "
        "owed loan betrag kosten preis summe ausgabe montant prix coût somme importe monto precio "
        "coste costo cantidad gasto valor preço custo quantia importo prezzo spesa bedrag prijs "
        "belopp summa kostnad beløb beløp pris hinta kwota cena koszt částka suma összeg tutar "
        "сумма стоимость цена сума 金额 金額 价格 費用 费用 금액 jumlah harga sốtiền"
    ),
    "name": FIRST_BALANCE_LABELS["name"]
    + _PLAYERS
    + keys_of(
        "names yourname roommate flatmate wer qui prénom quién persona quem chi wie namn navn "
        "nimi imię kto osoba jméno kdo név isim имя кто участник 姓名 名字 名前 이름 nama"
    ),
    "balance": SURE_BALANCE_LABELS
    + _RESULTS
    + keys_of("nettotal totalnet netto neto ergebnis résultat resultado bilans баланс 余额 残高"),
    "buy-in": keys_of(
        "totalbuyin buyintotal totalbuyins totalin buyin buyins boughtin buyinamount moneyin "
        "cashin in invested einsatz cave entrada закуп 买入"
    ),
    "cash-out": keys_of(
        "cashout cashouts cashedout totalcashout totalout buyout cashoutamount moneyout out payout "
        "finalstack endstack endingstack stack finalchips final end auszahlung sortie salida saída"
    ),
    "date": FIRST_LOAN_LABELS["date"]
    + keys_of(
        "time night session game tag wann jour quand día dato päivä dátum tarih дата 日期 日付 "
        "날짜 tanggal ngày"
    ),
    "note": keys_of(
        "description item items what whatfor expense title purpose reason activity purchase "
        "product thing bill label desc details for paidfor name note notes memo comment comments "
        "merchant vendor store shop place payee where beschreibung was wofür zweck bezeichnung "
        "artikel ausgabe notiz libellé quoi objet intitulé dépense titre descripción concepto "
        "gasto detalle qué descrição despesa descrizione cosa spesa nota omschrijving wat "
        "beskrivning beskrivelse vad kuvaus opis co popis leírás açıklama описание что зачто "
        "название 项目 項目 内容 描述 备注 用途 내용 항목 keterangan"
    ),
    "category": FIRST_LOAN_LABELS["category"]
    + keys_of("kategori kategoria категория 类别 分类 カテゴリ type"),
    "currency": FIRST_LOAN_LABELS["currency"]
    + keys_of("cur curr unit coin monnaie divisa waluta měna валюта 币种 货币 通貨 통화"),
}
MAYBE_PAYER = keys_of("paid by payed bezahlt gezahlt payé pagado pagato betaald")
# These hold the sharers in some sheets, and a note or a way to split in others.
MAYBE_SHARERS = keys_of("for paidfor with split shared owes who für pour para voor")
# A header that is none of the labels is tried for these, as in "Date of purchase".
FRAGMENTS = {
    "payer": keys_of("paidby whopaid whobought payer purchaser"),
    "for": keys_of(
        "splitbetween splitamong splitwith sharedby sharedwith participant debtor isitfor wasitfor"
    ),
    "amount": keys_of("amount cost price howmuch betrag montant importe"),
    "buy-in": keys_of("buyin"),
    "cash-out": keys_of("cashout"),
    "date": keys_of("date datum fecha"),
    "note": keys_of("description item expense what"),
    "currency": keys_of("currency"),
}
# Unless they are in capitals, these are names and words rather than currency codes.
LIKE_CODES = keys_of("all bob ron ang cup pen top gel mad try sos kes rub cop")
REBUYS = keys_of("rebuy addon topup buyin recave")
HEAD_COUNTS = keys_of("heads ways splitby splitways pax numberofpeople noofpeople numpeople")
SPLITS = keys_of("split share ratio weight percent anteil aufteilung répartition reparto")
# Words for money that came back, for money that may only have gone to a shop, and for neither.
REPAID = keys_of(
    "settled repaid reimbursed refund refunded paidback payedback squared beglichen erstattet "
    "zurückgezahlt ausgeglichen abgerechnet remboursé remboursée réglé réglée soldé reembolsado "
    "saldado liquidado devuelto quitado acertado rimborsato saldato terugbetaald verrekend "
    "återbetald rozliczone zwrócone vyrovnáno возвращено погашено возврат "
    "已结清 已还 精算済 精算済み"
)
PAID = keys_of("paid payed ispaid done closed cleared bezahlt erledigt payé pagado pagato betaald")
NOT_REPAID = frozenset(
    keys_of(
        "not no to be due open pending unpaid unsettled outstanding owed owing nicht offen non pas "
        "sin pendiente não pendente niet nie не"
    )
)
PARTLY = frozenset(keys_of("part partly partial partially half teilweise partiel parcial"))
# What a sheet works out about people.
NOT_NAMES = keys_of(
    "total totals average avg mean median nights games sessions rank wins losses attendance "
    "durchschnitt schnitt mittelwert nächte abende moyenne nuits promedio noches gemiddelde среднее"
)
# Columns of numbers or ticks that are not a person's.
NOT_PEOPLE = (NOT_NAMES + REPAID + PAID) + keys_of(
    "tax vat tip fee fees discount qty quantity count number no nr id row each perperson pp share "
    "shares split splitby ways people heads rate exchangerate check checksum diff difference "
    "remaining runningtotal subtotal receipt status week month year percent all everyone anzahl "
    "menge"
)
# Two people in each row, with nothing to say which of them is owed.
UNCLEAR_PAIRS = (("from", "to"), ("sender", "receiver"), ("payer", "payee"), ("source", "target"))
