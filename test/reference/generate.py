"""Writes python.json: expected values that share no code with garchlab. Needs SciPy and mpmath."""
import json
from pathlib import Path

import mpmath as mp
import numpy as np
from scipy import stats

mp.mp.dps = 40
here = Path(__file__).parent


def t_pdf(x, nu):
    return mp.gamma((nu + 1) / 2) / mp.gamma(nu / 2) / mp.sqrt(nu * mp.pi) * (1 + x * x / nu) ** (-(nu + 1) / 2)


def t_cdf(x, nu):
    tail = mp.betainc(nu / 2, 0.5, 0, nu / (nu + x * x), regularized=True) / 2
    return tail if x < 0 else 1 - tail


def scaled_quad(f, points):
    # mpmath's error control is absolute, so a tiny integrand is scaled up first.
    size = max(abs(f(p)) for p in points)
    return size * mp.quad(lambda u: f(u) / size, points)


def over_chi(f, nu):
    constant = 2 * (nu / 2) ** (nu / 2) / mp.gamma(nu / 2)
    weighted = lambda v: constant * mp.exp(nu * v - nu * mp.exp(2 * v) / 2) * f(mp.exp(v))
    return scaled_quad(weighted, mp.linspace(-45, -8, 38) + mp.linspace(-7.75, 3, 44))


def forms(name, nu=None, skew=None):
    """Density, CDF, mean and variance of the textbook form, and SciPy's version of it if there is one."""
    nu, skew = nu and mp.mpf(nu), skew and mp.mpf(skew)
    if name == "normal":
        return mp.npdf, mp.ncdf, 0, 1, stats.norm()
    if name == "studentT":
        return lambda x: t_pdf(x, nu), lambda x: t_cdf(x, nu), 0, nu / (nu - 2), stats.t(float(nu))
    if name == "skewNormal":
        pdf = lambda x: 2 * mp.npdf(x) * mp.ncdf(skew * x)
        mean = skew * mp.sqrt(2 / mp.pi / (1 + skew**2))
        cdf = lambda x: scaled_quad(pdf, [x - 2 ** (k / 2) / 512 for k in range(30, -1, -1)] + [x])
        return pdf, cdf, mean, 1 - mean**2, stats.skewnorm(float(skew))
    if name == "alphaSkewNormal":
        mass = 2 + skew**2
        pdf = lambda x: ((1 - skew * x) ** 2 + 1) / mass * mp.npdf(x)
        mean = -2 * skew / mass
        return pdf, lambda x: mp.ncdf(x) + skew * (2 - skew * x) / mass * mp.npdf(x), mean, (2 + 3 * skew**2) / mass - mean**2, None
    if name == "noncentralT":
        mean = skew * mp.sqrt(nu / 2) * mp.gamma((nu - 1) / 2) / mp.gamma(nu / 2)
        pdf = lambda x: over_chi(lambda s: s * mp.npdf(x * s - skew), nu)
        cdf = lambda x: over_chi(lambda s: mp.ncdf(x * s - skew), nu)
        return pdf, cdf, mean, nu * (1 + skew**2) / (nu - 2) - mean**2, stats.nct(float(nu), float(skew))
    if name == "ged":
        tail = lambda x: mp.gammainc(1 / nu, abs(x) ** nu, mp.inf, regularized=True) / 2
        pdf = lambda x: nu * mp.exp(-abs(x) ** nu) / 2 / mp.gamma(1 / nu)
        return pdf, lambda x: tail(x) if x < 0 else 1 - tail(x), 0, mp.gamma(3 / nu) / mp.gamma(1 / nu), stats.gennorm(float(nu))
    # Hansen (1994), equations 10 to 13, which are standardised already.
    c = mp.gamma((nu + 1) / 2) / mp.sqrt(mp.pi * (nu - 2)) / mp.gamma(nu / 2)
    a = 4 * skew * c * (nu - 2) / (nu - 1)
    b = mp.sqrt(1 + 3 * skew**2 - a**2)
    side = lambda z: 1 - skew if z < -a / b else 1 + skew
    pdf = lambda z: b * c * (1 + ((b * z + a) / side(z)) ** 2 / (nu - 2)) ** (-(nu + 1) / 2)
    cdf = lambda z: side(z) * t_cdf((b * z + a) / side(z) * mp.sqrt(nu / (nu - 2)), nu) - (0 if z < -a / b else skew)
    return pdf, cdf, 0, 1, None


