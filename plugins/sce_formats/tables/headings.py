"""What a heading says of its column. It is evidence, and the cells have the last word."""

import re

import attrs

from sce_core import name_key


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W_])(?:{pattern})(?![^\W_])", re.IGNORECASE)


# These are matched against the whole of a `key`.
WEIGHT = re.compile(r"(voter|vote|ballot)?(weight|count)s?")
AMOUNT = re.compile(
    r"(n|no|num|number|#)?(of)?(votes|voters|ballots|people|papers|shares|proxies)(held|cast)?|"
    r"n|num|number|freq(uency)?|multipli(city|er)|times|qty|quantity|copies|voting(power|weight)|"
    r"wt|weighting|anzahl|stimmen|gewicht(ung)?|nombre|voix|poids|votos|peso|cantidad|aantal|"
    r"howmany(votes|voters|ballots|people)?"
)
CANDIDATE = re.compile(r"(candidate|nominee|alternative|kandidat(in)?|candidat[eoa]?)s?(name)?")
# What is voted on, where it is no person.
OPTION = re.compile(r"(option|project|proposal|motion|film|movie|book|song|talk)s?(name|title)?")
VOTER = re.compile(
    r"(voter|ballot|respondent|response|participant|reviewer|user|member|student|submission|"
    r"wähler|teilnehmer|votant|électeur|votante)s?(id|name|no|number|#)?|id"
)
# What a tool adds to each row. Only a cross or a tick makes such a column a candidate.
BOOKKEEPING = re.compile(
    rf"{VOTER.pattern}|#|no\.|nr|index|unnamed\d+|.*timestamp.*|(total)?(score|points)|"
    r"(grand)?(totals?|sum|average|summe|gesamt)|total(votes|marks|approvals|selected|chosen)|"
    r"(judge|topic|row|collector|network|record|batch|imprinted|session|tabulator|scanner|box|"
    r"ballotstyle|precinct|poll|entry|form|device|cvr|antwort|scancomputer|membership|serial)"
    r"(id|name|no|nr|num|number|position|#)|remade|uid|serial|userip|sourceurl|"
    r"(created|updated|modified|entered)by(userid)?|last(updated|pageaccessed)|completionstatus|"
    r"utm\w+|transactionid|payment(amount|date|status)|(column|field|spalte|colonne|columna)\d+|"
    r"castvoterecord|cvr|finished|progress|lastpage|letzteseite|dernièrepage|seed|token|uuid|"
    r"duration(inseconds)?|responsetype|distributionchannel|(user|start)language|useragent|"
    r"recipient.*|external(data)?reference|location(latitude|longitude)|customdata\d*|"
    r"ballot(type|style|position)|countinggroup|precinctportion|(submission)?ip(address)?|"
    r"absentee|provisional|(is)?valid|verified|eligible|completed?|voted|"
    r".*recaptcha.*|(total|group|question|interview)time.*"
)
# About the voter. A club may well choose between e-mail and phone, so the cells decide.
PERSON = re.compile(
    r"(whatis)?(your|full|first|last|sur|user|vor|nach|dein|ihr|votre)?"
    r"(name|nom|prénom|nombre|nome|naam)|apellidos?|имя|名前|氏名|姓名"
)
DETAIL = re.compile(
    rf"{PERSON.pattern}|.*e-?mail.*|mail|courriel|correo.*|(tele|mobile)?phone(number|no)?|"
    r"mobile|tel|telefon|téléphone|age|"
    r"(start|end|completion|lastmodified|lastupdate|submit|submission|recorded|stage|vote)?"
    r"(time|date)(utc)?|date(submitted|started|lastaction|created)|"
    r"(submitted|created|updated|responded|started)(at|on)?|zeitstempel|horodateur|horodatage|"
    r"marcatemporal|tijdstempel|carimbodedatahora|informazionicronologiche|startzeit|"
    r"fertigstellungszeit|heurede(début|fin)|horade(inicio|finalización)|отметкавремени|"
    r"タイムスタンプ|时间戳记|(any|additional|further)?(other)?(comment|note|remark)s?|feedback|"
    r"(bemerkung|anmerkung|notiz|opmerking)(en)?|kommentare?|commentaires?|remarques?|"
    r"comentarios?|observaciones|notas|observações|comentários?|commenti|uwagi|komentarze?|"
    r"poznámk[ay]|megjegyzés|kommentarer|комментари[ий]|примечани[ея]|備考|コメント|备注|비고"
)
TRAIT = re.compile(
    r"(your)?(judge|topic|row|tags?|status|precinct|ward|district|county|region|city|country|"
    r"location|address|(zip|post|postal)code|language|gender|sex|group|team|class|year|grade|"
    r"department|dept|school|organi[sz]ation|company|affiliation|party|role|batch|tabulator|"
    r"labels|category|constituency|neighbou?rhood|cohort|wahl(bezirk|kreis)|[ck]onta[ck]t|misc|"
    r"source|channel|device|browser|referrer|url|consent|signature|reason|other|pollingstation)"
)
# What a teller or a form ticks off for each voter.
FLAG = re.compile(
    r"(is|has|dues|fees?)?(paid|member|present|attend(ed|ing)|registered|(sign|check)ed(in|off)?|"
    r"confirmed|counted|received|postal|proxy|online|inperson|late|duplicate|blank|void|"
    r"consent|signature|gender|sex|status|draft|"
    r"mitglied|bezahlt|anwesend|gültig|briefwahl|membre|présente?|payé|procuration|socio|pagado|"
    r"presente|betaald|aanwezig)(vote|voter|ballot)?"
)
OTHER = re.compile(r"(other|sonstiges|andere|autre|otro)s?(pleasespecify|text|comment)?|comments?")

