"""Words that publishers use in headings and dates, in the languages met most. All lower case."""

import re
from enum import IntEnum
from itertools import product


class Grain(IntEnum):
    """The span of time that a date names. Finest first; NONE is no date."""

    NONE = 0
    DAY = 1
    WEEK = 2
    MONTH = 3
    QUARTER = 4
    HALF = 5
    YEAR = 6


_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "januar februar märz april mai juni juli august september oktober november dezember",
    "jänner feber maerz - - - - - - - - -",
    "- - mrz - - - - - - - - -",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "- fevrier mrt - - - - aout - - - decembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "januari februari maart april mei juni juli augustus september oktober november desember",
    "- - marts - maj - - augusti - - - -",
    "ocak şubat mart nisan mayıs haziran temmuz ağustos eylül ekim kasım aralık",
    "styczeń luty marzec kwiecień maj czerwiec lipiec sierpień wrzesień październik listopad "
    "grudzień",
    "январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь",
    "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
)
# Known only in full, since their first letters mean other months elsewhere, or other things.
_UNABBREVIATED = (
    "- - maret - - - - agustus - - nopember -",
    "- - mac - - - julai ogos - - - disember",
    "- subat - - mayis - - agustos eylul - kasim aralik",
    "stycznia lutego marca kwietnia maja czerwca lipca sierpnia września października - grudnia",
    "leden únor březen duben květen červen červenec srpen září říjen - prosinec",
    "siječanj veljača ožujak travanj svibanj lipanj srpanj kolovoz rujan - studeni prosinac",
    "január február március április május június július augusztus szeptember október - -",
    "ianuarie februarie martie aprilie - iunie iulie - septembrie octombrie noiembrie decembrie",
    "tammikuu helmikuu maaliskuu huhtikuu toukokuu kesäkuu heinäkuu elokuu syyskuu lokakuu "
    "marraskuu joulukuu",
    "jaanuar veebruar märts aprill - juuni juuli - - oktoober - detsember",
    "sausis vasaris kovas balandis gegužė birželis liepa rugpjūtis rugsėjis spalis lapkritis "
    "gruodis",
    "січень лютий березень квітень травень червень липень серпень вересень жовтень листопад "
    "грудень",
    "януари февруари - април - юни юли - септември октомври ноември декември",
    "ιανουάριος φεβρουάριος μάρτιος απρίλιος μάιος ιούνιος ιούλιος αύγουστος σεπτέμβριος "
    "οκτώβριος νοέμβριος δεκέμβριος",
    "ιαν φεβ μαρ απρ μαϊ ιουν ιουλ αυγ σεπ οκτ νοε δεκ",
    "يناير فبراير مارس أبريل مايو يونيو يوليو أغسطس سبتمبر أكتوبر نوفمبر ديسمبر",
)
TWO_MONTHS = ("listopad", "listopada")
"""October in Croatian, and November in Polish and Czech. The months around it tell which."""
ENGLISH_MONTHS = dict(enumerate(_MONTH_NAMES[0].title().split(), 1))


def _month_numbers() -> dict[str, int]:
    """Every name and abbreviation of three letters or more that can mean only one month."""
    meanings: dict[str, set[int]] = {}
    for language in _MONTH_NAMES:
        for number, name in enumerate(language.split(), 1):
            for length in range(3, len(name) + 1):
                meanings.setdefault(name[:length], set()).add(number)
    for language in _UNABBREVIATED:
        for number, name in enumerate(language.split(), 1):
            meanings.setdefault(name, {number})
    return {
        word: min(numbers)
        for word, numbers in meanings.items()
        if len(numbers) == 1 and word not in ("-", *TWO_MONTHS)
    }


