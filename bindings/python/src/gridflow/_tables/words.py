"""Recognises the words for units of time, totals and locations, in English and the common languages of Europe."""

import re

from .._calendar.dates import simplified
from .cells import Cell


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


WORKING_DAYS = _words("workdays workingdays businessdays wd bd arbeitstage arbeitstagen werktage werktagen werkdagen")
CALENDAR_DAYS = _words("calendardays cd kalendertage kalendertagen kalenderdagen")
# These words, beside a word for days, say which days count.
WORKING = WORKING_DAYS | _words("working work business ouvres ouvrables habiles laborables lavorativi uteis robocze")
CALENDAR = CALENDAR_DAYS | _words("calendar calendaires naturales corridos")
UNIT_WORDS = {
    "hour": _words("hour hours hr hrs h stunden heures horas ore uren"),
    "day": _words("day days daily d tag tage tagen jour jours j dia dias giorno giorni gg dag dagen dagar dage dni")
    | WORKING_DAYS
    | CALENDAR_DAYS,
    "week": _words(
        "week weeks weekly wk wks w cw ww kw woche wochen kalenderwoche semaine semaines sem semana semanas settimana "
        "settimane sett weken uge uger uke vecka veckor tydzien tygodnie"
    ),
    "month": _words(
        "month months monthly mo mos mth mths m monat monate monaten mois mes meses mese mesi maand maanden manad "
        "maned miesiac miesiace"
    ),
    "quarter": _words("quarter quarters quarterly q qtr quartal trimestre trim kwartaal kvartal kwartal"),
    "year": _words("year years yearly annual annum yr yrs jahr jahre annee ano anno jaar rok"),
}
UNITS = {word: unit for unit, words in UNIT_WORDS.items() for word in words}
# These are the days in each unit. A month counts as 30 days.
DAYS_IN_UNIT = {"hour": 1 / 24, "day": 1, "week": 7, "month": 30, "quarter": 90, "year": 360}

# These are the hours in each unit of a machine's time, by its words.
HOURS_IN = {
    **dict.fromkeys(UNIT_WORDS["hour"] | _words("std"), 1.0),
    **dict.fromkeys(_words("minute minutes min mins minuten minutos minuti"), 1 / 60),
    **dict.fromkeys(_words("second seconds sec secs s sek sekunden secondes segundos secondi"), 1 / 3600),
}

TOTALS = _words(
    "total totals subtotal subtotals grandtotal sum ytd average avg summe gesamt gesamtsumme gesamtergebnis ergebnis "
    "zwischensumme jahressumme somme totaux totale totales suma soma totaal eindtotaal subtotaal summa totalt razem "
    "合計 合计 总计 小計 小计"
)
# These words may stand beside a word for a total, as in "Grand total" and "Total général".
BESIDE_TOTALS = _words("grand sub sous general generale geral complessivo overall all of demand quantity qty")
LOCATIONS = _words(
    "location locations loc warehouse warehouses whs whse wh plant site store depot branch facility dc shop outlet "
    "storage bin region lager lagerort werk standort filiale entrepot magasin emplacement usine almacen ubicacion "
    "centro bodega planta tienda magazzino deposito stabilimento armazem magazijn locatie vestiging magazyn"
)


def words_in(value: Cell) -> list[str]:
    """Returns the words of a text in lower case, without digits or signs. "LeadTime_2" has "lead" and "time"."""
    return re.findall(r"[^\W\d_]+", simplified(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(value))))


def unit_in(heading: Cell) -> str | None:
    """Returns the one unit of time that a heading names, as "Lead time (days)" does, or else None."""
    words = words_in(heading)
    # A single letter stands for a unit only at the end, as in "Lead time (d)".
    units = {UNITS[word] for word in words if word in UNITS and (len(word) > 1 or word == words[-1])}
    units |= {unit for unit in DAYS_IN_UNIT for word in words if word.endswith(f"{unit}s")}
    return units.pop() if len(units) == 1 else None


def is_location(heading: Cell) -> bool:
    return not LOCATIONS.isdisjoint(words_in(heading))


def is_total(label: Cell) -> bool:
    """Whether a label only says that its row is a sum, as "Total" and "Grand total" do."""
    words = set(words_in(label))
    return bool(words & TOTALS) and words <= TOTALS | BESIDE_TOTALS and not re.search(r"\d", str(label))


def is_total_of_periods(label: Cell) -> bool:
    """Whether a period's label names a sum of other periods, as "Total", "Q1 total", "FY31" and "H1 2031" do."""
    words = words_in(label)
    return not TOTALS.isdisjoint(words) or words in (["fy"], ["year"], ["jahr"], ["h"], ["hj"], ["full", "year"])