def tabulate(name, **shape):
    pdf, cdf, mean, variance, peer = forms(name, **shape)
    deviation = mp.sqrt(variance)
    if peer is not None:
        for x in (-1.0, 0.3):
            assert abs(peer.pdf(x) - pdf(mp.mpf(x))) < 1e-8 and abs(peer.cdf(x) - cdf(mp.mpf(x))) < 1e-8, (name, shape)
    far = [-1e4, -50, 50, 1e4] if name in ("studentT", "noncentralT", "skewT") else [-15, 15]
    rows = [[z, float(deviation * pdf(mean + deviation * z)), float(cdf(mean + deviation * z))] for z in far + [-6, -2, -0.3, 0.8, 3]]
    return {"name": name, "shape": shape, "rows": [row for row in rows if row[1] > 1e-290]}


tables = [tabulate("normal")] + [tabulate("studentT", nu=nu) for nu in (2.5, 5, 60)]
tables += [tabulate("skewNormal", skew=s) for s in (-1.4, 0.08, 5)] + [tabulate("alphaSkewNormal", skew=s) for s in (-0.4, 1.3)]
tables += [tabulate("noncentralT", nu=nu, skew=s) for nu, s in ((5.4, 0.014), (3, -1.2), (7, 3), (40, -2))]
tables += [tabulate("skewT", nu=nu, skew=s) for nu, s in ((5, -0.3), (12, 0.7))] + [tabulate("ged", nu=nu) for nu in (0.7, 1.3, 2.5)]

returns = np.loadtxt(here / "../../data/bundled/dem-gbp.csv", skiprows=1)
days = len(returns)
first, second = np.abs(np.sin(np.arange(days))), np.cos(np.arange(days)) ** 2


def likelihood(name, p):
    """Normal errors and the presample start-up, straight from the equations of docs/models.md."""
    padded = np.r_[0, 0, returns - p["mu"]]
    e = padded[2:] - p.get("phi", 0) * padded[1:-1] - p.get("phi2", 0) * padded[:-2]
    s2 = np.mean(e**2)
    manly = lambda x, key: np.expm1(p[key] * x) / p[key] if key in p else x
    effects = p["gamma"] * manly(first, "lambda") + p["gamma2"] * manly(second, "lambda2") if name.startswith("garch-x") else np.zeros(days)
    h = []
    for t in range(days):
        square = lambda lag: e[t - lag] ** 2 if t >= lag else s2
        fall = lambda lag: min(e[t - lag], 0) ** 2 if t >= lag else s2 / 2
        past = lambda lag: h[t - lag] if t >= lag else s2
        if name == "egarch":
            z = e[t - 1] / np.sqrt(h[-1]) if t else 0
            h.append(np.exp(p["omega"] + p["alpha"] * (abs(z) if t else 1) + p["gamma"] * z + p["beta"] * np.log(past(1))))
        elif name == "log-garch":
            h.append(np.exp(p["omega"] + p["alpha"] * np.log(square(1)) + p["beta"] * np.log(past(1))))
        else:
            value = p["omega"] + (effects[t - 1] if t else effects.mean())
            for lag, suffix in ((1, ""), (2, "2")):
                value += p.get("alpha" + suffix, 0) * square(lag) + p.get("beta" + suffix, 0) * past(lag)
                value += p.get("gamma" + suffix, 0) * fall(lag) if name == "gjr22" else 0
            h.append(value)
    return {"name": name, "params": p, "value": stats.norm.logpdf(e, scale=np.sqrt(h)).sum()}


base = dict(mu=0.01, omega=0.02, alpha=0.1, beta=0.7)
likelihoods = [
    likelihood("arch2", dict(mu=0.01, omega=0.1, alpha=0.3, alpha2=0.2)),
    likelihood("garch-ar2", dict(base, phi=0.1, phi2=-0.05)),
    likelihood("gjr22", dict(base, alpha2=0.02, beta2=0.1, gamma=0.05, gamma2=-0.01)),
    likelihood("egarch", dict(mu=0.01, omega=-0.4, alpha=0.3, beta=0.9, gamma=-0.04)),
    likelihood("log-garch", dict(mu=0.01, omega=0.03, alpha=0.05, beta=0.9)),
    likelihood("garch-x", dict(base, gamma=0.03, gamma2=0.01)),
    likelihood("garch-x-exponential", dict(base, gamma=0.03, gamma2=0.01, **{"lambda": 0.7, "lambda2": -0.4})),
]

student = stats.t(5, scale=np.sqrt(3 / 5))
tails = {"t5Quantile": student.ppf(0.01), "t5Mean": student.expect(lambda z: z, ub=student.ppf(0.01), conditional=True)}
source = f"mpmath {mp.__version__} at 40 digits, checked against SciPy; NumPy and SciPy for the rest"
(here / "python.json").write_text(json.dumps({"source": source, "laws": tables, "likelihoods": likelihoods, "tails": tails}))
