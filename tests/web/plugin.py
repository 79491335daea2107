"""A third party's plugin, with a search that never ends and one that takes its process down."""

import os
import time

import sce_core as sce


def alphabetical(election, committee, bonus=1, backwards=False):
    return bonus * sum(c + 1 if backwards else len(election.candidates) - c for c in committee)


def opens(problem, series, who):
    if problem.election.find(who) not in series[0]:
        yield f"{who} does not open."


def endless(problem, control):
    print("A plugin may print.", flush=True)
    control.offer([[term] for term in range(problem.terms)])
    control.tighten(1000)
    while True:
        control.checkpoint()
        time.sleep(0.02)


def deaf(problem, control):
    """Holds on to the interpreter, as faulty native code may."""
    import ctypes

    control.announce("Going deaf.")
    time.sleep(0.3)
    ctypes.PyDLL(None).sleep(600)


def crash(problem, control):
    os._exit(9)


@sce.hookimpl
def sce_scores():
    summary = "Early names <b>count</b> more."
    return [
        sce.Score(
            "alphabetical",
            alphabetical,
            parameters={"bonus": int, "backwards": bool},
            summary=summary,
        )
    ]


@sce.hookimpl
def sce_constraints():
    return [sce.Constraint("opens", opens, parameters={"who": str}, summary="Serves first.")]


@sce.hookimpl
def sce_algorithms():
    regime = sce.Regime(guarantee="heuristic")
    return [sce.Algorithm(f.__name__, f, regimes=[regime]) for f in (endless, deaf, crash)]
