"""What banks call their columns, and the words in their cells. In each list the best come first."""

import re
from functools import lru_cache

from ledger_tui.formats.tables.labels import keys_of, label_key, split_unit

PURCHASE_DATE = keys_of(
    "transactiondate transdate txndate dateoftransaction purchasedate dateofpurchase starteddate "
    "datestarted belegdatum umsatzdatum kaufdatum transaktionsdatum transaktionsdag köpdatum "
    "dateopération datedopération datedelopération dateop fechaoperación fechadeoperación "
    "foperación dataoperazione dataoperação datadaoperação datadecompra datamovimento datamov "
    "transactiedatum dataoperacji datatransakcji datumtransakce işlemtarihi датаоперации "
    "датаоперації 利用日 ご利用日 取引日 交易日期 交易时间 거래일시 거래일자"
)
BOOKING_DATE = keys_of(
    "bookingdate booked bookedon posted postdate posteddate postingdate completeddate "
    "clearingdate buchungstag buchungsdatum buchung datecomptable datedecomptabilisation "
    "fechacontable datacontabile datalançamento boekdatum boekingsdatum bokföringsdag "
    "bokföringsdatum bokført bogført kirjauspäivä dataksięgowania datumzaúčtování"
)
VALUE_DATE = keys_of(
    "valuedate valuedt wertstellung wertstellungstag valutadatum valuta wert datevaleur "
    "datedevaleur fechavalor fvalor datavaluta datavalor rentedatum rentedato valutadag arvopäivä "
    "datawaluty"
)
DATE = re.compile(
    "^(?:dat[aeo]|fecha|day$|tag$|дата|日付|日期|날짜|tarih|ημερομηνια|tanggal|created|timestamp)"
    "|(?:date|datum|dato|paiva|tarihi|datetime)$"
)
# What the account was charged, which goes before any other amount.
AMOUNT = keys_of(
    "billingamount billedamount amountbilled chargedamount amountinaccountcurrency "
    "accountamount settlementamount abrechnungsbetrag buchungsbetrag суммаплатежа "
    "суммаввалютесчета amount betrag umsatz montant importe importo valor montante monto bedrag "
    "belopp beløp beløb määrä summa kwota částka objem összeg sumă tutar сумма сума ποσό 金額 "
    "利用金額 ご利用金額 金额 交易金额 금액 jumlah transactionamount transactiebedrag "
    "kwotaoperacji kwotatransakcji суммаоперации işlemtutarı gross brutto value"
)
AMOUNT_STEM = re.compile("amount|betrag|montant|import[eo]|bedrag|belopp|kwota|сумма")
DEBIT = keys_of(
    "debit debits debitamount debitamt withdrawal withdrawals withdrawalamt withdrawalamount "
    "paidout moneyout out outflow spent charge charges soll belastung ausgang lastschrift "
    "débiteuros cargo cargos debe débito addebiti addebito uscite dare af debet uttag ut "
    "utfrakonto obciążenia расход списание 出金 出金額 お引出し 支出 출금액 borç"
)
CREDIT = keys_of(
    "credit credits creditamount creditamt deposit deposits depositamt depositamount paidin "
    "moneyin in inflow received haben gutschrift eingang créditeuros abono abonos haber crédito "
    "accrediti accredito entrate avere bij kredit insättning inn innpåkonto uznania приход "
    "зачисление 入金 入金額 お預入れ 收入 입금액 alacak"
)
SHOP = keys_of(
    "merchant merchantname payee payeename counterparty counterpartyname partnername name "
    "empfänger zahlungsempfänger zahlungsempfängerin begünstigterzahlungspflichtiger "
    "auftraggeberempfänger auftraggeberbegünstigter begünstigterauftraggeber "
    "namezahlungsbeteiligter händler beneficiary recipient bénéficiaire commerçant tiers "
    "comercio establecimiento beneficiario esercente controparte estabelecimento naam "
    "naamomschrijving naamtegenpartij tegenpartij mottagare mottaker modtager saajamaksaja saaja "
    "odbiorca nadawcaodbiorca danekontrahenta kontrahent názevprotiúčtu получатель контрагент "
    "利用店名 ご利用店名 利用店名商品名 交易对方 가맹점명 nom nombre nome namn navn"
)
DESCRIPTIONS = keys_of(
    "description transactiondescription verwendungszweck beschreibung umsatztext libellé "
    "libelléopération label concepto descripción descrizione descrizioneoperazione descrição "
    "descritivo histórico lançamento omschrijving omschrijving1 beskrivning beskrivelse "
    "forklaring text tekst opis opisoperacji tytuł popis açıklama описание опис 摘要 内容 적요 "
    "narrative narration particulars transactiondetails details"
)
DETAILS = DESCRIPTIONS + keys_of(
    "buchungstext causale mededelingen memo title reference paymentreference viesti "
    "movimiento transaction"
)
DETAILS_STEM = re.compile("descri|beschreib|libelle|narrat|remarks|merchant|payee|omschrijving")
ACCOUNT_CURRENCY = keys_of("billingcurrency accountcurrency валютаплатежа")
CURRENCY = ACCOUNT_CURRENCY + keys_of(
    "currency currencycode ccy währung waehrung devise moneda divisa moeda valuta munt valuutta "
    "waluta měna валюта 通貨 币种 parabirimi"
)
FEE = keys_of("fee fees gebühr frais comisión")
STATUS = keys_of("status state info statut état estado stato статус")
DIRECTION = keys_of(
    "direction debitcredit creditdebit drcr crdr dc cd debitcreditindicator creditdebitindicator "
    "sollhaben sollhabenkennzeichen sh afbij sens inout indicator 收支"
)
TYPE = keys_of("type transactiontype typ umsatztyp umsatzart tipo details transaction")
BALANCE = re.compile(
    "balance|^bal$|runningbal|saldo|solde|kontostand|остаток|残高|余额|bakiye|zustatek"
)
FOREIGN = re.compile(
    "origin|^orig|foreign|^local|^fx|exchange|fremd|ursprung|ursprunglich|etrang|extranj|"
    "estera|vreemde|oorspronk|utlandsk"
)
# A home-made table of bills has none of these.
ONLY_BANKS = frozenset(
    BOOKING_DATE
    + VALUE_DATE
    + DIRECTION
    + keys_of(
        "iban bic sortcode accountnumber cardnumber cardno cardmember counterparty "
        "counterpartyname transactionid verwendungszweck tegenrekening kontonummer mcc "
        "runningbalance runningbal starteddate billingamount"
    )
) - set(keys_of("booked bookedon valuta wert direction afbij sens inout indicator 收支"))
# A statement has none of these.
PEOPLE = frozenset(
    keys_of(
        "payer payername paidby paidfor whopaid who for forwhom split splitbetween splitwith "
        "sharedwith sharedby people participants owers debtor debtors creditor borrower lender "
        "player person member spender purchaser sponsor bezahltvon zahler payépar pagadopor"
    )
)
OTHER_COLUMNS = frozenset(keys_of("category kategorie catégorie categoría time notes note id"))

