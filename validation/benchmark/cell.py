"""Time one way of one row in this process, and print its seconds, peak megabytes and checksum."""

import json
import resource
import subprocess
import sys
import time
from pathlib import Path

from .problems import PRIME, Job, Script
from .rows import ROWS

_ENOUGH_SECONDS, _MOST_RUNS = 0.5, 9


def _in_python(job: Job) -> tuple[float, int]:
    times: list[float] = []
    while len(times) < _MOST_RUNS and sum(times) < _ENOUGH_SECONDS:
        result, start = None, time.perf_counter()
        result = job.work()
        times.append(time.perf_counter() - start)
    return min(times), job.checksum(result)


def _in_gp(script: Script) -> tuple[float, int]:
    text = f"""{script.setup};
        work()={script.work};
        best=oo;spent=0;
        repeated()=my(k=0,start=getwalltime());until(getwalltime()-start>=40,work();k++);k;
        timed()=my(t=getwalltime(),k=repeated());t=getwalltime()-t;best=min(best,1000*t\\k);spent+=t;
        for(run=1,{_MOST_RUNS},if(spent<{_ENOUGH_SECONDS * 1000},timed()));
        print(best);print(({script.checksum})%{PRIME})\n"""
    printed = subprocess.run(
        ["gp", "-q", "-f", "-s", "8G"], input=text, capture_output=True, text=True, check=True
    )
    if printed.stderr:
        raise SystemExit(printed.stderr)
    microseconds, checksum = map(int, printed.stdout.split())
    return microseconds / 10**6, checksum


if __name__ == "__main__":
    row, size, way = map(int, sys.argv[1:])
    made = ROWS[row].ways(ROWS[row].sizes[size])[way][1]()
    seconds, checksum = _in_python(made) if isinstance(made, Job) else _in_gp(made)
    own = int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0])
    print(
        json.dumps(
            [
                seconds,
                max(own, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss) / 1024,
                checksum % PRIME,
            ]
        )
    )
