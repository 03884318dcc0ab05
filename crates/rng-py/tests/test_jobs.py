import datetime
import json
import pickle
import random

import numpy as np
import pandas as pd
import pytest
import scipy.stats
from numpy.testing import assert_array_equal

import rngkit

pytestmark = pytest.mark.filterwarnings("ignore::rngkit.Note")
VALUES = np.random.default_rng(1).gamma(2.5, 4, 300)


def mean_of(data, **flags):
    return rngkit.fit(data, "exponential", rounded=False, **flags).fits[0].parameters.mean


def test_a_report_is_the_commands(rng, tmp_path):
    path = tmp_path / "-values.txt"
    np.savetxt(path, VALUES)
    report = rngkit.fit(path)
    assert report == json.loads(rng("fit", path, "--json"))
    assert f"{report}\n" == rng("fit", path).decode()
    report.save(tmp_path / "ours.html")
    rng("fit", path, "-o", tmp_path / "theirs.html")
    assert (tmp_path / "ours.html").read_bytes() == (tmp_path / "theirs.html").read_bytes()
    again = pickle.loads(pickle.dumps(report))
    assert (again, str(again), again.fits[0].aic) == (report, str(report), report.fits[0].aic)
    assert "<svg" in again._repr_html_()


@pytest.mark.parametrize(
    "form",
    [
        list,
        np.array,
        pd.Series,
        lambda x: pd.Series([*x, None], dtype="Float64"),
        lambda x: pd.Series(map(str, x), name="1"),
        lambda x: np.append(x, np.nan),
        lambda x: np.ma.masked_less([*x, -1], 0),
        lambda x: [None, *x],
        lambda x: pd.DataFrame({"id": range(len(x)), "x": x}),
        lambda x: pd.Series(pd.to_timedelta(x, unit="s")),
        lambda x: pd.to_timedelta(x, unit="s").to_numpy(),
        lambda x: [datetime.timedelta(seconds=value) for value in x],
        lambda x: pd.Series(pd.to_datetime(np.cumsum([0, *x]), unit="s", utc=True)),
        lambda x: pd.to_datetime(np.cumsum([0, *x]), unit="s").to_numpy(),
    ],
)
def test_data_comes_in_many_forms(form):
    assert mean_of(form(VALUES)) == pytest.approx(VALUES.mean(), rel=1e-6)


def test_censoring_and_counts_come_as_columns_or_names():
    seen, times = VALUES < 15, np.minimum(VALUES, 15)
    frame = pd.DataFrame({"t": times, "seen": seen})
    expected = pytest.approx(times.sum() / seen.sum(), rel=1e-6)
    assert mean_of(times, event=seen) == expected
    assert mean_of(frame, event="seen") == expected
    assert mean_of([1.5, 2.5, 4], frequency=[3, 2, 1]) == pytest.approx(2.25)


