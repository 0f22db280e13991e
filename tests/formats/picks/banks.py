"""Invented statements. Each holds 42.10 at Corner Shop, 3.20 for a tram and 1,900 coming in."""

BANKS = {
    "signed, with a balance": """\
Date,Description,Amount,Running Bal.
06/14/2026,Beginning balance as of 06/14/2026,,"1,000.00"
06/15/2026,Corner Shop,-42.10,957.90
06/16/2026,Tram,-3.20,954.70
06/25/2026,Pay,"1,900.00","2,854.70"
""",
    "a summary above the header": """\
Description,,Summary Amt.
Beginning balance as of 06/01/2026,,"1,000.00"
Total credits,,"1,900.00"

Details,Posting Date,Description,Amount,Type,Balance,Check or Slip #
DEBIT,06/15/2026,Corner Shop,-42.10,DEBIT_CARD,957.90,,
DEBIT,06/16/2026,Tram,-3.20,DEBIT_CARD,954.70,,
CREDIT,06/25/2026,Pay,1900.00,ACH_CREDIT,2854.70,,
""",
    "a card with spending positive": """\
Date,Description,Card Member,Account #,Amount
06/15/2026,Corner Shop,ANA SILVA,-11001,42.10
06/16/2026,Tram,ANA SILVA,-11001,3.20
06/25/2026,Pay,ANA SILVA,-11001,-1900.00
""",
    "debit and credit": """\
Transaction Date,Posted Date,Card No.,Description,Category,Debit,Credit
2026-06-15,2026-06-17,1234,Corner Shop,Food,42.10,
2026-06-16,2026-06-18,1234,Tram,Travel,3.20,
2026-06-25,2026-06-26,1234,Pay,Payment,,1900.00
""",
    "credits with a minus": """\
Status,Date,Description,Debit,Credit
Cleared,06/15/2026,Corner Shop,42.10,
Cleared,06/16/2026,Tram,3.20,
Cleared,06/25/2026,Pay,,-1900.00
""",
    "paid out and paid in": """\
"Account Name:","Current ****1234"
"Account Balance:","£2854.70"

"Date","Transaction type","Description","Paid out","Paid in","Balance"
"15 Jun 2026","Visa purchase","Corner Shop","£42.10","","£957.90"
"16 Jun 2026","Contactless","Tram","£3.20","","£954.70"
"25 Jun 2026","Bank credit","Pay","","£1,900.00","£2854.70"
""",
    "a local amount": """\
Transaction ID,Date,Time,Type,Name,Category,Amount,Currency,Local amount,Local currency,Description
tx_1,15/06/2026,10:00:01,Card payment,Corner Shop,Food,-42.10,GBP,-49.00,EUR,CORNER SHOP 12
tx_2,16/06/2026,11:00:01,Card payment,Tram,Travel,-3.20,GBP,-3.20,GBP,TRAM
tx_3,25/06/2026,12:00:01,Transfer,Pay,Income,1900.00,GBP,1900.00,GBP,JUNE
""",
    "dates with times": """\
Type,Product,Started Date,Completed Date,Description,Amount,Fee,Currency,State,Balance
CARD_PAYMENT,Current,2026-06-15 10:00:01,2026-06-16 01:00:00,Corner Shop,-42.1,0,EUR,COMPLETED,957.9
CARD_PAYMENT,Current,2026-06-16 23:59:01,2026-06-17 01:00:00,Tram,-3.2,0,EUR,COMPLETED,954.7
TOPUP,Current,2026-06-25 10:00:01,2026-06-25 10:00:02,Pay,1900,0,EUR,COMPLETED,2854.7
""",
    "a foreign amount in brackets": """\
Date,Payee,Amount (Foreign Currency),Type Foreign Currency,Amount (EUR),Exchange Rate
2026-06-15,Corner Shop,-50.0,USD,-42.1,1.18
2026-06-16,Tram,,,-3.2,
2026-06-25,Pay,,,1900.0,
""",
    "the original amount first": """\
Value Date,Booking Date,Merchant,Original Amount,Currency,Amount,Currency
2026-06-13,2026-06-15,Corner Shop,-50.00,USD,-42.10,EUR
2026-06-13,2026-06-16,Tram,-3.20,EUR,-3.20,EUR
2026-06-13,2026-06-25,Pay,1900.00,EUR,1900.00,EUR
""",
    "a name that is a shop's": """\
Date,Name,Description,Amount
2026-06-15,Corner Shop,Card,-42.10
2026-06-16,Tram,Card,-3.20
2026-06-25,Pay,Transfer,1900.00
""",
    "CR after the amount": """\
Txn Date,Transaction Remarks,Amount (INR)
15-Jun-2026,Corner Shop,42.10
16-Jun-2026,Tram,3.20
25-Jun-2026,Pay,"1,900.00 CR"
""",
    "withdrawals and deposits": """\
Date,Narration,Chq./Ref.No.,Value Dt,Withdrawal Amt.,Deposit Amt.,Closing Balance
15/06/26,Corner Shop,0001,15/06/26,42.10,0.00,957.90
16/06/26,Tram,0002,16/06/26,3.20,0.00,954.70
25/06/26,Pay,0003,25/06/26,0.00,"1,900.00","2,854.70"
Total,,,,45.30,"1,900.00",
""",
    "German, with S and H": """\
Kontonummer:;12345678
Zeitraum:;01.06.2026 - 30.06.2026

Buchungstag;Valuta;Empfänger;Verwendungszweck;Währung;Umsatz;
15.06.2026;15.06.2026;Corner Shop;Karte;EUR;42,10;S
16.06.2026;16.06.2026;Tram;Karte;EUR;3,20;S
25.06.2026;25.06.2026;Pay;Lohn;EUR;1.900,00;H
30.06.2026;;;Endsaldo;EUR;2.854,70;H
""",
    "German, with Soll and Haben": """\
Buchungstag;Wert;Umsatzart;Begünstigter / Auftraggeber;Verwendungszweck;Soll;Haben;Währung
15.06.2026;15.06.2026;Karte;Corner Shop;;-42,10;;EUR
16.06.2026;16.06.2026;Karte;Tram;;-3,20;;EUR
25.06.2026;25.06.2026;Gutschrift;Pay;;;1.900,00;EUR
Kontostand;30.06.2026;;;2.854,70;EUR
""",
    "Dutch, with Af and Bij": """\
"Datum";"Naam / Omschrijving";"Rekening";"Tegenrekening";"Code";"Af Bij";"Bedrag (EUR)"
"20260615";"Corner Shop";"NL00BANK0123456789";"";"BA";"Af";"42,10"
"20260616";"Tram";"NL00BANK0123456789";"";"BA";"Af";"3,20"
"20260625";"Pay";"NL00BANK0123456789";"";"OV";"Bij";"1900,00"
""",
    "French": """\
Compte courant n° 123
Solde au 30/06/2026;2 854,70 €

Date;Date de valeur;Libellé;Débit euros;Crédit euros;
15/06/2026;15/06/2026;"Corner
Shop";42,10;;
16/06/2026;16/06/2026;Tram;3,20;;
25/06/2026;25/06/2026;Pay;;1 900,00;
""",
    "Spanish": """\
F. Valor;Fecha operación;Concepto;Importe;Divisa;Saldo;Divisa
14/06/2026;15/06/2026;Corner Shop;-42,10;EUR;957,90;EUR
14/06/2026;16/06/2026;Tram;-3,20;EUR;954,70;EUR
14/06/2026;25/06/2026;Pay;1.900,00;EUR;2.854,70;EUR
""",
    "Italian": """\
Data contabile\tData valuta\tEntrate\tUscite\tDescrizione
15/06/2026\t15/06/2026\t\t-42,10\tCorner Shop
16/06/2026\t16/06/2026\t\t-3,20\tTram
25/06/2026\t25/06/2026\t1.900,00\t\tPay
""",
    "Brazilian": """\
Data,Valor,Identificador,Descrição
15/06/2026,-42.10,a1,Corner Shop
16/06/2026,-3.20,a2,Tram
25/06/2026,1900.00,a3,Pay
""",
    "Swedish": """\
Bokföringsdag;Belopp;Avsändare;Mottagare;Saldo;Valuta
2026/06/15;−42,10;;Corner Shop;957,90;SEK
2026/06/16;−3,20;;Tram;954,70;SEK
2026/06/25;1 900,00;;Pay;2 854,70;SEK
""",
    "Polish": """\
#Data operacji;#Opis operacji;#Rachunek;#Kategoria;#Kwota;
2026-06-15;Corner Shop;eKonto;Dom;-42,10 PLN;
2026-06-16;Tram;eKonto;Dom;-3,20 PLN;
2026-06-25;Pay;eKonto;Dom;1 900,00 PLN;
""",
    "Russian": """\
Дата операции;Статус;Сумма операции;Валюта операции;Сумма платежа;Валюта платежа;Описание
15.06.2026 10:00:00;OK;-0,50;USD;-42,10;RUB;Corner Shop
16.06.2026 10:00:00;OK;-3,20;RUB;-3,20;RUB;Tram
25.06.2026 10:00:00;OK;1900,00;RUB;1900,00;RUB;Pay
""",
    "a column for the direction": """\
Booked,Counterparty,Amount,Debit/Credit
15.06.2026 13.55,Corner Shop,42.10,Debit
16.06.2026 13.55,Tram,3.20,Debit
25.06.2026 13.55,Pay,1'900.00,Credit
""",
}
