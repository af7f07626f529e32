import pickle
import zoneinfo
from datetime import UTC, datetime
from importlib.resources import files

import airportsdata
import pytest

from solver.files import local_time
from solver.files.reading.values.zones import named_zone
from solver.model.flights.airports import time_zone, zone_names
from solver.model.flights.clock import to_minutes
from tests.files.helpers import HEADER, legs, read

NOON = to_minutes(datetime(2026, 1, 15, 12, tzinfo=UTC))


@pytest.fixture
def system_with_tokyo_at_utc(tmp_path):
    def use(path):
        zoneinfo.reset_tzpath(path)
        zoneinfo.ZoneInfo.clear_cache()
        time_zone.cache_clear()
        named_zone.cache_clear()

    (tmp_path / "Asia").mkdir()
    (tmp_path / "Asia/Tokyo").write_bytes(files("tzdata").joinpath("zoneinfo/UTC").read_bytes())
    before = zoneinfo.TZPATH
    use([tmp_path])
    yield
    use(before)


def test_the_systems_zones_are_neither_used_nor_changed(system_with_tokyo_at_utc):
    assert local_time(NOON, "NRT").hour == 21
    for times in ("local", "asia/tokyo"):
        reading = read(f"{HEADER}F,NRT,KIX,2026-01-15 21:00,22:00", times=times)
        assert legs(reading)[0][3] == "2026-01-15T12:00Z"
    assert not zoneinfo.ZoneInfo("Asia/Tokyo").utcoffset(datetime(2026, 1, 15))


def test_a_local_time_can_be_pickled():
    moment = local_time(NOON, "YVR")
    again = pickle.loads(pickle.dumps(moment))
    assert (again, str(again.tzinfo)) == (moment, "America/Vancouver")


def test_the_package_has_every_airports_zone():
    assert {row["tz"] for row in airportsdata.load().values()} <= set(zone_names())
