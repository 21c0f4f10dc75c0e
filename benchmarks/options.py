"""Every combination of the public functions' options, on awkward series. About three minutes.

python -m benchmarks.options
"""

from tests.option_grids import GRIDS, check_cases, every_case

if __name__ == "__main__":
    for function in GRIDS:
        check_cases(function, cases := every_case(function))
        print(f"{function}: {len(cases):,} cases give finite numbers or a clear refusal")
