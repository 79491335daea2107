"""What the text in a cell says. A word that is not listed here is asked about, never guessed."""

import functools
import re
import unicodedata
from collections.abc import Collection
from fractions import Fraction
from typing import Literal

from sce_core import name_key

# "none" is no answer. A cross or a ring is a vote on its own, and a refusal beside a tick.
Kind = Literal["yes", "no", "none", "maybe", "cross", "ring", "number", "place", "stamp", "text"]


def keys(listed: str) -> frozenset[str]:
    return frozenset(map(name_key, listed.split(",")))


TICKS = frozenset("✓✔☑✅√🗸")
EXES = keys("x,х,☒")
_YES = TICKS | keys(
    "☒,[x],●,◉,⬤,■,+,👍,🟢,y,yes,true,ok,okay,checked,selected,ticked,approve,approved,for,aye,yea,"
    "in favour,in favor,support,accept,ja,oui,sí,sì,si,sim,tak,да,так,da,ano,áno,igen,kyllä,evet,"
    "ναι,はい,是,예,네,כן,نعم,wahr,vrai,verdadero,verdadeiro,vero,waar,sant,prawda,истина,dafür,"
    "pour,a favor,voor,за,賛成,赞成,favorevole,agree,endorse,endorsed,acceptable,accepted,"
    "suitable,chosen,supported,⚫,⬛,◼,◆,♥,❤,🟩"
)
_NO = keys(
    "☐,[],□,👎,🔴,🚫,⛔,n,no,false,unchecked,disapprove,disapproved,"
    "against,nay,oppose,reject,nein,non,não,nie,nee,nej,"
    "nei,ne,nem,ei,hayır,όχι,нет,ні,いいえ,否,아니요,아니오,לא,لا,falsch,faux,falso,onwaar,falskt,"
    "fałsz,ложь,dagegen,contre,en contra,tegen,против,反対,反对,nicht gewählt,non sélectionné,"
    "contrario,disagree,unacceptable,unsuitable,rejected,opposed,unselected,unticked,⬜,◻,◇,♡,🟥"
)
_NO |= {no + yes for no in keys("not,do not,don't,don’t,nicht") for yes in _YES if yes[2:]}
_MAYBE = keys(
    "?,❔,❓,~,△,🤷,(ok),(yes),(✓),(✔),(x),(ja),(oui),maybe,perhaps,possibly,if need be,if needed,"
    "if necessary,under reserve,tentative,unsure,not sure,uncertain,vielleicht,evtl.,wenn nötig,"
    "wenn notwendig,falls nötig,unter vorbehalt,peut-être,si nécessaire,si besoin,quizás,tal vez,"
    "si es necesario,talvez,forse,se necessario,misschien,indien nodig,kanske,może,возможно"
)
# These stand for nobody in a list of names too.
_NOTHING = keys(
    ",-,--,---,–,—,n/a,n.a.,none,blank,(empty),null,<na>,no preference,no opinion,"
    "no view,"
    "no answer,not answered,no response,no vote,no choice,no selection,don't know,do not know,"
    "unknown,abstain,abstained,abstention,unranked,not ranked,no rank,no ranking,"
    "skip,skipped,undervote,"
    "under vote,nobody,no one,no-one,neither,enthaltung,keine angabe,keine antwort,keine meinung,"
    "weiß nicht,unbekannt,keiner,keine,niemand,sans opinion,sans réponse,sans avis,inconnu,aucun,"
    "aucune,vote blanc,abstención,sin respuesta,ns/nc,en blanco,ninguno,ninguna,nadie,"
    "nenhum,nenhuma,nessuno,astenuto,geen,geen mening,воздержался,prefer not to say,"
    "can't say,cannot say,not used,unused,not applicable,no candidate,left blank"
)
_AROUND = (("(", ")"), ("[", "]"), ("<", ">"), ("-", "-"), ("--", "--"))
NOTHING = _NOTHING | {f"{a}{key}{b}" for key in _NOTHING - {""} for a, b in _AROUND}
# Programs write these for a blank. In another letter case they are names.
_MISSING = ("NA", "NaN", "nan", "nil", "missing", "undefined", "exhausted", "UNDER", "\\N")
# Beside ranks these give no rank. Beside marks they are half a yes.
UNSURE = keys("unsure,not sure,uncertain,undecided")
# A vote, but for no candidate.
NO_CANDIDATE = re.compile(
    r"none of .{2,20}|n\.?o\.?t\.?a\.?|re-?open nominations|(over|under) ?votes?|"
    r"spoilt|spoiled|invalid|"
    r"(\w+ )?write[- ]?ins?( ?\(?\d+\)?)?|uwi|keine[rs]? (davon|der .{2,20})|"
    r"(aucune?|ningun[oa]|nenhuma?|nessun[oa]) d.{2,24}|geen van .{2,20}|ungültig|"
    r"(blank|empty|void|null|invalid|spoil(t|ed)) (ballot|vote|paper)s?|"
    r"vot[eo] (nul+o?|e[nm] b[lr]anco)",
    re.IGNORECASE,
)
STAND_IN = re.compile(r"(all|any) of (the above|them|these)|everyone|anyone|other", re.IGNORECASE)
DENIAL = re.compile(
    r"(none|no|not|nobody|neither|i (do|can|would|will)( ?not|n?['’]t)|i (abstain|have no)|"
    r"kein\w*|aucune?|ningun\w*|geen|(do|did|ca|wo)n['’]t)\b.* ?|"
    r"(?-i:RON)$|"
    r"(void|undecided|indifferent|leer|egal|blanc|nul+o?|blanco|brak|żaden|ingen|никто|なし|无)$",
    re.IGNORECASE,
)
_KINDS: dict[str, Kind] = {
    **dict.fromkeys(keys("x,х,✗,✘,✕,✖,×,❌,❎"), "cross"),
    **dict.fromkeys(keys("○,◯,〇,⭕,⚪,o"), "ring"),
    **dict.fromkeys(_YES, "yes"),
    **dict.fromkeys(_NO, "no"),
    **dict.fromkeys(NOTHING, "none"),
    **dict.fromkeys(_MAYBE, "maybe"),
}

