"""The module among threads, across a fork, without NumPy, and without memory."""

import multiprocessing
import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import bigmul

BITS = 2_000_000
ONES = 2**BITS - 1


def squares_all_ones(bits):
    return bigmul.mul(2**bits - 1, 2**bits - 1) == (1 << 2 * bits) - (2 << bits) + 1


def run_alone(program):
    environment = {**os.environ, "RAYON_NUM_THREADS": "2"}
    subprocess.run([sys.executable, "-c", program], check=True, timeout=300, env=environment)


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (bigmul.mul, (ONES, ONES)),
        (bigmul.divmod, (ONES << BITS, ONES - 2)),
        (bigmul.pow, (3, BITS)),
        (bigmul.isqrt, (ONES,)),
        (bigmul.gcd, (ONES, 3**50_000)),
        (bigmul.factorial, (100_000,)),
        (bigmul.to_decimal, (ONES,)),
        (bigmul.from_decimal, ("7" * 500_000,)),
        (bigmul.convolve, (range(50_000), range(50_000))),
        (bigmul.convolve, (range(50_000), range(50_000), 97)),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_the_gil_is_released(function, arguments):
    # With so long an interval, the other thread runs only when this one lets go.
    interval, gate = sys.getswitchinterval(), threading.Event()
    function(*arguments)
    sys.setswitchinterval(1000)
    try:
        other = threading.Thread(target=gate.wait)
        other.start()
        gate.set()
        assert any(function(*arguments) and not other.is_alive() for _ in range(200))
    finally:
        sys.setswitchinterval(interval)


def test_many_threads_at_once():
    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(squares_all_ones, range(BITS, BITS + 12)))


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_fork_while_other_threads_multiply():
    assert squares_all_ones(BITS)
    with ThreadPoolExecutor(2) as threads:
        busy = threads.map(squares_all_ones, [BITS] * 30)
        with multiprocessing.get_context("fork").Pool(3) as children:
            assert all(children.map_async(squares_all_ones, [BITS] * 6).get(timeout=300))
        assert all(busy)


def test_numpy_is_optional():
    run_alone("""
import sys
sys.modules["numpy"] = None
import bigmul
assert bigmul.convolve([1, 2], [3, 2**70]) == [3, 6 + 2**70, 2**71]
""")


@pytest.mark.skipif(sys.platform != "linux", reason="needs RLIMIT_AS")
def test_memory_may_run_out_at_any_stage():
    """Each call gets more and more room, and must raise MemoryError until it succeeds."""
    run_alone("""
import os, resource
from bigmul import *

x, y = 3**900_000, -(5**500_000)
words, wide = [2**62 + k for k in range(30_000)], [-(2**130) + k for k in range(10_000)]
calls = [
    (mul, x, y), (divmod, x << 10**6, y), (pow, -3, 10**6), (isqrt, x << 10**6), (factorial, 10**5),
    (to_decimal, y), (from_decimal, "1_2" * 300_000), (convolve, words, words[:9]),
    (convolve, words, words, 97), (convolve, wide, wide), (convolve, wide, wide, 2**89 - 1),
]
_, hard = resource.getrlimit(resource.RLIMIT_AS)
for function, *arguments in calls:
    if (child := os.fork()) == 0:
        with open("/proc/self/statm") as statm:
            used = int(statm.read().split()[0]) * resource.getpagesize()
        for refusals in range(1000):
            resource.setrlimit(resource.RLIMIT_AS, (used + (refusals + 1 << 17), hard))
            try:
                result = function(*arguments)
                break
            except MemoryError:
                pass
        resource.setrlimit(resource.RLIMIT_AS, (hard, hard))
        assert refusals > 0 and result == function(*arguments), function
        break
    assert os.waitpid(child, 0)[1] == 0, function
""")


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
def test_workers_leave_signals_to_the_host():
    """A signal that the only thread of the host blocks must stay pending, and faults stay open."""
    run_alone("""
import os, pathlib, signal
from bigmul import *

x = pow(3, 3_000_000)
mul(x, x), divmod(x << 10**7, x), isqrt(x), from_decimal(to_decimal(x)), factorial(10**6)
convolve(range(10**5), range(10**5)), convolve(range(10**5), range(10**5), 97)
[worker] = set(os.listdir("/proc/self/task")) - {str(os.getpid())}
status = pathlib.Path(f"/proc/self/task/{worker}/status").read_text()
blocked = int(status.split("SigBlk:")[1].split()[0], 16)
assert not blocked >> (signal.SIGSEGV - 1) & 1
for number in (signal.SIGINT, signal.SIGTERM, signal.SIGUSR1, signal.SIGRTMIN):
    assert blocked >> (number - 1) & 1
    assert number not in signal.pthread_sigmask(signal.SIG_BLOCK, [number])
    os.kill(os.getpid(), number)
    mul(x, x)
    assert signal.sigtimedwait([number], 0)
""")
