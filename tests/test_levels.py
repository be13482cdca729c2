"""Every instruction level that this processor has, each in a process of its own."""

from pathlib import Path

import pytest

import rlscontact
from families import run_python

LEVELS = ["baseline", "avx2", "avx512"]
PRINT_LEVEL = "import rlscontact; print(rlscontact.simd_level())"


@pytest.mark.parametrize("level", LEVELS)
def test_method_at_level(level):
    running = run_python("-c", PRINT_LEVEL, RLSCONTACT_SIMD=level).strip()
    assert LEVELS.index(running) <= LEVELS.index(level)
    if running != level:
        pytest.skip(f"this processor has no {level}")
    if level != rlscontact.simd_level():  # This process runs the tests at its own level.
        tests = str(Path(__file__).with_name("test_method.py"))
        output = run_python("-m", "pytest", "-q", tests, RLSCONTACT_SIMD=level)
        assert " passed" in output


def test_the_default_is_the_best_level():
    cpu = Path("/proc/cpuinfo")
    if not cpu.exists():
        pytest.skip("the processor's features are read from /proc/cpuinfo")
    flags = set(cpu.read_text().split())
    avx2 = {"avx2", "fma"} <= flags
    avx512 = {"avx512f", "avx512bw", "avx512dq", "avx512vl"} <= flags
    assert run_python("-c", PRINT_LEVEL, RLSCONTACT_SIMD="").strip() == LEVELS[avx2 + avx512]


def test_an_unknown_level_is_refused():
    with pytest.raises(AssertionError, match="must be baseline, avx2 or avx512, not 'sse9'"):
        run_python("-c", PRINT_LEVEL, RLSCONTACT_SIMD="sse9")