_STAMP = re.compile(
    r"[^@]{1,99}@[^@]{1,99}\.\w+$|\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|\d\d?:\d\d|[a-z]{3,9}\.?\d\d?,20\d\d"
)
ERROR = re.compile(r"#ERROR|#[A-Z/0]+[!?A]")
FAULTY = "is an error or an uncomputed formula. Open the workbook, mend it and save it again."
_NUMBER = re.compile(r"[-+]?[0-9]{1,15}(\.[0-9]{1,20})?([eE][-+][0-9]{2})?")
_LABELLED = re.compile(
    r"(\d{1,3}) ?[-–=:( ] ?([^\d,;()]{2,40})\)?|([^\d,;()]{2,40}) ?[-–=(] ?(\d{1,3})\)?"
)
_FIGURE = re.compile(r"(?:[^\W\d]{2,20} )?([0-9]{1,9}(?:[.,][0-9]{1,9})?)(?: ?%| ?/ ?[0-9]{1,3})?")
_WORST = re.compile(
    r"\b(worst|least|lowest|last|bottom|poor|bad|not at all|schlechte\w+|wenigsten|pire|moins|"
    r"peor|menos|weakest|hate|dislike|terrible|awful)\b",
    re.IGNORECASE,
)
_BEST = re.compile(
    r"\b(best|most|highest|top|first|favou?rite|excellent|stars?|points?|pts|beste\w*|liebsten|"
    r"punkte?|meilleure?|mejor|strongest|love)\b",
    re.IGNORECASE,
)
_UNIT = re.compile(r"stars?|points?|pts|punkte?", re.IGNORECASE)

_ORDINALS = [
    "first|erst(?:e[rs]?)?|premier|première|primera?o?|eerste|prima",
    "second|zweit(?:e[rs]?)?|deuxième|segund[ao]|tweede|seconda",
    "third|dritt(?:e[rs]?)?|troisième|tercera?o?|derde|terza",
    "fourth|viert(?:e[rs]?)?|quatrième|cuart[ao]|vierde",
    "fifth|fünft(?:e[rs]?)?|cinquième|quint[ao]|vijfde",
    *("sixth", "seventh", "eighth", "ninth", "tenth"),
]
_ORDINAL = rf"\d{{1,4}}(?:st|nd|rd|th|\.|e|er|ère|ème|º|ª|°)|{'|'.join(_ORDINALS)}"
_CHOICE = (
    "choice|preference|pref|priority|rank|ranking|pick|place|wahl|wunsch|präferenz|rang|platz|choix|"
    "opción|preferencia|keuze|voorkeur|scelta|escolha|preferenza|preferência|opção|wybór|valg?"
)
PLACE = re.compile(
    rf"\b({_ORDINAL}|\d{{1,4}})[ _-]*(?:{_CHOICE})\b|"
    rf"(?<![^\W_])(?:{_CHOICE})[ _#-]*(?:no\.? ?)?(\d{{1,4}})\b(?! +(?!of \d)[a-z])|"
    rf"(?:^|\[|- )({_ORDINAL})(?: \([^()]*\))?\]?$|"
    r"^(?:#(?=\d+$)|第?(?=\d+(?:希望|志望|志愿|位|순위|지망)))(\d{1,4})"
)
# Each runs from the best to the worst.
_SCALES = [
    [name_key(word) for word in scale.split(",")]
    for scale in (
        "outstanding,excellent,great,very good,good,satisfactory,acceptable,ok,average,fair,"
        "neutral,poor,bad,very poor,very bad,terrible,unacceptable,reject",
        "strongly agree,strongly support,strongly approve,agree,support,approve,somewhat agree,"
        "neutral,neither agree nor disagree,somewhat disagree,disagree,oppose,disapprove,"
        "strongly disagree,strongly oppose,strongly disapprove",
        "very high,high,medium,low,very low",
        "love,like,neutral,dislike,hate",
        "sehr gut,gut,befriedigend,mittel,ausreichend,schlecht,mangelhaft,ungenügend",
        "excellent,très bien,bien,assez bien,passable,insuffisant,à rejeter",
        "i,ii,iii,iv,v,vi,vii,viii,ix,x",
        "yes,maybe,no",
        "🥇,🥈,🥉",
        "a,b,c,d,e,f",
    )
]


