"""The numbers that steer the searches. None of them can change which series is best.

Work is counted as in `work`. Tests set these to send small questions down every path.
"""

import attrs

from .work import MILLISECOND


@attrs.define
class PricingTuning:
    """The search over committees.

    Attributes:
        alone: Below this much work, starting threads costs more than it saves.
        rounds: The subgradient steps that fit a relaxation over voters.
        large: For smaller committees, a coverage is searched faster without a relaxation.
    """

    alone: int = 3 * MILLISECOND
    rounds: int = 250
    large: int = 10


@attrs.define
class PackingTuning:
    """`price-and-search`.

    Attributes:
        heuristics: Whether it anneals, dives and searches neighbourhoods beside the proof.
        batch: The most columns that one exact search adds.
        short_list: The columns listed at first for a total.
        long_list: The same where a search for them is slow, and so should not be needed often.
        huge_list: From so many columns, a list's memory matters more than its speed.
        floor_list: The fewest columns listed for a floor.
        column: The work that pays for one more of those.
        alone: The work of closing a gap after which threads are worth starting.
        patience: The work of covers that end with no answer, before `branch-and-price` joins in.
        rounds: After so many rounds of the LP, over k², a better series is sought first.
        in_turn: Whether two layers are first tried one after the other, and not together.
        large: From so many seats, `milp` races it on a score over approvals.
        lead: The seconds before that begins.
    """

    heuristics: bool = True
    batch: int = 64
    short_list: int = 500
    long_list: int = 16_000
    huge_list: int = 200_000
    floor_list: int = 2000
    column: int = 2000
    alone: int = 10 * MILLISECOND
    patience: int = 100 * MILLISECOND
    rounds: int = 750
    in_turn: bool = False
    large: int = 20
    lead: float = 0.2


@attrs.define
class BranchingTuning:
    """`branch-and-price`.

    Attributes:
        head_start: The work that the proof has to itself at first.
        fold: The work after which the folded question is asked for a bound.
        beam_start: The same for the beam, unless the series is a rota.
        race: The same for `milp`, on a second thread.
        compact: The most stages times candidates times ballots that it is asked about.
        board: Where candidates return, the most stages that it is asked about.
        longest_annealing: The most work in one run of annealing.
        few: Up to so many committees in all stages, listing beats searching again and again.
        room: The most committees listed for one stage at the root.
        little_room: The same below the root, or with no prices to go by.
        patience: How much longer than a node's linear programme its enumeration may take.
        ties: After so many series that only tie, it looks for the next quality that can occur.
        long: From so many terms, the series is first bounded without its order.
        pool: That also takes so many terms to a pool, on average.
        offers: The most committees that each term chooses among in the beam's first turns.
        beam_turn: The work of those.
        longest_turn: The most work of a later one.
        cooling: The work of finding prices by cooling, for each arc of a candidate.
        short: The most committees in all stages that HiGHS is asked to choose among.
        highs_turn: The work before its first turn, and the most in that.
        rounds: The most rounds that seek prices for the voters.
        beam: The beginnings of a series that a quick look keeps, under those prices.
    """

    head_start: float = 15 * MILLISECOND
    fold: float = 150 * MILLISECOND
    beam_start: float = 300 * MILLISECOND
    race: float = 500 * MILLISECOND
    compact: int = 20_000
    board: int = 12
    longest_annealing: int = 320 * MILLISECOND
    few: int = 40_000
    room: int = 30_000
    little_room: int = 2000
    patience: int = 6
    ties: int = 10
    long: int = 6
    pool: int = 3
    offers: int = 250
    beam_turn: int = 20 * MILLISECOND
    longest_turn: int = 640 * MILLISECOND
    cooling: int = 600
    short: int = 1200
    highs_turn: int = 640 * MILLISECOND
    rounds: int = 100
    beam: int = 60


@attrs.define
class LocalTuning:
    """`local-search`, and the start that it gives to the exact algorithms.

    Attributes:
        budget: The most work that a full search does.
        patience: The work spent on finding a legal series before an exact algorithm is asked.
        start: The most work spent on improving the series that an exact algorithm begins with.
        quick: An exhaustive search of fewer seconds than this needs no series to begin with.
    """

    budget: int = 6000 * MILLISECOND
    patience: int = 100 * MILLISECOND
    start: int = 300 * MILLISECOND
    quick: float = 0.2


PRICING = PricingTuning()
PACKING = PackingTuning()
BRANCHING = BranchingTuning()
LOCAL = LocalTuning()