def test_a_fit_can_be_sampled_even_if_nothing_fits():
    report = rngkit.fit(VALUES)
    expected = rngkit.Generator(seed=3).sample(report.recommended, 5)
    assert_array_equal(report.sample(5, seed=3), expected)
    assert_array_equal(rngkit.Generator(seed=3).sample(report, 5), expected)
    assert rngkit.Distribution(report.fits[1]).spec.startswith(report.fits[1].spec[:5])
    lumps = rngkit.fit(np.concatenate([VALUES + 100 * k for k in range(4)]))
    assert set(lumps.sample(1000) // 100) == {0, 1, 2, 3}


def test_tests_agree_with_scipy():
    ours = rngkit.test(VALUES, "ks", dist=rngkit.Distribution("gamma", shape=2.5, scale=4))
    theirs = scipy.stats.kstest(VALUES, scipy.stats.gamma(2.5, scale=4).cdf)
    assert ours.tests[0].p_value == pytest.approx(theirs.pvalue, rel=1e-6)
    two = rngkit.test(VALUES[:99], "ks", against=VALUES[99:]).tests[0]
    assert two.p_value == pytest.approx(scipy.stats.ks_2samp(VALUES[:99], VALUES[99:]).pvalue)
    counted = rngkit.test(test="chi-square", counts=[40, 60]).tests[0]
    assert counted.p_value == pytest.approx(scipy.stats.chisquare([40, 60]).pvalue)


def test_rates_count_each_hour_by_the_local_clock():
    times = pd.Series(pd.date_range("2026-05-04", periods=96, freq="30min", tz="Asia/Tokyo"))
    report = rngkit.rates(times[times.dt.hour < 6], unit="hours")
    assert report.rates == [2] * 6 + [0] * 18
    assert report.sample(until=24).max() < 6


def test_notes_are_warnings_at_the_callers_line():
    with pytest.warns(rngkit.Note, match="missing") as caught:
        mean_of([*VALUES, None])
    with pytest.warns(rngkit.Note, match="not r's own") as more:
        rngkit.Generator("r").sample("normal", 1)
    assert {warning.filename for warning in [*caught, *more]} == {__file__}


def test_the_battery_judges_any_source():
    numpys, randu = np.random.default_rng(1), rngkit.Generator("randu")
    sound = [
        numpys,
        np.random.SFC64(1).random_raw,
        rngkit.Generator("mrg32k3a"),
        numpys.random,
        numpys.bytes,
        numpys.integers(0, 2**32, 300_000, dtype=np.uint32),
        lambda n: numpys.integers(0, 2**31, n),
    ]
    assert [rngkit.battery(source, n=3e5).reject for source in sound] == [False] * len(sound)
    for twister in [np.random.MT19937(1).random_raw, np.random.RandomState(1), random.Random(1)]:
        failed = [own.test for own in rngkit.battery(twister, n=3e5).tests if own.reject]
        assert failed and all("linear-complexity" in name for name in failed)
    for flawed in [randu, randu.uniforms, randu.uniforms(300_000)]:
        assert rngkit.battery(flawed, n=3e5).reject


def test_analysis_gives_integers():
    assert rngkit.analyze("mt19937").period == 2**19937 - 1
    assert rngkit.analyze(rngkit.Generator("lcg(a=17,c=43,m=100)", 27)).period == 4


def test_text_stays_text():
    shown = rngkit.fit(pd.DataFrame({"<script>": VALUES}), "gamma")._repr_html_()
    assert "&lt;script&gt;" in shown
    assert "<script" not in shown + rngkit.plot(pd.Series(VALUES, name="<script>"))._repr_html_()


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: rngkit.fit([]), ValueError, "no values"),
        (lambda: rngkit.fit(None), ValueError, "no data"),
        (lambda: rngkit.fit(3), TypeError, "int"),
        (lambda: rngkit.fit("nowhere.csv"), ValueError, "nowhere.csv"),
        (lambda: rngkit.fit([1, 2, np.inf]), ValueError, "inf"),
        (lambda: rngkit.fit([1j, 2j]), ValueError, "real"),
        (lambda: rngkit.fit(VALUES, colum="x"), TypeError, "did you mean column"),
        (lambda: rngkit.fit(VALUES, unit="weeks"), ValueError, "minutes"),
        (lambda: rngkit.fit(VALUES, event=[1]), ValueError, "length"),
        (lambda: rngkit.test(VALUES, "kolmogorof"), ValueError, "kolmogorof"),
        (lambda: rngkit.battery(lambda n: "text"), TypeError, "array"),
        (lambda: rngkit.battery(lambda n: 1 // 0), ZeroDivisionError, "zero"),
        (lambda: rngkit.analyze("randu").save("x.html"), ValueError, ".txt, .json"),
    ],
)
def test_bad_input_names_its_cause(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_the_command_keeps_its_exit_status(rng):
    assert b"Verdict: fail" in rng("battery", "--gen", "randu", "-n", "1e6", "--check", status=1)
    assert rng("sample", "gama", status=2) == b""


@pytest.mark.filterwarnings("ignore::rngkit.Note")
def test_frames_and_lists_are_not_misread():
    times = pd.Series(pd.date_range("2026-03-02 08:00", periods=50, freq="4min"))
    split = pd.DataFrame({"date": times.dt.normalize(), "time": times.dt.time})
    assert rngkit.rates(split, every="4h").counts == [0, 0, 50, 0, 0, 0]
    with pytest.raises(ValueError, match="two columns are named 'a'"):
        rngkit.fit(pd.DataFrame([[1, 2], [3, 5]], columns=["a", "a"]))
    with pytest.raises(TypeError, match="duration"):
        rngkit.Distribution("empirical", values=np.array([60, 90], "m8[ns]"))
    words = np.random.default_rng(1).integers(0, 2**64, 10_000, dtype=np.uint64)
    assert rngkit.battery(words.tolist()).bits == 64
