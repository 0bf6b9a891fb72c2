"""Writes elementary-reference.json: arguments, and the true results as a double and its relative remainder, from 60-digit decimals.

Usage: python3 elementary-reference.py [cases of each kind] > elementary-reference.json
"""
import json
import math
import sys
from decimal import Decimal, getcontext
from random import Random

getcontext().prec = 60
uniform = Random(1).uniform
count = int(sys.argv[1]) if len(sys.argv) > 1 else 20


def tiny():
    return uniform(-1, 1) * 10 ** uniform(-15, -1)


def near_one_to_a_large_power():
    gap = (1 + tiny()) - 1 or 1e-9
    return [1 + gap, uniform(-600, 600) / math.log1p(gap)]


KINDS = {
    "exp": (Decimal.exp, [lambda: [uniform(-700, 709)], lambda: [uniform(-5, 5)], lambda: [tiny()]]),
    "log": (Decimal.ln, [lambda: [10 ** uniform(-320, 308)], lambda: [uniform(0.3, 3)], lambda: [1 + tiny()]]),
    "log1p": (lambda x: (1 + x).ln(), [lambda: [uniform(-1, 3)], lambda: [tiny()], lambda: [10 ** uniform(0, 30)]]),
    "pow": (
        lambda base, power: (power * base.ln()).exp(),
        [
            lambda: [uniform(0, 10), uniform(-5, 5)],
            lambda: [10 ** uniform(-320, 308), uniform(-0.9, 0.9)],
            lambda: [uniform(0.5, 2), uniform(-1000, 1000)],
            near_one_to_a_large_power,
        ],
    ),
}


def case(name, function, arguments):
    true = function(*map(Decimal, arguments))
    return [name, arguments, float(true), float("%.3g" % (true / Decimal(float(true)) - 1)) if true else 0]


cases = [case(name, function, draw()) for name, (function, draws) in KINDS.items() for draw in draws for _ in range(count)]
print("[\n" + ",\n".join("  " + json.dumps(each) for each in cases) + "\n]")
