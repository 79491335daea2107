"""The sections on questions drawn blind: the survey, further rules, plans and goals."""

import math
import re
from statistics import geometric_mean

from sce_core.base.words import listing, memory

from . import report
from .bench import PEERS
from .verdicts import beaten, gap, proved, shortfall


def _with(word):
    return lambda question: word in question.get("options", "")


GROUPS = {
    "All": lambda q: True,
    "`util` or `egal`, no roster or rule, k under 12": lambda q: (
        q["aggregator"] in ("util", "egal")
        and int(q["size"]) < 12
        and not (q["roster"] or q.get("options"))
    ),
    "`nash`": lambda q: q["aggregator"] == "nash",
    "`leximin`": lambda q: q["aggregator"] == "leximin",
    "`voter-pav`": lambda q: q["aggregator"] == "voter-pav",
    "With a roster": lambda q: q["roster"],
    "k of 12 or more": lambda q: int(q["size"]) >= 12,
    **{f"`{word}`": _with(word) for word in ("--rest", "--total", "--min-run", "quota")},
    "`apart` and `together`": _with("apart"),
    "`turnover`": _with("turnover"),
    **{f"`{word}`": _with(word) for word in ("--even", "--mandate", "--min-total")},
}


def peer_time(runs):
    """The seconds to the faster peer's proof, or None."""
    times = [runs[peer]["seconds"] for peer in PEERS if peer in runs and proved(runs[peer])]
    return min(times, default=None)


def run(bench, asked, limit, plot=None):
    rows = []
    for question in asked:
        runs = {"sce": bench.ours(question, limit)} | bench.peers(question, limit)
        runs |= _commands(bench, question, limit, runs)
        if bench.options.against:
            runs["other"] = bench.ours(question, limit, "other")
        report.line(question, runs)
        bench.judge(question, runs)
        rows.append((question, runs))
    if plot:
        report.plot(_curves(rows), limit, plot)
    parts = _headline(rows, limit), _course(rows), _groups(rows), _open(rows), _against(rows)
    return "\n\n".join(filter(None, parts))


def _commands(bench, question, limit, runs):
    """Where both sides prove: sce's whole command, and the script of the faster peer."""
    provers = [peer for peer in PEERS if peer in runs and proved(runs[peer])]
    if not (provers and proved(runs["sce"]) and (ours := bench.command(question, limit))):
        return {}
    faster = min(provers, key=lambda peer: runs[peer]["seconds"])
    return {"command": ours, "script": bench.command(question, limit, faster)}


def _against(rows):
    pairs = [(runs["sce"], runs["other"]) for _, runs in rows if "other" in runs]
    return pairs and report.comparison(pairs)


def _curves(rows):
    """Only the questions for which the peers have a model."""
    shared = [runs for _, runs in rows if PEERS[0] in runs]

    def times(solver):
        return [
            runs[solver]["seconds"] for runs in shared if solver in runs and proved(runs[solver])
        ]

    whole = {
        "sce's whole command, where both prove": times("command"),
        "the faster peer's script, where both prove": times("script"),
    }
    return {
        "sce": times("sce"),
        "the faster of HiGHS and CP-SAT": list(filter(None, map(peer_time, shared))),
    } | {label: seconds for label, seconds in whole.items() if seconds}


def _leads(rows):
    """(peer's seconds, our run) where both prove, and whether the peers ran or the table spoke."""
    ran = any(PEERS[0] in runs for _, runs in rows)
    times = [peer_time(runs) if ran else float(q.get("peer_s") or 0) for q, runs in rows]
    pairs = zip(times, (runs["sce"] for _, runs in rows), strict=True)
    return [(time, ours) for time, ours in pairs if time and proved(ours)], ran


