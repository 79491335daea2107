"""The engine's messages with the names of the page's boxes in place of flags."""

import re

import sce_core as sce

_FLAG = re.compile(r"(?<![\w'-])--(?:roster-)?(no-)?([a-z]+(?:-[a-z]+)*)")
_BOXES = {field["flag"]: field["label"] for field in sce.question_fields() if field["label"]} | {
    "seats": "Seats of each term",
    "from": "Plan again from",
    "priority": "What comes first",
    "prefer": "In a tie, prefer",
    "words": "What the files call people and terms",
    "withdraw": "Withdraw",
    "candidates": "Add people",
    "algorithm": "Way of searching",
    "score": "In each term",
    "aggregator": "Over all the terms",
    "roster": "Who can serve when?",
    "reading": "The sheet",
    "save_reading": "The sheet",
}
_NO_BOX = {"changes": "the limit on changes", "memory_limit": "the memory allowed"}


def _message(text: object) -> object:
    return text.args[0] if isinstance(text, Exception) and text.args else text


def _keyword(flag: re.Match[str]) -> str:
    return flag[2].replace("-", "_")


def boxes(text: object) -> list[str]:
    """The options to which a reason or an error points."""
    return [_keyword(flag) for flag in _FLAG.finditer(str(_message(text)))]


def _label(keyword: str) -> str:
    # A reading option's box is called as the option is.
    return (
        _NO_BOX.get(keyword) or f"“{_BOXES.get(keyword, keyword.replace('_', ' ').capitalize())}”"
    )


def worded(text: object) -> str:
    """A reason, an error or a warning."""
    message = _message(text)
    if isinstance(message, sce.Message):
        message = message.worded({keyword: _label(keyword) for keyword in boxes(message)})
    words = str(message).replace("The schedule: It ", "The earlier schedule ")
    return _FLAG.sub(lambda flag: _label(_keyword(flag)) + " No" * bool(flag[1]), words)