MONTHS = _month_numbers()
CHINESE_NUMERALS = {word: n for n, word in enumerate("〇一二三四五六七八九")}
ERAS = {"令和": 2018, "平成": 1988, "昭和": 1925, "民國": 1911, "民国": 1911}
"""The year before each era's first, in the calendars of Japan and Taiwan."""
NUMERALS = {
    word: number
    for words in ("i ii iii iv v vi vii viii ix x xi xii", "first second third fourth")
    for number, word in enumerate(words.split(), 1)
}
ROMAN = dict(list(NUMERALS.items())[:4])
_QUARTER_WORDS = (
    "quarter|quartal|vierteljahr|vj|kwartaal|kwartał|kvartal|trimestre|trim|qtr|квартал|кв"
    "|季度|季|四半期|분기|/4분기|q|t|k"
)
QUARTER = rf"(?:{_QUARTER_WORDS})\.?"
ORDINAL = r"(?:st|nd|rd|th|er|e|º|°|\.)?"
WHOLE_YEAR = r"(?:annual(?: average)?|total|average|avg|year|jahr|année)"


def _parts_of_year() -> dict[str, tuple[Grain, int]]:
    parts = {word: (Grain.MONTH, number) for word, number in MONTHS.items()}
    numerals = [*CHINESE_NUMERALS, "十", "十一", "十二"]
    for n in range(1, 13):
        forms = [f"m{n}", f"m{n:02}", f"{n}月", f"{n}월", f"{numerals[n]}月"]
        parts |= dict.fromkeys(forms, (Grain.MONTH, n))
    for n, nth in enumerate(("1st", "2nd", "3rd", "4th"), 1):
        written = [word for word, number in NUMERALS.items() if number == n]
        counts = [str(n), nth, numerals[n], f"第{n}", f"第{numerals[n]}", *written]
        pairs = [*product(counts, _QUARTER_WORDS.split("|"))]
        forms = [count + word for count, word in pairs] + [word + count for count, word in pairs]
        first, _, last = (name[:3] for name in _MONTH_NAMES[0].split()[3 * n - 3 : 3 * n])
        # "TI" and "KI" are more often codes than quarters.
        forms = [form for form in forms if not re.fullmatch("[tk][iv]+|[iv]+[tk]", form)]
        forms += [written[0], f"q0{n}", f"{first}-{last}", f"{first}–{last}"]
        parts |= dict.fromkeys(forms, (Grain.QUARTER, 3 * n - 2))
    for n in (1, 2):
        parts |= dict.fromkeys((f"h{n}", f"s{n}", f"s0{n}", f"half{n}"), (Grain.HALF, 6 * n - 5))
    # The US Bureau of Labor Statistics numbers the annual average as one period more.
    return parts | dict.fromkeys(("m13", "q05", "s03", "a01", "annual"), (Grain.YEAR, 1))


PARTS_OF_YEAR = _parts_of_year()
"""The grain and first month of "feb", "m02", "q3" and the like, without spaces or full stops."""

YEAR = (
    r"years?|yr|yyyy|jahr|année|annee|año|ano|anno|jaar|år|rok|yıl|год|έτος|年|年份|연도"
    r"|tahun|vuosi|év|рік"
)
MONTH = r"months?|mon|mo|mm|monat|mois|mes|mês|mese|maand|месяц|月|月份|bulan"
QUARTERS = r"quarters?|qtr|qr|q|quartal|trimestre|kwartaal|квартал|季度"
WEEK = r"weeks?|wk|woche|kalenderwoche|kw|semaine|semana|settimana|vecka|uke|uge|viikko"
DAY = r"days?|dd|tag|jour|día|dia|giorno|dag|день|日"
_DATE = (
    r"dates?|datum|data|fecha|dato|tarih|дата|ημερομηνία|日期|日付|时间|날짜|일자|datetime|timestamp"
    r"|time|zeit|zeitraum|periods?|période|periode|periodo|período|период|yyyymm(?:dd)?|yearmon"
    r"|daten|datestr|caldt|obs|year[ _-]?week|yyyyww|epiweek"
)
TIME_HEADING = (
    rf"^(?:(?:observation|obs|ref|reference|time|trade|trading|calendar|fiscal|effective|exchange)"
    rf"[ _.-]?)?<?(?:{_DATE}|{YEAR}|{MONTH}|{QUARTERS}|{WEEK}|{DAY})>?"
    r"(?:[ _.-]?(?:\d{1,3}|code|ending|ended|\(.*\)))?:?$"
)


