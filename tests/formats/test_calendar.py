import re
from datetime import UTC, date, datetime

import icalendar
import pytest

import sce_core as sce
from sce_formats.tables.periods import periods
from sce_formats.writers import ics

DAYS = ["2027-01-03", "2027-01-10", "2027-01-17"]


def planned(names=("Ann", "Bo", "Cy", "Di"), terms=DAYS, seats=(2, 0, 2), **asked):
    return sce.solve(None, roster=sce.Roster(terms=terms, candidates=names), seats=seats, **asked)


@pytest.fixture
def events(tmp_path):
    def written(result, **more):
        assert sce.write_result(tmp_path / "a.ics", result, None, **more)
        data = (tmp_path / "a.ics").read_bytes()
        assert all(len(line) <= 75 for line in data.split(b"\r\n"))
        assert not re.search(rb"[\0-\x08\x0a-\x1f]", data.replace(b"\r\n", b""))
        return icalendar.Calendar.from_ical(data).walk("VEVENT")

    return written


@pytest.mark.parametrize(
    ("name", "start", "end"),
    [
        ("2027-04-03", "2027-04-03", "2027-04-04"),
        ("2027/4/3 Room 2", "2027-04-03", "2027-04-04"),
        ("Sat 3 April 2027", "2027-04-03", "2027-04-04"),
        ("April 3rd, 2027", "2027-04-03", "2027-04-04"),
        ("Week 1 Jan 3 2027", "2027-01-03", "2027-01-04"),
        ("3. März 2027", "2027-03-03", "2027-03-04"),
        ("03/03/2027", "2027-03-03", "2027-03-04"),
        ("4/13/2027", "2027-04-13", "2027-04-14"),
        ("2027-04-03 to 2027-04-09", "2027-04-03", "2027-04-10"),
        ("2027-04-03T09:00:00", "2027-04-03 09:00", "2027-04-03 10:00"),
        ("13.04.2027 9.30", "2027-04-13 09:30", "2027-04-13 10:30"),
        ("3 Apr 2027 12am", "2027-04-03 00:00", "2027-04-03 01:00"),
        ("2027-04-03 09:00–10:30", "2027-04-03 09:00", "2027-04-03 10:30"),
        ("2027-04-03 Room 2 09:00", "2027-04-03 09:00", "2027-04-03 10:00"),
        ("2027-04-03 2-4pm", "2027-04-03 14:00", "2027-04-03 16:00"),
        ("2027-04-03 2pm-4", "2027-04-03 14:00", "2027-04-03 16:00"),
        ("2027-04-03 9am-21:30", "2027-04-03 09:00", "2027-04-03 21:30"),
        ("2027-04-03 11 to 1 p.m.", "2027-04-03 11:00", "2027-04-03 13:00"),
        ("2027-04-03 10-2am", "2027-04-03 22:00", "2027-04-04 02:00"),
        ("2027-04-03 9h-10h30", "2027-04-03 09:00", "2027-04-03 10:30"),
        ("2027-04-03 22:00-06:00", "2027-04-03 22:00", "2027-04-04 06:00"),
        ("2027-04-03 18:00 - 2027-04-05 08:00", "2027-04-03 18:00", "2027-04-05 08:00"),
    ],
)
def test_a_name_gives_its_period(name, start, end):
    kind = datetime if " " in start else date
    assert periods([name]) == [(kind.fromisoformat(start), kind.fromisoformat(end))]


@pytest.mark.parametrize(
    "name",
    [
        *("1", "Thu 09:00", "3 April", "April 2027", "03/04/27", "2027-02-30", "13/13/2027"),
        *("3-9 Jan 2027", "Mon 4 to Fri 8 Jan 2027", "2027-04-09 to 2027-04-03", "9999-12-31"),
        *("2027-04-03 25:00", "2027-04-03 9-11", "2027-04-03T09:00+01:00"),
        *("2027-04-03T09:00-05:00", "2027-04-03T09:00Z", "2027-04-03 09:00 and 11:00"),
    ],
)
def test_what_is_no_date_is_refused_with_the_fix(name):
    with pytest.raises(sce.InputError, match=r"is not one.*Write the year first"):
        periods([name])


def test_other_terms_settle_which_number_is_the_day():
    assert periods(["03/04/2027 9:00", "17/04/2027"])[0][0] == datetime(2027, 4, 3, 9)
    assert periods(["03/04/2027", "04/17/2027"])[0][0] == date(2027, 3, 4)
    for names in (["03/04/2027"], ["03/04/2027", "13/04/2027", "04/13/2027"]):
        with pytest.raises(sce.InputError, match="day or the month"):
            periods(names)


def test_each_term_with_seats_is_an_event(events):
    result = planned(terms=["2027-01-03", "2027-01-10", "2027-01-17 09:00"])
    day, hour = events(result)
    assert (day["dtstart"].dt, day["dtend"].dt) == (date(2027, 1, 3), date(2027, 1, 4))
    assert day["dtstart"].params["VALUE"] == "DATE"
    assert hour["dtstart"].dt == datetime(2027, 1, 17, 9)
    assert day["summary"] == f"Members: {', '.join(result.committees[0])}"


def test_names_stay_text(events):
    names = ["=1+1", 'a,b;c:"d"', "x\r\nEND:VEVENT\nBEGIN:VEVENT", "é" * 90 + "\x1b\ud800", "A\\Nb"]
    (event,) = events(planned(names, DAYS[:1], [5]))
    summary = event["summary"].replace("\u2060", "")
    for name in ("=1+1", names[1], "x\\r\nEND:VEVENT\nBEGIN:VEVENT", "é" * 90, "A\\Nb"):
        assert name in summary


def test_a_new_plan_updates_the_old_events(events, monkeypatch):
    old = events(planned())

    class Later(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime(2090, 1, 1, tzinfo=UTC)

    monkeypatch.setattr(ics, "datetime", Later)
    new = events(planned(["Ed", "Flo", "Gus", "Hal"], ["3 Jan 2027", "10 Jan 2027", "17 Jan 2027"]))
    for before, after in zip(old, new, strict=True):
        assert before["uid"] == after["uid"]
        assert before["sequence"] < after["sequence"] < 2**31
        assert before["dtstamp"].dt < after["dtstamp"].dt


def test_rotas_people_and_terms_of_one_day_have_their_own_uids(events):
    result = planned(terms=["2027-01-03 early", "2027-01-03 noon", "2027-01-03 late"])
    found = [*events(result), *events(planned(words="usher,week"))]
    found += [event for who in result.names for event in events(result, person=who)]
    assert len({event["uid"] for event in found}) == len(found) == 8


def test_a_lost_term_is_cancelled(events):
    names = ["Ann", "Bo", "Cy", "Di", "Ed"]
    first = planned(names)
    who = first.committees[0][0]
    (old,) = events(first, person=who.upper())
    (new,) = events(planned(names, keep=first, withdraw=who), person=who)
    assert (old["status"], new["status"], new["uid"]) == ("CONFIRMED", "CANCELLED", old["uid"])
    off = events(planned(names, seats=(0, 0, 2), keep=first))
    assert [event["status"] for event in off] == ["CANCELLED", "CONFIRMED"]


def test_nothing_is_written_without_events(tmp_path):
    result = planned(seats=(1, 0, 1))
    idle = next(who for who in result.names if (who,) not in result.committees)
    assert not sce.write_result(tmp_path / "a.ics", result, None, person=idle)
    assert not sce.write_result(
        tmp_path / "a.ics", planned(seats=(1, 0, 1), withdraw="Bo"), None, person="Bo"
    )
    assert not list(tmp_path.iterdir())
