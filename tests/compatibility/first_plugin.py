"""A plugin written for the first release. It must keep working as it is, so never update it."""

import sce_core as sce

HANDED = []


def pairs(election, committee, depth=2):
    return election.total(election.approvals[:, committee].sum(axis=1).clip(max=depth))


def relax_first(problem, control):
    """Solve without the roster for a bound, and then with it. It knows no other rule."""
    HANDED.append(problem)
    shape = problem.election, problem.size, problem.terms, problem.frequency
    rules = {"score": problem.score, "aggregator": problem.aggregator, "algorithm": "exhaustive"}
    relaxed = sce.solve(*shape, **rules)
    wishes = problem.restrictions
    if wishes is None or (wishes.limit <= problem.frequency).all():
        control.tighten(relaxed.quality)
    control.checkpoint()
    result = relaxed if wishes is None else sce.solve(*shape, **rules, roster=problem.roster)
    series = [[problem.election.candidates.index(c) for c in w] for w in result.committees]
    return sce.Outcome(series or None, proved=True)


def read(source):
    lines = source.text().splitlines()[source.header_row or 0 :]
    mark = ";" if source.separator == "semicolon" else ","
    ballots = [[name for name in line.split(mark) if name not in source.ignore] for line in lines]
    names = sorted({*source.candidates, *(name for ballot in ballots for name in ballot)})
    source.check_size(len(names), len(ballots))
    return sce.Election.from_approvals(ballots, names)


def write(report):
    best = report.best_single
    names = ", ".join(report.labels[key] for key in best.committees[0])
    return f"{report.verdict}\nBest alone: {names} with {report.text(best.quality)}\n".encode()


@sce.hookimpl
def sce_scores():
    form = sce.Form("thiele", lambda election, size, depth=2: [1] * depth)
    regime = sce.Regime(ballots="approval")
    return [sce.Score("pairs", pairs, regime=regime, form=form, parameters={"depth": int})]


@sce.hookimpl
def sce_aggregators():
    return [sce.Aggregator("doubled", lambda scores: 2 * sum(scores), kind="sum", monotone=True)]


@sce.hookimpl
def sce_algorithms():
    return [
        sce.Algorithm(
            "relax-first",
            relax_first,
            regimes=sce.Regime(rosters=True),
            estimate=lambda problem: sce.Estimate(0),
        )
    ]


@sce.hookimpl
def sce_formats():
    options = ("header_row", "separator", "ignore", "candidates")
    return [sce.Format("plain", extensions=".plain", read=read, write=write, options=options)]
