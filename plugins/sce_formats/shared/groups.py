"""Which column of the ballots tells the voters' groups, where nobody says."""

import re
from collections.abc import Collection

# Only where a voter lives or works. Age, sex and the like are shown on request.
_HEADING = re.compile(
    r"(your|voter|home)?(district|ward|precinct|constituency|region|neighbou?rhood|borough|county|"
    r"department|dept|division|faculty|school|branch|chapter|office|site|team|group|class|"
    r"wahl(bezirk|kreis)|bezirk|stadtteil|abteilung|quartier|distrito|departamento|dzielnica)"
)
_MOST = 40


def tells_groups(heading: str, labels: Collection[str], voters: int) -> bool:
    """`labels` are the different texts in the column."""
    named = _HEADING.fullmatch(re.sub(r"[\W_]", "", heading.casefold()))
    return bool(named) and 2 <= len(labels) <= min(_MOST, voters / 2)
