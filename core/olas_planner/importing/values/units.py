"""Currencies and units of time, as cells and headers write them."""

from olas_planner.base.spelling import fold, folded

_CODES = (
    "AED ARS AUD BGN BRL CAD CHF CLP CNY COP CZK DKK DZD EGP EUR GBP HKD HUF IDR ILS INR ISK JPY "
    "KES KRW MAD MXN MYR NGN NOK NZD PHP PKR PLN RON RSD RUB SAR SEK SGD THB TND TRY TWD UAH USD "
    "VND XAF XOF ZAR"
)
_SIGNS = {
    "€": "EUR",
    "euro": "EUR",
    "euros": "EUR",
    "£": "GBP",
    "us$": "USD",
    "$us": "USD",
    "c$": "CAD",
    "ca$": "CAD",
    "a$": "AUD",
    "au$": "AUD",
    "r$": "BRL",
    "rmb": "CNY",
    "元": "CNY",
    "人民币": "CNY",
    "円": "JPY",
    "￥": "¥",
    "hk$": "HKD",
    "nt$": "TWD",
    "s$": "SGD",
    "mx$": "MXN",
    "nz$": "NZD",
    "₹": "INR",
    "₩": "KRW",
    "₺": "TRY",
    "zł": "PLN",
    "kč": "CZK",
    "fr": "CHF",
    "sfr": "CHF",
}
SHARED_SIGNS = {
    "$": ("USD", "CAD", "AUD", "NZD", "SGD", "HKD", "MXN", "TWD", "ARS", "CLP", "COP"),
    "¥": ("JPY", "CNY"),
    "kr": ("SEK", "NOK", "DKK", "ISK"),
}
"""Signs that several currencies use, likeliest first."""

_TIME_WORDS = {
    "hour": folded("h, hr, hrs, hour, hours, heure, heures, Std, Stunde, Stunden"),
    "day": folded(
        "d, day, days, daily, calendar day, calendar days, j, jour, jours, jours calendaires, "
        "Tag, Tage, Tagen, Tg, Kalendertage, Kalendertagen, KT, día, días, dia, dias, giorno, "
        "giorni, gg, "
        "dag, dagen, dni, 天, 日"
    ),
    "working day": folded(
        "wd, working day, working days, work day, work days, business day, business days, "
        "jour ouvré, jours ouvrés, Arbeitstag, Arbeitstage, Arbeitstagen, Werktag, Werktage, "
        "Werktagen, AT, bd, días hábiles, dias úteis, giorni lavorativi, werkdagen, 工作日, 営業日"
    ),
    "week": folded(
        "w, wk, wks, week, weeks, weekly, sem, semaine, semaines, Wo, Woche, Wochen, KW, semana, "
        "semanas, settimana, settimane, weken, tygodnie, tygodni, 周, 週, 週間"
    ),
    "month": folded(
        "mo, mos, mon, mth, mths, month, months, monthly, mois, Monat, Monate, Monaten, mes, "
        "meses, "
        "mese, mesi, maand, maanden, 个月, ヶ月"
    ),
    "year": folded("yr, year, years, yearly, annual, annum, pa, an, ans, Jahr, Jahre, Jahren"),
}
_DAYS = {"hour": 1 / 24, "day": 1, "working day": 7 / 5, "week": 7, "month": 30, "year": 365}
_PER_YEAR = {"hour": 8760, "day": 365, "working day": 260, "week": 52, "month": 12, "year": 1}


def currency_of(text: str) -> str:
    """The ISO code, or the sign itself if several currencies share it, or ``""``."""
    sign = text.strip(" .").casefold()
    if sign.upper() in _CODES.split():
        return sign.upper()
    return sign if sign in SHARED_SIGNS else _SIGNS.get(sign, "")


def currency_code(text: str, *nearby: object) -> str:
    """The ISO code, where one is known. A $ is the dollar that is named nearby, else the US one."""
    code = currency_of(text) or (text.upper() if len(text) == 3 else text)
    sharing = SHARED_SIGNS.get(code, (code,))
    return next((str(each) for each in nearby if each in sharing), sharing[0])


def time_unit_of(text: str) -> str:
    """``hour``, ``day``, ``working day``, ``week``, ``month``, ``year``, or ``""``."""
    key = fold(text)
    return next((unit for unit, spellings in _TIME_WORDS.items() if key in spellings), "")


def duration_in(period: str, amount: float, unit: str) -> float:
    """A duration in periods, with five working days to the week."""
    # Rounding keeps 14 days from becoming a hair over 10 working days, which would round up.
    return amount if unit == period else round(amount * _DAYS[unit] / _DAYS[period], 9)


def cost_per(period: str, amount: float, unit: str) -> float:
    """A cost per unit of time as a cost per period."""
    if unit == period:
        return amount
    if {unit, period} & {"month", "year"}:
        return amount * _PER_YEAR[unit] / _PER_YEAR[period]
    return amount * _DAYS[period] / _DAYS[unit]
