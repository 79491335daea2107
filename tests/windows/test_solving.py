"""The solvers, their cache, and each way in which a search is stopped."""

import json
from pathlib import Path

import pytest

import sce_core

WIELICZKA = (
    Path(__file__).parents[3] / "shared/elections/pabulib/Poland_Wieliczka_2023_Green_Budget.pb"
)
EXACT = [
    name
    for name, algorithm in sce_core.Registry().algorithms.items()
    if any(regime.guarantee == "exact" for regime in algorithm.regimes)
]
PROBE = "solve głosy.csv -k 1 -t 3 --plugin probes.py -o wynik.json --algorithm"


def saved():
    result = json.loads(Path("wynik.json").read_bytes())
    assert (result["status"], result["committees"]) == ("feasible", [["Łucja"], ["Zoë"], ["李娜"]])
    return result


def test_only_the_first_solve_compiles(sce, cold, large):
    warm = sce("solve -k 4 -t 4 --algorithm price-and-search --json", large).ends()
    assert "Compiling" in cold.err
    assert "Compiling" not in warm.err
    first, second = json.loads(cold.out), json.loads(warm.out)
    assert (first["status"], second["status"]) == ("optimal", "optimal")
    assert first["quality"] == second["quality"]


@pytest.mark.parametrize("name", EXACT)
def test_each_exact_solver_proves_the_optimum(sce, name):
    score = "app" if name == "separable" else "app-cc"
    ran = sce(f"solve głosy.csv -k 2 -t 2 --score {score} --algorithm {name} --json").ends()
    result = json.loads(ran.out)
    assert (result["status"], result["quality"], result["algorithm"]) == ("optimal", 11, name)
    assert "Compiling" not in ran.err


@pytest.mark.skipif(not WIELICZKA.exists(), reason="the public elections are absent")
@pytest.mark.parametrize(
    ("rules", "best"), [("-k 5 -t 4 -f 1", 7976), ("-k 3 -t 5 -f 2 --rest 1", 8226)]
)
def test_a_real_election_is_proved(sce, rules, best):
    result = json.loads(sce(f"solve {rules} --json", WIELICZKA).ends().out)
    assert (result["status"], result["quality"]) == ("optimal", best)


def test_the_time_limit_gives_the_best_series(sce):
    sce(f"{PROBE} waiting --time-limit 2").ends()
    assert "Time ran out" in saved()["reason"]


def test_the_time_limit_ends_highs(sce, large):
    ran = sce(
        "solve -k 6 -t 12 -f 3 --aggregator egal --algorithm milp --time-limit 3 --json", large
    )
    assert json.loads(ran.ends().out)["status"] == "feasible"


def test_the_memory_limit_counts_and_ends_a_child(sce):
    # The output ends only when the child, which shares it, has ended.
    sce(f"{PROBE} hungry --memory-limit 0.4").ends()
    assert "--memory-limit" in saved()["reason"]


def test_ctrl_c_gives_the_best_series(sce):
    running = sce(f"{PROBE} waiting")
    running.until(Path("started").exists)
    running.press_ctrl_c()
    running.ends()
    assert saved()["interrupted"]


@pytest.mark.parametrize("event", [1, 2], ids=["Ctrl-Break", "closed console"])
def test_the_file_is_written_after_another_event_of_the_console(sce, event):
    sce(f"{PROBE} signalled:event={event}").communicate(timeout=600)
    assert saved()["interrupted"]
