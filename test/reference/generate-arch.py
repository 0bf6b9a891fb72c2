"""Writes arch.json: expected values from Python's arch, and from plain NumPy loops. Run from the project's root."""

import json

import arch
import numpy as np
from arch.bootstrap import MCS
from arch.univariate import ARCHInMean, FIGARCH, GARCH, LS, ConstantMean

x = np.loadtxt("data/bundled/dem-gbp.csv", skiprows=1)
prices = np.loadtxt("data/bundled/sp500.csv", delimiter=",", skiprows=1, usecols=4)
sp500 = 100 * np.diff(np.log(prices))
days = np.arange(len(x))
out = {"source": f"arch {arch.__version__}, NumPy {np.__version__}"}


def estimates(model, names):
    """arch's start-up is set to ours, the sample's variance."""
    result = model.fit(disp="off", backcast=x.var(), tol=1e-12)
    return {"params": dict(zip(names, result.params)), "logLikelihood": result.loglikelihood}


for form, name in [("var", "variance"), ("vol", "volatility")]:
    out[name] = estimates(ARCHInMean(x, volatility=GARCH(), form=form), ["mu", "premium", "omega", "alpha", "beta"])
out["slope"] = estimates(LS(x, (days % 5 == 0)[:, None] * 1.0, volatility=GARCH()), ["mu", "slope", "omega", "alpha", "beta"])
out["figarch"] = estimates(ConstantMean(x, volatility=FIGARCH()), ["mu", "omega", "alpha", "d", "beta"])

# FIGARCH's recursion at given values, on a series long enough for several blocks of Fourier transforms.
long = np.concatenate([sp500, sp500[::-1]])
figarch, values, variance = FIGARCH(), np.array([0.04, 0.1, 0.5, 0.45]), np.zeros(len(long))
bounds, level = np.tile([0, np.inf], (len(long), 1)), np.mean(long**2)
figarch.compute_variance(values, long, variance, level, bounds)
out["figarchPath"] = {
    "params": dict(zip(["omega", "alpha", "d", "beta"], values)),
    "variance": {day: variance[day] for day in [0, 1, 999, 1001, 3096, 6192, 6193, len(long) - 1]},
    "forecast": list(figarch.forecast(values, long, level, bounds, horizon=20).forecasts[-1]),
}

# Ten days' loss under GJR, over a million paths.
out["tenDays"] = {}
gjr = arch.arch_model(sp500[:5000], p=1, o=1, q=1, dist="t")
gjr.distribution = arch.univariate.StudentsT(seed=1)
gjr = gjr.fit(disp="off")
for method, name in [("simulation", "model"), ("bootstrap", "historical")]:
    paths = gjr.forecast(horizon=10, method=method, simulations=10**6, random_state=np.random.RandomState(1))
    sums = paths.simulations.values[-1].sum(axis=1)
    cut = np.quantile(sums, 0.01)
    out["tenDays"][name] = [-cut, -sums[sums <= cut].mean()]

# The confidence set among exponentially weighted variance forecasts, by QLIKE.
losses = []
for decay in [0.85, 0.9, 0.94, 0.97, 0.99, 1]:
    forecasts = np.full(len(x), 0.22)
    for day in days[1:]:
        forecasts[day] = decay * forecasts[day - 1] + (1 - decay) * x[day - 1] ** 2
    losses.append(np.log(forecasts) + x**2 / forecasts)
out["confidenceSet"] = {}
for method, name in [("R", "range"), ("max", "max")]:
    mcs = MCS(np.array(losses).T, size=0.1, reps=20000, method=method, seed=1)
    mcs.compute()
    out["confidenceSet"][name] = list(mcs.pvalues.sort_index().Pvalue)

# No library has every term at once, so this is the model of docs/models.md, day by day.
first, second = np.abs(np.sin(days)), np.cos(days) ** 2
mean = {"mu": 0.02, "phi": 0.3, "theta": -0.2, "theta2": 0.1, "slope": 0.05, "premium": -0.15}


def likelihood(p, power, to_variance, from_variance, shock, first_shock):
    def residuals(variance_of):
        deviations, e, h = [0], [0, 0], []
        for day in days:
            h.append(variance_of(day, e[-1]))
            deviations.append(x[day] - p["mu"] - p["slope"] * first[day] - p["premium"] * h[-1] ** (power / 2))
            e.append(deviations[-1] - p["phi"] * deviations[-2] - p["theta"] * e[-1] - p["theta2"] * e[-2])
        return np.array(e[2:]), np.array(h)

    start, _ = residuals(lambda day, e: x.var())
    state = [from_variance(np.mean(start**2))]

    def step(day, e):
        news = shock(e, to_variance(state[0])) if day else first_shock(start)
        state[0] = p["omega"] + p["effect"] * (second[day - 1] if day else second.mean()) + news + p["beta"] * state[0]
        return to_variance(state[0])

    e, h = residuals(step)
    return {"params": p, "value": -0.5 * np.sum(np.log(2 * np.pi * h) + e**2 / h)}


same = lambda value: value
powered = lambda e: 0.15 * (np.abs(e) - 0.2 * e) ** 1.5
base = {**mean, "omega": 0.03, "alpha": 0.15, "beta": 0.8, "effect": -0.02}
logs = {**base, "omega": -0.3}
out["everyTerm"] = {
    "gjr": likelihood({**base, "gamma": 0.05}, 2, same, same, lambda e, h: (0.15 + 0.05 * (e < 0)) * e**2, lambda e: 0.175 * np.mean(e**2)),
    "egarch": likelihood({**logs, "gamma": -0.05}, 1, np.exp, np.log, lambda e, h: (0.15 * abs(e) - 0.05 * e) / h**0.5, lambda e: 0.15),
    "aparch": likelihood({**base, "gamma": 0.2, "delta": 1.5}, 1, lambda s: s ** (4 / 3), lambda h: h**0.75, lambda e, h: powered(e), lambda e: powered(e).mean()),
    "logGarch": likelihood({**base, "premium": 0}, 1, np.exp, np.log, lambda e, h: 0.15 * np.log(e**2), lambda e: 0.15 * np.log(np.mean(e**2))),
}

with open("test/reference/arch.json", "w") as file:
    json.dump(out, file, indent=2)