def _any_word(words: str) -> re.Pattern[str]:
    """Match one of the words, whole, in a heading such as "OBS_STATUS" or "Country Code"."""
    return re.compile(rf"(?<![^\W_])(?:{words})(?![^\W\d_])", re.IGNORECASE)


def _whole(words: str) -> re.Pattern[str]:
    return re.compile(rf"^\W*(?:{words})\W*$", re.IGNORECASE)


CALENDAR = _whole(
    rf"(?:fiscal|calendar|cal)?[ _.]?(?:{YEAR}|{MONTH}|{QUARTERS}|{WEEK}|{DAY}|period)"
)
EITHER_TIME_OR_VALUE = _whole(r"(?:data|daten|dato|obs|days|months|weeks|q|mo|mm|kw)[ _.-]?\d*")
SIDE_DATE = _any_word(r"released?|updated?|vintage|published|realtime|maturity|expiry|base|after")
REMARK = _any_word(r"(?:foot)?notes?|comments?|kommentar|flags?|status|conf|remarks?|symbols")
METADATA = _any_word(
    r"units?|einheit|unité|multiplier|scale|currency|source|quelle|frequency|decimals|dimension"
    r"|dezimalstellen|updated?|released?|start|end|seasonal|adjustment|type|format|stand"
)
TITLE = _any_word(r"title|titel|name|description|descriptor|security|series|ticker|indicator")
UNIT = _whole(r"(?:in )?(?:%|percent|per cent|index|[mb]illions?|thousands?|usd|eur|bps?)\b.{0,30}")
KEY = _any_word(
    r"country|countryname|land|pays|país|geo|area|region|location|entity|ticker|series|indicator"
    r"|variable|subject|measure|iso[23]?c?"
)
CODE = _whole(
    r"(?:.*[ _.])?(?:id|code)|(?:country|ifs|c)code|line|permno|gvkey|fips|unit_mult|decimals"
    r"|base_per|coordinate"
)
ROW_NUMBER = _whole(r"|index|idx|obs|observation|row|rownames|n|no|nr|t|x|v1|_n|unnamed: 0|1")
OBSERVATION = _whole(r"obs[ _]?value|observation value|obs_value:.*")
FREQUENCY_LABEL = (
    r"(?i)^(?:(?:data|native|series|observation)[ _])?(?:freq|fréquence|frequen|frecuencia|frekven"
    r"|periodicit|périodicité|periodizität|periodicidad|interval|频率|頻度|주기)\pL* ?(?::.*)?$"
)
FREQUENCY_NAMES = {
    name: re.compile(rf"(?:{forms})(?![\w-])", re.IGNORECASE)
    for name, forms in {
        "daily": rf"[db]|daily|business|täglich|quotidien\w*|diari\w|{DAY}",
        "weekly": rf"w|weekly|wöchentlich|hebdomadaire|semanal|{WEEK}",
        "monthly": rf"m|monthly|monatlich|mensuel\w*|mensual|mensile|月度|{MONTH}",
        "quarterly": rf"quarterly|vierteljährlich|trimestr\w+|{QUARTERS}",
        "semiannual": r"[hs]|semi-?annual(?:ly)?|half[- ]year(?:ly)?|halbjährlich|semestr\w+",
        "annual": rf"[ay]|annual(?:ly)?|yearly|jährlich|annuel\w*|anual|annuale|年度|{YEAR}",
    }.items()
}
SEASON = r"winter|spring|summer|autumn|fall|h[12]|(?:1st|2nd|first|second) half"
ZERO = (
    r"zeroe?s?|nil|nought|none|null?|nichts(?: vorhanden)?|néant|zéro|cero|nihil|noll|0(?![.,]?\d)"
)
ABSENT = (
    r"missing|gaps|not (?:available|applicable|recorded|reported|observed|published)|unavailable"
    r"|unknown|suppressed|no[ _]?data|no observations?|fill[ _]?values?|n/a|na"
    r"|fehlend\w*|fehlwerte?|nicht verfügbar|unbekannt|keine daten"
    r"|manquant\w*|non disponibles?|sin datos?|faltantes?|mancant[ei]|ontbre\w+"
)
GENERIC = _whole(r"values?|obs[ _]?value|observation value|wert|valeur|valor|px_\w+|last price")
