"""Slips that a porting team makes, each planted in a whole rewrite and met by the default series of decks."""

import pytest
from whole_rewrites import checked, rewrite

from fanfold.harness.check.output.documents import as_json
from fanfold.harness.check.programs.decks import DeckInput

# The routine, its text, the slip, and the stage that must be named.
CUDS = {
    "a half rounded to even": ("roundd", "int(v * power + half)", "round(v * power)", "conversion"),
    "floor for cutting": ("roundd", "int(v * power + half)", "int((v * power + half) // 1)", "conversion"),
    "densities upside down": ("convrt", "com.dm[j] / com.dt[j]", "com.dt[j] / com.dm[j]", "conversion"),
    "rounded twice": ("convrt", "x[j] / com.factor", "roundd(com, x[j], com.ix) / com.factor", "conversion"),
    "passed over only above": ("cuds", "com.s1 >= com.s2", "com.s1 > com.s2", "conversion"),
    "a lost sign": ("cumul", "-rv * v[l]", "rv * v[l]", "line"),
    "a missing weight": ("cumul", "gap * gap / step", "gap * gap", "line"),
    "a stalled step not counted": ("cumul", "elif com.mend[6]", "else", "line"),
    "> for >= at the last end": ("sectns", "icrv[nn] >= com.s2", "icrv[nn] > com.s2", "line"),
    "> for >= at the first end": ("sectns", "icrv[jk] >= com.s2", "icrv[jk] > com.s2", "line"),
    "the other of two equal ends": ("sectns", "icrv[jk] > icrv[nn]", "icrv[jk] >= icrv[nn]", "line"),
    "a point too many kept": ("sectns", "j2 - j1 >= 2 * num", "j2 - j1 > 2 * num", "line"),
    "> for >= at the maverick value": ("contrb", "icrv[i] >= com.s2", "icrv[i] > com.s2", "contributions"),
    "> for >= at the suspect value": ("contrb", "icrv[i] >= com.s1", "icrv[i] > com.s1", "contributions"),
    "a sign on zero": ("contrb", "(y[i] - y[k]) < 0", "(y[i] - y[k]) <= 0", "contributions"),
    "ratios that delete other ends": ("contrb", "icv[i] / rv", "0.9 * icv[i] / rv", "contributions"),
    "the F test inverted": ("judge", "fr <= com.trob", "fr > com.trob", "tests"),
    "< for <= at the F point": ("judge", "fr <= com.trob", "fr < com.trob", "tests"),
    "the wrong column of a table": ("judge", "prob[nruns - 1][2]", "prob[nruns - 1][1]", "tests"),
    "a variance of zero compared": ("compar", "zulu[i][j][ib] > 0", "zulu[i][j][ib] >= 0", "tests"),
    "no Bartlett's correction": ("bartlt", ") / corr", ")", "tests"),
    "a variance not averaged": ("bartlt", "div(va, span * nruns)", "div(va, span)", "averages"),
}  # fmt: skip
CALIB = {
    "left hand ignored": ("header", "com.left != 0", "False", "header"),
    ">= for > at a dial of 5": ("micron", "na > 5", "na >= 5", "cards"),
    "<= for < at a dial of -5": ("micron", "na < -5", "na <= -5", "cards"),
    "a level leg taken for parallel": ("linlin", "elif y1 != 0", "elif False", "cards"),
    "a shift from the start": ("closout", "xc - xs, yc - ys", "xs - xc, ys - yc", "close-out"),
    "n for n - 1": ("statone", "svx2 / (ll - 1)", "svx2 / ll", "pointing"),
    "a fraction for percent": ("statall", "(sx * sy)) * 100", "(sx * sy))", "pooled pointing"),
    "the last of two equal corners": ("orient", "elif p == a25", "elif p == a25 and p != a21", "free fit"),
    "or for and at the origin": ("fidfit2", "x[i] == 0 and y[i] == 0", "x[i] == 0 or y[i] == 0", "free fit"),
    "no mirror images": ("exact", "div(c2pd2rt, admbc)", "div(c2pd2rt, abs(admbc))", "linear fit"),
    "atan2 the wrong way round": ("exact", "atan2(c, d)", "atan2(d, c)", "linear fit"),
    "a wrong count of unknowns": ("nonlin", "2 * com.n - 18", "2 * com.n - 9", "case polynomials"),
    "a turn the wrong way": ("compvs", "krotc in (2, 3)", "krotc in (3, 4)", "case averages"),
    "a term left out": ("wmean", "(dfsum + delx)", "dfsum", "weighted mean"),
    "a small angle for its cosine": ("finlin", "com.sy * cos(com.alpha)", "com.sy", "final linear"),
    "a loop one short": ("grand", "for i in do(1, 9)", "for i in do(2, 9)", "common polynomials"),
    "arguments exchanged": ("finnon", "bx(com.a, 11, dx, dy)", "bx(com.a, 11, dy, dx)", "final residuals"),
    "the wrong columns": ("prgrid", "47, 9", "43, 9", "grid corrections"),
    "a nanometre too many": ("summary", "cal[4] / real(1000)", "(cal[4] + 1) / real(1000)", "summary"),
    "cards out of order": ("handon", "v[i + 19] = a[i][11]", "v[29 - i] = a[i][11]", "header cards"),
}  # fmt: skip
SLIPS = [
    pytest.param(program, slip[:3], slip[3], id=f"{program}: {name}")
    for program, slips in (("cuds", CUDS), ("calib", CALIB))
    for name, slip in slips.items()
]


@pytest.mark.parametrize(("program", "slip", "stage"), SLIPS)
def test_a_slip_fails_at_its_stage(program, slip, stage, monkeypatch):
    # To save time, look for no errata, and go past the first failing deck only if it names another stage.
    monkeypatch.setattr(DeckInput, "explaining_errata", lambda *_: [])
    result = checked(program, rewrite(slip=slip), max_failures=1)
    if as_json(result)["stage"] != stage:
        result = checked(program, rewrite(slip=slip))
    assert result.plan.decks == 50
    assert as_json(result)["stage"] == stage