def _headline(rows, limit):
    count = sum(proved(runs["sce"]) for _, runs in rows)
    said = [f"Within {limit:g} s, sce proves **{count} of {len(rows)}**."]
    both, ran = _leads(rows)
    if ran:
        taken = [peer_time(runs) for _, runs in rows if PEERS[0] in runs]
        said.append(f"The peers take {len(taken)} and prove {sum(map(bool, taken))}.")
    if both:
        warm = [time / run["seconds"] for time, run in both]
        timed = [(q, runs) for q, runs in rows if "command" in runs]
        whole = [runs["script"]["seconds"] / runs["command"]["seconds"] for _, runs in timed]
        lead, faster = f"**{geometric_mean(warm):.3g}×** warm", f"{sum(x < 1 for x in warm)}"
        if whole:
            lead += f", and **{geometric_mean(whole):.3g}×** as whole commands"
            faster += f", or {sum(x < 1 for x in whole)} as whole commands"
        source = "" if ran else " (by the times in the table)"
        said.append(
            f"On the {len(both)} that both sides prove{source}, "
            f"the geometric mean of sce's lead is {lead}. A peer is faster on {faster}."
        )
        for solver, who in (("command", "sce's command"), ("script", "The peer's script")):
            if late := [q["name"] for q, runs in timed if not proved(runs[solver])]:
                said.append(f"{who} ended without a proof on: {listing(late)}.")
    return "\n".join(said)


def _course(rows):
    """The most memory that sce took, and how far it had come early on."""
    ours, said = [(q, runs["sce"]) for q, runs in rows], []
    question, run = max(ours, key=lambda pair: pair[1].get("memory", 0))
    if "memory" in run:
        said.append(f"The highest peak memory is {memory(run['memory'])}, on {question['name']}.")
    if any("early" in run for _, run in ours):
        near, wide = [], []
        for question, run in ours:
            first, second = run.get("early", [{"status": "unknown"}] * 2)
            if run["status"] != "infeasible":
                near.append(shortfall(question, first, run) <= 0.02)
                # A goal that is not proved in the end was not proved earlier.
                if gap(question, second | {"goals": run.get("goals", [])}) > 0.1:
                    wide.append(question["name"])
        said.append(
            f"At 1 s, {sum(near)} of {len(near)} series are within 2% of the final one. "
            f"At 2 s, the gap is over 10% on: {listing(wide)}."
        )
    return "\n".join(said)


def _widest(rows):
    """The widest gap of the open rows that have one, or None."""
    gaps = [gap(q, runs["sce"]) for q, runs in rows if not proved(runs["sce"])]
    finite = [share for share in gaps if share < math.inf]
    return report.share(max(finite, default=0)) if finite or not gaps else None


def _groups(rows):
    lines = []
    for name, belongs in GROUPS.items():
        if group := [(q, runs) for q, runs in rows if belongs(q)]:
            taken = [peer_time(runs) for _, runs in group if PEERS[0] in runs]
            ours = sum(proved(runs["sce"]) for _, runs in group)
            peers = f"{sum(map(bool, taken))} of {len(taken)}" if taken else "–"
            lines.append((name, f"{ours} of {len(group)}", peers, _widest(group) or "–"))
    return report.table(("Questions", "sce proves", "A peer proves", "sce's widest gap"), lines)


def _open(rows):
    left = [(q, runs) for q, runs in rows if not proved(runs["sce"])]
    if not left:
        return ""
    lines, sizes, lost = [], {"up to 9": [], "above 9": []}, []
    worse = [question["name"] for question, runs in left if set(beaten(question, runs)) & {*PEERS}]
    for question, runs in left:
        if others := [peer for peer in PEERS if peer in runs and proved(runs[peer])]:
            lost.append(f"{question['name']} ({'+'.join(others)})")
        sizes["up to 9" if int(question["size"]) <= 9 else "above 9"].append((question, runs))
        extras = "roster" if question["roster"] else "", question.get("options")
        cells = runs["sce"].get("candidates", ""), report.shape(question)
        rules = re.sub(r"(--seats) \S+|(:candidates=\S+)", r"\1", " ".join(filter(None, extras)))
        lines.append((question["name"], *cells, rules, report.outcome(question, runs["sce"])))
    gaps = [
        f"{_widest(some)} for k {size}" for size, some in sizes.items() if some and _widest(some)
    ]
    widest = f" The widest gap is {listing(gaps)}." if gaps else ""
    return (
        f"These stay open.{widest}\n"
        f"Proved by a peer: {listing(lost)}. A peer has a better series: {listing(worse)}.\n\n"
    ) + report.table(("Question", "m", "Score, aggregator, k/τ/f", "Rules", "Result"), lines)
