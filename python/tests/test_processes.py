"""Signals and forks, each in a Python of its own."""

import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs POSIX")

# The map and the sweep would take many minutes, and so run into the time limit if not stopped.
LONG_JOBS = [
    "fine.map(range(50, 111), 200, 'throughflow')",
    "fine.run('quasi3d')",
    "fine.run()",
    "fine.sweep({'operating_point.mass_flow': '20..21:999'}, method='throughflow')",
    "turbine.cascade('stator 1', method='navier-stokes', refinement=3)",
]


def output(script):
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=120
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@pytest.mark.parametrize("job", LONG_JOBS)
def test_ctrl_c_stops_a_long_job(job):
    script = f"""
import os, signal, threading
from bladerow import Machine
signal.signal(signal.SIGINT, signal.default_int_handler)
fine = Machine.load('ten-stage-compressor').changed({{'solver.streamlines': 41}})
turbine = Machine.load('kofskey-one-stage')
threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    {job}
except KeyboardInterrupt:
    print('stopped', turbine.point('meanline').status)
"""
    assert output(script) == ["stopped", "solved"]


def test_a_forked_child_can_make_a_map_after_its_parent():
    script = """
import os, signal
from bladerow import Machine
machine = Machine.load('eckardt-o')
first = str(machine.map([90, 100]))
child = os.fork()
if child == 0:
    signal.alarm(60)
    os._exit(0 if str(machine.map([90, 100])) == first else 1)
print(os.waitpid(child, 0)[1])
"""
    assert output(script) == ["0"]
