"""Checks two of the case studies with Storm's decision-diagram engine, for comparison.

Storm has no symbolic inputs, so each admitted input is an initial state of one Markov chain, and
the domain of the inputs has to be small. Needs the `stormpy` package. Like `plinko-smt verify
--json`, it prints an object with a verdict; unlike it, the verdict rests on floating point.
"""

import argparse
import json
import tempfile
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import stormpy  # type: ignore[import-not-found, import-untyped, unused-ignore]

TOLERANCE = 1e-6


@dataclass(frozen=True)
class Study:
    """A chain in PRISM's language, and the claim that it reaches `goal` with bounded chance."""

    variables: list[str]
    commands: list[str]
    admitted: list[str]
    goal: str
    lowest: float
    highest: float

    def source(self) -> str:
        body = "\n".join(self.variables + self.commands)
        initial = " & ".join(f"({condition})" for condition in self.admitted)
        return f"dtmc\nmodule study\n{body}\nendmodule\ninit {initial} endinit\n"


def freivalds(n: int, bits: int) -> Study:
    modulus = 2**bits
    cells = list(product(range(n), repeat=2))

    def of_product(i: int, j: int) -> str:
        return " + ".join(f"a{i}_{k} * b{k}_{j}" for k in range(n))

    def differ(left: str, right: str) -> str:
        return f"mod({left}, {modulus}) != mod({right}, {modulus})"

    def row_differs(i: int) -> str:
        left = " + ".join(f"({of_product(i, j)}) * r{j}" for j in range(n))
        return differ(left, " + ".join(f"c{i}_{j} * r{j}" for j in range(n)))

    some_off = " | ".join(differ(of_product(i, j), f"c{i}_{j}") for i, j in cells)
    caught = " | ".join(row_differs(i) for i in range(n))
    return Study(
        variables=[f"step : [0..{n}];"]
        + [f"r{j} : [0..1];" for j in range(n)]
        + [f"{matrix}{i}_{j} : [0..{modulus - 1}];" for matrix in "abc" for i, j in cells],
        commands=[
            f"[] step = {j} -> 0.5 : (step' = {j + 1}) + 0.5 : (step' = {j + 1}) & (r{j}' = 1);"
            for j in range(n)
        ],
        admitted=["step = 0", some_off] + [f"r{j} = 0" for j in range(n)],
        goal=f"step = {n} & !({caught})",
        lowest=0,
        highest=1 / 2,
    )


def reservoir(n: int, k: int, values: int) -> Study:
    def offer(i: int) -> str:
        advance = f"(step' = {i + 1})"
        replace = [f"1/{i + 1} : {advance} & (s{slot}' = x{i})" for slot in range(k)]
        return f"[] step = {i} -> {' + '.join(replace)} + {i + 1 - k}/{i + 1} : {advance};"

    names = [f"{array}{i}" for i in range(n) for array in ("xs" if i < k else "x")]
    kept = " | ".join(f"s{slot} = x0" for slot in range(k))
    return Study(
        variables=[f"step : [{k}..{n}];"] + [f"{name} : [0..{values - 1}];" for name in names],
        commands=[offer(i) for i in range(k, n)],
        admitted=[f"step = {k}"]
        + [f"s{slot} = x{slot}" for slot in range(k)]
        + [f"x{i} != x0" for i in range(1, n)],
        goal=f"step = {n} & ({kept})",
        lowest=k / n,
        highest=k / n,
    )


def holds(study: Study) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "study.prism"
        path.write_text(study.source())
        program = stormpy.parse_prism_program(str(path))
    properties = stormpy.parse_properties(f"P=? [F {study.goal}]", program)
    model = stormpy.build_symbolic_model(program, properties)
    result = stormpy.model_checking(model, properties[0])
    result.filter(stormpy.create_filter_initial_states(model))
    lowest, highest = float(result.get_min()), float(result.get_max())
    return study.lowest - TOLERANCE <= lowest and highest <= study.highest + TOLERANCE


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", choices=["freivalds", "reservoir"])
    parser.add_argument("sizes", type=int, nargs="+", help="N BITS, or N K VALUES")
    arguments = parser.parse_args()
    build = freivalds if arguments.study == "freivalds" else reservoir
    print(json.dumps({"verdict": "proved" if holds(build(*arguments.sizes)) else "refuted"}))


if __name__ == "__main__":
    main()
