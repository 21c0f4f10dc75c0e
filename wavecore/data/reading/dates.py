"""Take written dates apart into year, month, day and time, without deciding what is ambiguous."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from wavecore.data.reading.numbers import matches
from wavecore.data.reading.vocabulary import (
    CHINESE_NUMERALS,
    ERAS,
    MONTHS,
    ORDINAL,
    QUARTER,
    ROMAN,
    WEEK,
    WHOLE_YEAR,
    Grain,
)

STAMP = np.dtype(
    [
        ("year", "i2"),
        ("month", "i2"),
        ("day", "i2"),
        ("seconds", "f8"),
        ("offset", "i2"),  # minutes ahead of UTC
        ("grain", "i1"),
        ("short", "?"),  # the year has two digits
        ("loose", "?"),  # 01/02/2024, held day first until the order is settled
    ]
)
Stamps = NDArray[np.void]

_Y = r"(?P<year>[12]\d{3})"
_YY = r"'?(?P<year>[12]\d{3}|\d\d)"
_M = r"(?P<month>\d\d?)"
_D = r"(?P<day>\d\d?)"
_WORD = r"[a-z\x{c0}-\x{6ff}]{3,}"
_NAME = rf"(?P<name>{_WORD})\.?"
_GAP = r"[-/., _:年년第]*"
_WEEKDAY = rf"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? |{_WORD}, )?"
_CLOCK = (
    r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))? ?(?P<noon>[ap]m)?"
    r" ?(?:z|utc|gmt|[ecmp][sd]?t|ces?t|uhr)?(?:(?P<zone>[-+]\d\d):?(?P<zone_minute>\d\d)?)?"
)
_TIME = rf"(?:(?:t|,? +|:){_CLOCK})?"
# Footnote marks: "2011*", "2011 (17)", "2011 [note 3]", "2011 1/", "2011 revised".
_FLAG = (
    r"(?:,? ?(?:[*†‡§#¹²³⁰-⁹①-⑳ʰ-ˣᴬ-ᶿⁿ]+|\([^()]+\)|\[[^\[\]]+\])| (?:\d\d?[/)]|[a-z][/)])"
    r"| [pre]| (?:prel|prov|rev|est|proj|forecast)[a-z]*\.?)*"
)
_Q = r"0?(?P<quarter>[1-4])"
_ROMAN = r"(?P<quarter>iv|i{1,3})"

ISO = r"^[12]\d{3}-\d\d-\d\d(?:[ tT]\d\d:\d\d(?::\d\d)?)?$"
CLOCK = rf"^{_CLOCK}$"
_LOOSE = rf"{_WEEKDAY}{_D}[-/.] ?{_M}[-/.] ?{_YY}\.?{_TIME}"
_FORMS = (
    (Grain.QUARTER, rf"{_Y}[. ]+{_Q}/4"),  # Korea's way, which is not the fourth day of a month.
    (Grain.DAY, rf"x?{_Y}[-/._] ?{_M}[-/._] ?{_D}\.?{_TIME}"),
    (Grain.DAY, _LOOSE),
    # 2020-1 and 2020:1 may number quarters, and 2020-21 is a fiscal year: see `_reconsider`.
    # A spreadsheet takes 2020:1 for hours and minutes, and adds the seconds.
    (Grain.MONTH, rf"{_Y}[-/: ]{_M}(?::00(?:[.,]0+)?)?"),
    (Grain.MONTH, rf"x?{_Y}{_GAP}m{_M}"),
    (Grain.QUARTER, rf"x?{_Y}{_GAP}\(?{QUARTER} ?{_Q}\)?"),
    (Grain.MONTH, rf"{_NAME}{_GAP}(?:de )?{_YY}"),
    (Grain.MONTH, rf"{_Y}{_GAP}\(?{_NAME}\)?"),
    (Grain.MONTH, rf"(?P<year>\d\d?)-{_NAME}"),
    (Grain.DAY, rf"{_WEEKDAY}{_D}{ORDINAL}{_GAP}(?:de )?{_NAME}{_GAP}(?:de )?{_YY}{_TIME}"),
    (Grain.DAY, rf"{_WEEKDAY}{_NAME}{_GAP}{_D}{ORDINAL}[-/., ]+{_YY}{_TIME}"),
    (Grain.DAY, rf"{_Y}{_GAP}{_NAME}{_GAP}{_D}{_TIME}"),
    (Grain.DAY, rf"{_Y}(?P<month>\d\d)(?P<day>\d\d)[t ]{_CLOCK}"),
    (Grain.DAY, rf"{_Y}[年년] ?{_M}[月월] ?{_D}[日일]{_TIME}"),
    (Grain.DAY, rf"{_Y}m{_M}d{_D}"),
    (Grain.MONTH, rf"{_Y}[年년] ?{_M}[月월][份末]?"),
    (Grain.MONTH, rf"m?{_M}[-/ ]{_Y}"),
    (Grain.MONTH, rf"x{_Y}\.{_M}"),
    (Grain.MONTH, rf"{_NAME} ?[-–] ?{_WORD}\.? {_Y}"),
    (Grain.QUARTER, rf"{QUARTER} ?{_Q}{_GAP}{_YY}"),
    (Grain.QUARTER, rf"{_Q}{ORDINAL} ?{QUARTER}{_GAP}{_YY}"),
    (Grain.QUARTER, rf"{_Y}{_GAP}{_Q}{ORDINAL} ?{QUARTER}"),
    (Grain.QUARTER, rf"(?P<year>\d\d)[-: ]?q{_Q}"),
    (Grain.QUARTER, rf"{_Y}{_GAP}q?{_ROMAN}(?: {QUARTER})?"),
    (Grain.QUARTER, rf"{_ROMAN}{_GAP}(?:{QUARTER} ?)?{_Y}"),
    (Grain.HALF, rf"{_Y}{_GAP}[shb]0?(?P<half>[12])"),
    (Grain.HALF, rf"[sh](?P<half>[12]){_GAP}{_Y}"),
    (Grain.WEEK, rf"{_Y}{_GAP}(?:{WEEK}|cw|w|u|v){_GAP}(?P<week>\d\d?)"),
    (Grain.WEEK, rf"(?:{WEEK}|cw|w){_GAP}(?P<week>\d\d?)(?:[-/., ]+| of ){_Y}"),
    (Grain.WEEK, rf"(?P<week>\d\d?){ORDINAL} ?(?:{WEEK}){_GAP}{_Y}"),
    # Years come last, since any other date could pass for a year with a footnote.
    (Grain.YEAR, rf"(?:x|y|yr|fy|cy|year|_)? ?{_Y}(?: ?[a-z])?"),
    (Grain.YEAR, rf"fy ?{_Y}[-/–](?:[12]\d)?\d\d"),
    (Grain.YEAR, rf"{_Y} [-/–] (?:[12]\d)?\d\d"),
    (Grain.YEAR, rf"{_Y}(?:年度?|년|-?a1?| {WHOLE_YEAR}|[-/–][12]\d{{3}}|–\d\d)"),
)


def parse_dates(texts: pa.Array) -> Stamps:
    """Split each text; its grain is NONE if it has no form of a date. Ranges are not checked."""
    encoded = pc.dictionary_encode(texts)
    words = encoded.dictionary
    stamps = blank_stamps(len(words))
    iso = matches(words, ISO)
    stamps[iso] = _from_iso(words.filter(iso))
    left = np.flatnonzero(~iso)
    words = pc.utf8_lower(words.take(left))
    words = pc.replace_substring_regex(words, r"[\s\x{a0}\x{202f}]+", " ")
    if matches(words, "年").any():
        words = pa.array([_in_digits(word) for word in words.to_pylist()])
    for grain, form in _FORMS:
        if not left.size:
            break
        pattern = rf"^'?{form}{_FLAG}$"
        found = matches(words, pattern)
        if found.any():
            parsed = _from_groups(pc.extract_regex(words.filter(found), pattern), grain)
            parsed["loose"] = form == _LOOSE
            stamps[left[found]] = parsed
            found[found] = parsed["grain"] != Grain.NONE
            words, left = words.filter(~found), left[~found]
    _reconsider(stamps, encoded.dictionary)
    return stamps[encoded.indices.to_numpy()]


def parse_clock(texts: pa.Array) -> NDArray[np.float64]:
    """Seconds since midnight of times of day, which must all match ``CLOCK``."""
    return _from_groups(pc.extract_regex(pc.utf8_lower(texts), CLOCK), Grain.DAY)["seconds"]


def blank_stamps(size: int, grain: Grain = Grain.NONE) -> Stamps:
    stamps = np.zeros(size, STAMP)
    stamps["month"], stamps["day"], stamps["grain"] = 1, 1, grain
    return stamps


def stamps_at(times: NDArray[np.datetime64], grain: Grain) -> Stamps:
    """The inverse of ``to_times``."""
    stamps = blank_stamps(len(times), grain)
    months, days = times.astype("datetime64[M]"), times.astype("datetime64[D]")
    stamps["year"], stamps["month"] = np.divmod(months.astype(np.int64) + 1970 * 12, 12)
    stamps["month"] += 1
    stamps["day"] = (days - months).astype(np.int64) + 1
    stamps["seconds"] = (times - days) / np.timedelta64(1, "s")
    return stamps


def to_times(stamps: Stamps) -> NDArray[np.datetime64]:
    """Clock times, or NaT for a day that does not exist."""
    month = stamps["month"]
    months = ((stamps["year"].astype(np.int64) - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (stamps["day"].astype(np.int64) - 1)
    times = days + np.rint(stamps["seconds"] * 1e6).astype("timedelta64[us]")
    real = (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == months)
    return np.where(real & (stamps["seconds"] <= 86400), times, np.datetime64("NaT", "us"))


def week_stamps(years: NDArray[np.integer], weeks: NDArray[np.integer]) -> Stamps:
    """The first days of numbered weeks, by the first way of counting that keeps them apart.

    ISO weeks start on Monday and America's on Sunday; in both, week 1 holds 4 January. Failing
    those, each year starts afresh on 1 January.
    """
    new_year = (years.astype(np.int64) - 1970).astype("datetime64[Y]").astype("datetime64[D]")
    fourth, later = new_year + 3, 7 * (weeks.astype(np.int64) - 1)
    distinct = len(np.unique(100 * years.astype(np.int64) + weeks))
    for epoch_weekday in (3, 4):  # 1 January 1970 is three days after Monday, four after Sunday.
        days = fourth - (fourth.astype(np.int64) + epoch_weekday) % 7 + later
        if len(np.unique(days)) == distinct:
            return stamps_at(days, Grain.WEEK)
    return stamps_at(new_year + later - min(later.min(), 0), Grain.WEEK)


def count_weeks(numbers: NDArray[np.integer]) -> bool:
    """Whether the numbers beside some years run on past the months, as weeks do."""
    beyond = np.unique(numbers[numbers > 12])
    return bool(len(beyond) > 1 and beyond[-1] <= 53 and np.median(np.diff(beyond)) == 1)


def _in_digits(text: str) -> str:
    """Write a Chinese or Japanese date's numerals, halves and era in digits: 2020年第1季度."""
    for word, plain in {
        "元年": "1年",
        "四半期": "季",
        "年上半年": " h1",
        "年下半年": " h2",
    }.items():
        text = text.replace(word, plain)
    text = text.translate({ord(word): str(n) for word, n in CHINESE_NUMERALS.items()})
    text = re.sub(r"(\d?)十(\d?)", lambda tens: (tens[1] or "1") + (tens[2] or "0"), text)
    era = rf"({'|'.join(ERAS)}) ?(\d{{1,3}})"
    return re.sub(era, lambda year: str(ERAS[year[1]] + int(year[2])), text)


