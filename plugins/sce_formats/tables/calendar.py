"""Days and times, as polls write them."""

import re

_WEEKDAYS = [
    "mon(day|tag)?|mo|lun(di|es|edì)?|ma(andag)?|seg(unda)?|m[aå]ndag|pon(iedziałek)?",
    "tue(s|sday)?|tu|di(enstag|nsdag)?|mar(di|tes|tedì)|ter(ça)?|tir?sdag|wt(orek)?",
    "wed(s|nesday)?|we|mi(ttwoch|é|ércoles)?|mer(credi|coledì)?|wo(ensdag)?|qua(rta)?|onsdag|śr(oda)?",
    "thu(rs?|rsday)?|th|do(nnerstag|nderdag)?|jeu(di)?|jue(ves)?|gio(vedì)?|quinta|torsdag|czw(artek)?",
    "fri(day)?|fr(eitag)?|ven(dredi|erdì)?|vie(rnes)?|vr(ijdag)?|sexta|fredag|piątek",
    "sat(urday)?|sa(mstag|medi)?|s[aá]b(ad?t?o)?|za(terdag)?|l[öø]rdag|sobota",
    "sun(day)?|su|so(nntag)?|dim(anche)?|dom(ingo|enica)|zo(ndag)?|s[öø]ndag|niedziela",
]
_MONTHS = [
    "jan(uary?|vier)?|enero",
    "feb(ruary?|rero)?|février",
    "mar(ch|s|zo)?|märz",
    "apr(il)?|avril|abril",
    "ma[yi]|mayo",
    "jun[eio]?|juin|junio",
    "jul[yi]?|juillet|julio",
    "aug(ust)?|août|agosto",
    "sept?(ember|embre|iembre)?",
    "o[ck]t(ober|obre|ubre)?",
    "nov(ember|embre|iembre)?",
    "de[cz](ember)?|décembre|diciembre",
]
_DATE = re.compile(
    rf"^\d+\.?$|\d[-:./h]\d|\d[ap]m\b|"
    rf"\b({'|'.join(_WEEKDAYS + _MONTHS)}|am|pm|morning|afternoon|evening|night|day|week(end)?|"
    r"term|spring|summer|autumn|fall|winter|opening|closing|finale?)\b",
    re.IGNORECASE,
)


def is_date(text: str) -> bool:
    return bool(_DATE.search(text[:200]))


def is_time(text: str) -> bool:
    """Could this name a term? Terms that are no dates are numbered."""
    return is_date(text) or any(map(str.isdigit, text[:200]))


def is_day(text: str) -> bool:
    """Is it one day, and no month or year?"""
    return bool(re.search(r"\d[-./]\d+[-./]\d", text[:200])) or "weekday" in _parts(text)


def stands_out(text: str, others: list[str]) -> bool:
    """Is "Over 18" unlike "Mon" and "Tue"? It has words of its own, and lacks what they share."""
    common = set.intersection(*map(_parts, others))
    foreign = any(not is_date(word) for word in re.findall(r"[^\W\d]{3,}", text[:200]))
    return foreign and bool(common) and common.isdisjoint(_parts(text))


def _parts(text: str) -> set[str]:
    found = {"digits"} if re.search(r"\d[-:./h]\d|^\d+$", text[:200]) else set()
    for word in re.findall(r"[^\W\d]+", text[:200].lower()):
        month = _index(word, _MONTHS) is not None
        found.add("weekday" if weekday(word) is not None else "month" if month else word)
    return found


def _index(word: str, names: list[str]) -> int | None:
    folded = word.lower().rstrip(".")
    return next((n for n, forms in enumerate(names) if re.fullmatch(forms, folded)), None)


def weekday(text: str) -> int | None:
    return _index(text, _WEEKDAYS)


def moment(text: str) -> tuple[int, ...] | None:
    """A key that sorts terms which are written alike, if their order is beyond doubt."""
    words = re.findall(r"[^\W\d]+", text[:200])
    numbers = [int(digits) for digits in re.findall(r"\d{1,9}", text[:200])]
    months = [n for word in words if (n := _index(word, _MONTHS)) is not None]
    days = [n for word in words if (n := weekday(word)) is not None]
    if months:
        years = [n for n in numbers if n > 1900]
        return (*years[:1], months[-1], *(n for n in numbers if n <= 1900))
    if re.match(r"\d{4}-\d\d-\d\d", text) or (len(numbers) == 1 and not days):
        return tuple(numbers)
    return (days[0],) if days and not numbers else None
