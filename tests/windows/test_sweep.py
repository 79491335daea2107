from pathlib import Path

import sce_core

SWEEP = "sweep głosy.csv -k 1 -t 1 -t 2 -t 3 -t 4 -j 2 --plugin probes.py --algorithm waiting"


def terms_in(name):
    return sorted(row["terms"] for row in sce_core.read_sweep(name))


def test_a_sweep_keeps_out_a_second_one_and_is_stopped_and_resumed(sce):
    line, rows = f"{SWEEP} -o wiersze-ż.jsonl", Path("wiersze-ż.jsonl")
    running = sce(line)
    running.until(lambda: rows.exists() and rows.read_bytes().count(b"\n") == 2)
    assert "Another sweep" in sce(line).ends(2).err
    running.press_ctrl_c()
    assert "Stopped" in running.ends(130).err
    assert terms_in(rows) == [1, 2]
    Path("go").touch()
    assert "had 2 already" in sce(line).ends().err
    assert terms_in(rows) == [1, 2, 3, 4]


def test_a_held_file_is_refused_and_later_rewritten(sce, excel):
    sce("sweep g*.csv -k 1 -t 1 -o rows.csv").ends()
    # Another rule needs another column.
    wider = "sweep g*.csv -k 1 -t 2 --rest 1 -o rows.csv"
    with excel("rows.csv"):
        assert "open in another program" in sce(wider).ends(2).err
    sce(wider).ends()
    assert terms_in("rows.csv") == [1, 2]