def _integers(texts: pa.Array) -> NDArray[np.int64]:
    return pc.utf8_lpad(texts, 1, "0").cast(pa.int64()).to_numpy()


def _from_iso(texts: pa.Array) -> Stamps:
    def digits(start: int, stop: int) -> NDArray[np.int64]:
        return _integers(pc.utf8_slice_codeunits(texts, start, stop))

    stamps = blank_stamps(len(texts), Grain.DAY)
    stamps["year"], stamps["month"], stamps["day"] = digits(0, 4), digits(5, 7), digits(8, 10)
    stamps["seconds"] = 3600 * digits(11, 13) + 60 * digits(14, 16) + digits(17, 19)
    return stamps


def _look_up(texts: pa.Array, table: dict[str, int]) -> NDArray[np.int64]:
    encoded = pc.dictionary_encode(texts)
    numbers = np.array([table.get(word, 0) for word in encoded.dictionary.to_pylist()])
    return numbers[encoded.indices.to_numpy()]


def _from_groups(parts: pa.StructArray, grain: Grain) -> Stamps:
    groups = {field.name: parts.field(field.name) for field in parts.type}
    stamps = blank_stamps(len(parts), grain)
    for name in groups.keys() & {"year", "month", "day"}:
        stamps[name] = _integers(groups[name])
    stamps["short"] = stamps["year"] < 100
    if "name" in groups:
        stamps["month"] = _look_up(groups["name"], MONTHS)
        stamps["grain"][stamps["month"] == 0] = Grain.NONE
    if "quarter" in groups:
        numerals = ROMAN | {str(number): number for number in ROMAN.values()}
        stamps["month"] = 3 * _look_up(groups["quarter"], numerals) - 2
    if "half" in groups:
        stamps["month"] = 6 * _integers(groups["half"]) - 5
    if "week" in groups:
        return week_stamps(stamps["year"], _integers(groups["week"]))
    if "hour" in groups:
        hour, noon = _integers(groups["hour"]), _look_up(groups["noon"], {"am": 1, "pm": 2})
        hour = np.where(noon > 0, hour % 12 + 12 * (noon - 1), hour)
        second = pc.utf8_lpad(groups["second"], 1, "0").cast(pa.float64()).to_numpy()
        stamps["seconds"] = 3600 * hour + 60 * _integers(groups["minute"]) + second
        zone = _integers(pc.utf8_ltrim(groups["zone"], "+"))
        stamps["offset"] = 60 * zone + np.sign(zone) * _integers(groups["zone_minute"])
    return stamps


def _reconsider(stamps: Stamps, words: pa.Array) -> None:
    """Tell fiscal years and numbered quarters or halves from months, by all the dates together."""
    pairs = np.flatnonzero(
        matches(words, r"^\d{4}[-/: ]\d\d?(?:\D|$)") & (stamps["grain"] > Grain.DAY)
    )
    year, second = stamps["year"][pairs], stamps["month"][pairs]
    if pairs.size > 1 and ((year + 1) % 100 == second).all():
        stamps["month"][pairs], stamps["grain"][pairs] = 1, Grain.YEAR
    elif set(second) == {1, 2, 3, 4} and len(set(year)) > 1:
        stamps["month"][pairs], stamps["grain"][pairs] = 3 * second - 2, Grain.QUARTER
    elif set(second) == {1, 2} and len(set(year)) > 2:
        stamps["month"][pairs], stamps["grain"][pairs] = 6 * second - 5, Grain.HALF