# These are searched for in the heading itself, or Frank would be a ranking.
_OFFICE = (
    "board|council|committee|chair\\w*|president|secretary|treasurer|auditors?|trustees?|mayor|"
    "directors?|officers?|delegates?|senat\\w+|contest|race|election|vorstand|bureau|conseil|"
    "governor|sheriff|commissioners?|representatives?|warden"
)
_ELECTS = (
    r"who(?! (are|is) your?)|whom|whose|choices?|approv\w+|votes?|picks?|elect|nominees?|"
    r"candidates?|wer|wen|wahl|qui|quién(es)?|quem|wie zou"
)
_ASKS = rf"{_ELECTS}|choose|chosen|select\w*|prefer\w*|which|rank\w*|welche\w*|quel\w*"
ELECTS = _words(f"{_ELECTS}|{_OFFICE}")
ASKS = _words(f"{_ASKS}|{_OFFICE}")
OFFICE = _words(_OFFICE)
# These may head an election as well, but stand in names too.
HONOURS = _words(
    r"best|favou?rite|winner|award|prize|of the (year|month)|captain|leader|host|speaker|"
    r"spokes\w+|organi[sz]er|coordinator|moderator|convenor"
)
# A title names the office as well.
_HEADS = _words(_ASKS)
YOU = _words(r"me|my|i|you|your|du|dein\w*|sie|vous|votre|tu")
CONSENT = _words(r"your .*|i (am|agree|accept|confirm|consent|have|want|would) .*|.* me$")
# A form's other questions.
ASIDE = _words(
    r"days?|dates?|attend|available|lunch|dinner|meals?|food|diet\w*|allerg\w+|shirt|size|hear|"
    r"how|why|are you|do you (live|work|belong)|departments?|anything else|comments|feedback"
)
# A word of paperwork, in a heading that is not known as a whole.
PAPERWORK = _words(
    r"id|nr|status|ballots?|voters?|comments?|remarks?|date (of|\w+ed)|"
    r"(no\.|number|name|code|date|time|notes?|else|info(rmation)?|details|address)$|"
    r"\w+ed (by|at|on|in)$|\w*(datum|nummer|zeitpunkt)|(heure|numéro|fecha|hora|número) d\w*"
)
ORDERED = _words(
    r"rank\w*|in order|order of|(best|favou?rite|preferred) first|reihenfolge|rangfolge|zuerst|"
    r"classe(z|r|ment)|ordre|orden(a|e|ar)?|ordin[ae]|ordem|volgorde|kolejności"
)
PREFERS = _words(r"pr[eéä]f[eé]r[eê]n[cz]\w*|order|top|priorit\w+|wunsch\w*|voorkeur")
APPROVES = _words(r"approv\w+|picks?|select\w*|tick|all that")
POINTS = _words(
    r"points?|pts|scores?|scoring|borda|rat(e|ings?)|stars?|grades?|marks out of|punkte|punktzahl|"
    r"bewert\w+|sterne|punt(os|i|en|eggio|uación)|pontos|pontuação|punkty|poäng|балл\w*|note[zr]|"
    r"étoiles|how (much|well|good|strongly|likely|happy|keen|suitable)|wie (sehr|gut)"
)
WEIGHS = _words(
    r"voting \w+|votes|weight\w*|shares?|stakes?|mandates?|units|proxies|delegates|members|"
    r"represent\w+|stimm(en|recht)\w*|anteile?|tantièmes|millièmes|pouvoirs|acciones"
)
OBJECTS = _words(
    r"(?<!or )(object to|objections?|veto\w*|cross out|strike out|unacceptable|"
    r"(not|never|\w+n['’]t) (want|accept|serve|be elected))(?! or)"
)
HIGH_WINS = _words(
    r"(high|larg|bigg)er( \w+){0,3}\W+(better|more)|(high|larg|bigg)e(r|st) numbers?|"
    r"more is better|(favou?rite|best) (an?|with( an?)?|gets( an?)?|is|=) ?([2-9]|\d\d)"
)


def key(heading: str) -> str:
    folded = name_key(heading[:200])
    return folded if folded == "no." else re.sub(r"[-_.:?*()/]", "", folded)


def is_known(heading: str) -> bool:
    """Is this a heading for something other than one candidate's votes?"""
    folded = key(heading)
    return any(p.fullmatch(folded) for p in (WEIGHT, BOOKKEEPING, DETAIL, CANDIDATE))


def labels_voters(text: str) -> bool:
    """In the first column these head the voters, though elsewhere they may be candidates."""
    return key(text) in ("judge", "topic", "row") or bool(BOOKKEEPING.fullmatch(key(text)))


def is_heading(text: str) -> bool:
    return is_known(text) or labels_voters(text) or bool(_HEADS.search(text[:500]))


def is_question(text: str) -> bool:
    """Does this put a question or name a contest, and so is no part of a name?"""
    if "?" in text or "？" in text or re.fullmatch(r"[QV]\d+\w*", text):
        return True
    sentence = sum(word.islower() for word in text.split()) > 1 and text[:1].isupper()
    return sentence or any(p.search(text) for p in (ASKS, ORDERED, POINTS, YOU))


def shared(texts: list[str]) -> str:
    """The words that all of these headings have, which are about the question."""
    split = [text[:300].replace("_", " ").split() for text in texts[:200]]
    common = set(split[0]).intersection(*split[1:]) if split[1:] else set()
    return " ".join(word for word in split[0] if word in common)


@attrs.frozen
class Heading:
    """`name` tells the column from the others of its `question`. `parts` are its header rows."""

    name: str
    question: str = ""
    parts: tuple[str, ...] = ()