MONEY_OUT = frozenset(
    keys_of(
        "debit dr d db dbit out outgoing withdrawal purchase sale soll s ausgang belastung af "
        "debet débito cargo addebito uscita расход 支出 出金"
    )
)
MONEY_IN = frozenset(
    keys_of(
        "credit cr c crdt in incoming deposit refund return haben h eingang gutschrift bij k "
        "kredit crédito abono accredito entrata приход 收入 入金"
    )
)
PENDING = re.compile(
    "pending|processing|vorgemerkt|^offen$|ausstehend|attente|encours|pendiente|pendente|"
    "attesa|reserv|behandeling|blokada|^hold$|authori[sz]ed"
)
WAGES = re.compile("salary|payroll|wages|gehalt|lohn|salaire|nomina|stipendio|salari[os]")
MONEY_BACK = re.compile("thankyou|paymentreceived|refund")
FAILED = re.compile("declin|revert|revers|fail|cancel|denied|abgelehnt|storn|refus|rechaz|annul")
# The lines in which a statement gives its balance or its totals.
SUMMARY = re.compile(
    "(?:opening|closing|beginning|starting|ending|previous|new|end|final)balance(?:asof.*)?|"
    "balance(?:(?:brought|carried)?forward|[bc]f)?|(?:anfangs|end|schluss)saldo|"
    "(?:alter|neuer)?kontostand|saldo(?:anterior|inicial|iniziale|finale?|dodia)?|"
    r"(?:ancien|nouveau)?solde(?:au\d+)?|(?:grand|sub)?totals?(?:debits?|credits?)?|summe|gesamt"
)


@lru_cache(maxsize=4096)
def key_and_unit(label: str) -> tuple[str, str]:
    """`Amount (EUR)` is `amount` and `EUR`. In `Debit/Credit` or `Money in`, no word is a unit."""
    whole = label_key(label)
    if "(" not in label and whole in (*DEBIT, *CREDIT, *DIRECTION, *AMOUNT):
        return whole, "".join(char for char in label if char in "$€£¥₹")
    return split_unit(label)


def way_of(word: str) -> int:
    """-1 if the word says that money went out, 1 if in, and otherwise 0."""
    key = label_key(word)
    return (word == "+" or key in MONEY_IN) - (word == "-" or key in MONEY_OUT)
