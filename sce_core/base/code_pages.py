"""Which code page spells a file's words as a language would.

A ballot file may hold three names and nothing else, too little for detection by letter frequencies.
So each word is held against the spelling rules of the languages that a code page serves.
"""

import re
from collections.abc import Callable, Iterable
from itertools import pairwise

_PUNCTUATION = "‘’“”„–—…«»€·×´•°²ºª™®©№\xa0\u3000、。，．：；！？（）「」・،؟"
_LETTERS = re.compile(r"[^\W\d_²ºª³¹¼½¾]+")
_WESTERN = ("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíóúüñ", "áâãàçéêíóôõúü", "àèéìíòóùúïüç", "åäöæøéüšž")
_CENTRAL = ("áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ")
# Where the letters of a neighbouring code page land, and no Western word has them.
_NOT_WESTERN = (
    r"è[aeiouy]|ì.|ù.|iè$|ç[^aouãõàâéíóôú]|[iíy]æ|æ$|ñ[^aeiouáéíóú]|ñ$|ø[ií]"
    r"|^ð|ý[^r]|[^n]ý$|.þ[^óoe]|.þ$|[aiueo]ð[aiu]n"
)


def _latin(alphabets: Iterable[str], never: str = "$^") -> Callable[[str], bool]:
    def fits(word: str) -> bool:
        marked = {letter for letter in word.replace("İ", "ı").lower() if not letter.isascii()}
        mostly_plain = 3 * sum(map(str.isascii, word)) >= len(word) or len(word) == 1
        return (
            mostly_plain
            and any(marked.issubset(letters) for letters in alphabets)
            and not any(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(word))
            and not re.search(never, word.lower())
        )

    return fits


def _like(pattern: str, never: str = "$^") -> Callable[[str], bool]:
    return lambda word: bool(re.fullmatch(pattern, word)) and not re.search(never, word)


def _common(page: str, *ranges: tuple[int, int]) -> Callable[[str], bool]:
    """Most characters are in the part of the code page that holds those in daily use."""

    def fits(word: str) -> bool:
        codes = [letter.encode(page, "replace") for letter in word]
        # Only in Japanese and traditional Chinese is a second byte below A1 in daily use.
        least = 0x40 if page in ("cp932", "cp950") else 0xA1
        daily = sum(
            len(code) == 2 and code[1] >= least and any(a <= code[0] <= b for a, b in ranges)
            for code in codes
        )
        return all(len(code) == 2 for code in codes) and daily > len(word) * 0.6

    return fits


_western = _latin((*_WESTERN, "áðéíóúýþæö", "õäöüšž"), _NOT_WESTERN)
_cyrillic = _like(
    "[А-ЯЁЄІЇҐЎЈЉЊЋЂЏ]?[а-яёєіїґўјљњћђџ]*|[А-ЯЁЄІЇҐ]+", "(?i)^[ьъы]|^[^аеёиоуыэюяєії]{4}"
)
_PAGES = {
    "cp1252": _western,
    "cp1250": _latin((*_CENTRAL, "äöüßé")),
    "cp1254": _latin(("çğıöşüâîû",)),
    "cp1257": _latin(("ąčęėįšųūž", "āčēģīķļņšūž", "õäöüšž"), "ię"),
    "cp1251": _cyrillic,
    "cp1253": _like("[Α-ΩΆ-Ώ]?[α-ωά-ίόύώϊϋ]*|[Α-Ω]+", "ς.|σ$|[ά-ίόύώ].*[ά-ίόύώ]|^[Α-Ω]?[α-ω]{4,}$"),
    "cp1255": _like("[א-ת]+", "[ךםןףץ].|.[כמנצ]$"),
    "cp1256": _like("[ء-غف-يپچژکگی]+", "ة.|^[ةىئؤء]"),
    "cp874": _like("(?:[เ-ไ]?[กขคง-ฮ][ัิ-ู็]?[่-์]?[ะาำ]?)+[ๆฯ]?"),
    "cp932": _common("cp932", (0x81, 0x83), (0x88, 0x98)),
    "gbk": _common("gbk", (0xB0, 0xD7)),
    "cp949": _common("cp949", (0xB0, 0xC8)),
    "cp950": _common("cp950", (0xA4, 0xC6)),
    "mac_roman": _western,
    "cp850": _western,
    "koi8-r": _cyrillic,
}
_RARE = ("mac_roman", "cp850", "koi8-r")
# So many bytes would not all fall in the narrower part of another code page by chance.
_ENOUGH = 12


def ranked(words: list[bytes]) -> list[tuple[float, str]]:
    """Each code page with about the number of these words that it misspells, the fewest first."""
    faults = {page: float(sum(not _spells(page, word) for word in words)) for page in _PAGES}
    for page in _RARE:
        faults[page] += 0.5
    joined = b"".join(words)
    if len(joined) >= _ENOUGH:
        # Hangul lies inside the common characters of both kinds of Chinese, and traditional
        # Chinese would show second bytes that are ASCII.
        faults["gbk"] += 0.5 * (faults["cp949"] == 0)
        faults["cp950"] += 0.5 * (min(joined) > 127)
        # Hebrew lies inside the small letters of Cyrillic, which would break its rule for finals.
        faults["cp1251"] += 0.5 * (faults["cp1255"] == 0)
    return sorted(((number, page) for page, number in faults.items()), key=lambda pair: pair[0])


def _spells(page: str, word: bytes) -> bool:
    text = word.decode(page, "replace")
    if page == "cp874":
        return text.isascii() or _PAGES[page](text)
    letters = _LETTERS.findall(text)
    symbols = [c for c in _LETTERS.sub("", text) if not c.isascii()]
    # On its own a symbol is a symbol. Inside a word, only an apostrophe or a dash is.
    if letters and (set(symbols) - set(_PUNCTUATION) or re.search(r"\w[‘“„«»°ºª™®©•№،؟]\w", text)):
        return False
    if not letters:
        return len(set(symbols) - set(_PUNCTUATION)) < 2 and "\ufffd" not in text
    return all(part.isascii() or _PAGES[page](part) for part in letters)
