"""The user's own words for candidates and terms, put into sentences that are finished."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Self

import attrs

from .errors import InputError
from .messages import Message
from .words import printable, texts

_NOUNS = "[Cc]andidate|[Mm]ember|[Tt]erm"
# Joined to more by a hyphen, a dot or a colon, it is part of a flag, a file name or a SPEC.
_NOUN = (
    rf"(?<![\w.-])(?P<article>[Aa] )?(?P<noun>{_NOUNS})(?P<many>s)?"
    r"(?![\w-]|[.:]\w)(?P<owns>(?<=s)'(?!\w))?"
)
# Quotations, and words that hold a path or a setting. An apostrophe opens no quotation.
_VERBATIM = r"""(?<!\w)(['"`]).*?\1(?!\w)|“.*?”|‘.*?’|(?<!\S)\S*[=/\\]\S*"""
# By sound: an usher, an hour and an MC, but a user and a one-off.
_TAKES_AN = re.compile(
    r"[AEFHILMNORSX][A-Z]{0,2}\b|(?i:hour|hono|heir|(?!eu|one\b|uni|u[^aeioun][aeiou])[aeiouéè])"
)
_LONGEST = 40


@attrs.frozen
class Words:
    """What to call the candidates and the terms. As text, it is what `parse` reads.

    Attributes:
        person: The singular and the plural for a candidate or a member.
        term: The same for a term.

    Example:
        >>> Words.parse("usher,day").say("A member serves 2 terms. See --terms.")
        'An usher serves 2 days. See --terms.'
    """

    person: tuple[str, str]
    term: tuple[str, str]

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read `PERSON,TERM`.

        Args:
            text: Two nouns. An irregular plural follows its noun, as in `person/people`.

        Returns:
            The words.

        Raises:
            InputError: If that is not two different nouns.

        Example:
            >>> Words.parse("person/people,match")
            Words(person=('person', 'people'), term=('match', 'matches'))
        """
        parts = text.split(",") if isinstance(text, str) else []
        nouns = [[form.strip() for form in part.split("/", 1)] for part in parts]
        fit = all(_is_word(form) for forms in nouns for form in forms)
        if not fit or len(nouns) != 2 or nouns[0][0] == nouns[1][0]:
            words = (
                "{@words} takes two different nouns of up to {most} letters, as in talk,slot or "
                "person/people,week, and not {text!r}."
            )
            raise InputError(Message("bad-words", words, most=_LONGEST, text=text))
        return cls(*((one, many[0] if many else _plural(one)) for one, *many in nouns))

    def say(self, text: str, keep: Iterable[str] = ()) -> str:
        """Reword a text. Flags, SPECs, file names and anything in quotes stay as they are.

        Args:
            text: Plain text that speaks of candidates, members and terms.
            keep: Names that stay too, such as those of people and terms.

        Returns:
            The text in these words.

        Example:
            >>> Words.parse("talk,slot").say("Long term care is in no term.", ["Long term care"])
            'Long term care is in no slot.'
        """
        return _pattern(keep).sub(self._reworded, text)

    def _reworded(self, found: re.Match[str]) -> str:
        if not (noun := found["noun"]):
            return found[0]
        word = (self.term if noun.lower() == "term" else self.person)[bool(found["many"])]
        article = found["article"] or ""
        if article and _TAKES_AN.match(word):
            article = f"{article[0]}n "
        if noun.istitle():
            word = word[0].upper() + word[1:]
        return article + word + ("'" if word.endswith("s") else "'s") * bool(found["owns"])

    def __str__(self) -> str:
        nouns = self.person, self.term
        return ",".join(one + f"/{many}" * (many != _plural(one)) for one, many in nouns)


def sayer(words: str | None, keep: Iterable[str] = ()) -> Callable[[str], str]:
    """`Words.say` for many texts. With no words, it changes nothing."""
    if words is None:
        return lambda text: text
    return partial(_pattern(keep).sub, Words.parse(words)._reworded)


def _pattern(keep: Iterable[str]) -> re.Pattern[str]:
    names = {
        form for name in texts(keep) if re.search(_NOUNS, name) for form in (name, printable(name))
    }
    kept = "|".join(map(re.escape, sorted(names, key=len, reverse=True))) or "(?!)"
    return re.compile(rf"(?<!\w)(?:[Aa] )?(?:{kept})(?!\w)|{_VERBATIM}|{_NOUN}")


def _is_word(text: str) -> bool:
    return text[:1].isalpha() and text.isprintable() and "/" not in text and len(text) <= _LONGEST


def _plural(noun: str) -> str:
    if re.search("[^aeiou]y$", noun):
        return f"{noun[:-1]}ies"
    return noun + ("es" if noun.endswith(("s", "x", "z", "ch", "sh")) else "s")