def tidy(name: str) -> str:
    """A name as it is shown."""
    return " ".join(unicodedata.normalize("NFC", name).split())


def place_in(text: str) -> int | None:
    """The number in "2nd choice", "Rank 2" or "Second"."""
    match = PLACE.search(tidy(text[-200:]).lower())
    if match is None:
        return None
    word = next(filter(None, match.groups()))
    spelt = (n for n, forms in enumerate(_ORDINALS, 1) if re.fullmatch(forms, word))
    return next(spelt, None) or int(re.sub(r"\D", "", word))


def number(text: str) -> Fraction | None:
    """The number in a cell, which may have a label, as in "1 (best)"."""
    if _NUMBER.fullmatch(key := name_key(text)):
        return Fraction(key)
    if key and len(key) < 11 and set(key) <= set("★⭐☆"):
        return Fraction(len(key) - key.count("☆"))
    match = _LABELLED.fullmatch(tidy(text))
    return Fraction(int(match[1] or match[4])) if match else None


def figure(text: str) -> Fraction | None:
    """The number in a cell that is said to hold one, as in "40%", "4,5", "4/5" or "Level 4"."""
    match = _FIGURE.fullmatch(text)
    return Fraction(match[1].replace(",", ".")) if match else number(text)


def extreme(label: str) -> Literal["best", "worst"] | None:
    return "worst" if _WORST.search(label) else "best" if _BEST.search(label) else None


def end_of_scale(text: str) -> Literal["best", "worst", "more"] | None:
    """What the label of a number says of it. "more" is a unit, of which more is better."""
    if text[:1] in "★⭐☆":
        return "more"
    match = _LABELLED.fullmatch(tidy(text))
    label = (match[2] or match[3]).strip() if match else ""
    if _UNIT.fullmatch(label):
        return "more"
    return extreme(label)


def graded(texts: Collection[str]) -> list[str]:
    """These words from the best to the worst, if they are three or more steps of one scale."""
    for scale in _SCALES if 2 < len(texts) < 30 else ():
        if all(name_key(text) in scale for text in texts):
            return sorted(texts, key=lambda text: scale.index(name_key(text)))
    return []


def is_phrase(text: str) -> bool:
    """Is a later word in small letters, as hardly any is in a person's name?"""
    return text[:1].isupper() and text.split()[-1].islower() and " " in text


def is_nothing(text: str) -> bool:
    return text in _MISSING or name_key(text) in NOTHING


@functools.lru_cache(maxsize=2**15)
def kind(text: str) -> Kind:
    if len(text) > 200:
        return "text"
    key = name_key(text).rstrip("🏻🏼🏽🏾🏿")
    if key in _KINDS:
        return _KINDS[key]
    if text in _MISSING:
        return "none"
    if _NUMBER.fullmatch(key):
        return "number"
    if _STAMP.match(key):
        return "stamp"
    # "✅ Yes" and "No." say no more than the word.
    if len(bare := key.strip("✓✔✅❌✗✘👍👎.!")) > 1 and bare in _KINDS:
        return _KINDS[bare]
    if len(key.partition("(")[0]) < 20 and place_in(text):
        return "place"
    return "number" if end_of_scale(text) and number(text) is not None else "text"


def is_vote(text: str) -> bool:
    """Could this be a cell of a grid?"""
    return kind(text) not in ("text", "stamp")


def is_mark(text: str) -> bool:
    return is_vote(text) and kind(text) not in ("number", "place")
