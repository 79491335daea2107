"""The stored format. The files in format1/ must open, unchanged, in every release."""

import shutil
from fractions import Fraction
from pathlib import Path

import pytest

import sce_core as sce
from sce_core.sweeps.store import RowFile
from tests.plugin.kit import WORKSHOP

SAVED = Path(__file__).parent / "format1"
BOTH = pytest.mark.parametrize("name", ["rows.jsonl", "rows.csv"])


@BOTH
def test_format_1_opens_and_resumes(name, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(SAVED, tmp_path / "moved"))
    error, skipped, solved = (list(sce.read_sweep(name))[i] for i in (0, 2, 3))
    assert (error["status"], skipped["status"]) == ("error", "skipped")
    result = sce.Result.from_json(solved)
    assert (result.quality, result.committees) == (Fraction(11, 2), (("1", "2"),))
    tally = sce.sweep(["bad.soc", "votes.cat"], 2, 1, score=["cc", "pav"], output=name)
    assert (tally["error"], tally["skipped"], tally["optimal"]) == (2, 1, 1)
    assert Path(name).read_bytes() == (SAVED / name).read_bytes()


@BOTH
def test_a_cut_at_any_byte_loses_only_the_unfinished_row(name, tmp_path):
    whole, rows = (SAVED / name).read_bytes(), list(sce.read_sweep(SAVED / name))
    ends = [place for place, byte in enumerate(whole) if byte == ord("\n")][-len(rows) :]
    path = tmp_path / name
    for cut in range(len(whole) + 1):
        path.write_bytes(whole[:cut])
        store = RowFile(path)
        kept = sum(end <= cut for end in ends)
        assert len(store.earlier) == kept
        for row in rows[kept:]:
            store.add(row)
        store.close()
        assert path.read_bytes() == whole


@BOTH
def test_reading_passes_over_an_unfinished_line_with_a_warning(name, tmp_path):
    (tmp_path / name).write_bytes((SAVED / name).read_bytes()[:-20])
    with pytest.warns(sce.SceWarning, match="last line is unfinished"):
        assert len(list(sce.read_sweep(tmp_path / name))) == 3


LINE = (SAVED / "rows.jsonl").read_bytes().splitlines(keepends=True)[0]
TABLE = (SAVED / "rows.csv").read_bytes()


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.csv", WORKSHOP.read_bytes(), "line 1, .* not the header of a sweep.*left as it is"),
        ("a.csv", b"my notes", "left as it is"),
        ("a.csv", b"\xff\xfe\x00", "left as it is"),
        ("a.csv", TABLE + b"a,b\n", "line 6, .* 2 cells.*Delete the line"),
        ("a.jsonl", b"my notes", "left as it is"),
        ("a.jsonl", b'{"format": 1, "status": "optimal"}', "lacks the key 'file'"),
        ("a.jsonl", LINE + b"[]\n" + LINE, "line 2, .*Delete the line"),
        ("a.jsonl", LINE + LINE.replace(b'"format": 1', b'"format": 99')[:-1], "Upgrade sce"),
    ],
    ids=range(8),
)
def test_another_file_is_refused_and_left_alone(name, content, words, tmp_path):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(sce.InputError, match=words):
        sce.sweep(WORKSHOP, 1, 1, output=tmp_path / name)
    assert (tmp_path / name).read_bytes() == content


def test_csv_keeps_its_own_columns_and_takes_a_long_cell(tmp_path):
    head, *lines = TABLE.splitlines()
    path = tmp_path / "rows.csv"
    edited = [b"\xef\xbb\xbfnote," + head, *(b"mine," + line for line in lines)]
    path.write_bytes(b"\r\n".join(edited))
    row = next(sce.read_sweep(path)) | {"note": None, "names": {"1": "x" * 200_000}}
    store = RowFile(path)
    store.add(row)
    store.close()
    *earlier, last = sce.read_sweep(path)
    assert ([row["note"] for row in earlier], last) == (["mine"] * 4, row)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(sce.InputError, match=r"Cannot read .*gone\.csv"):
        list(sce.read_sweep(tmp_path / "gone.csv"))
