"""`zveno`, with a trap at the worst moment: a job has written all its rows and has not yet committed them.

A file in the data folder sets it. With `hold` the job waits there until the file is gone; with `die` it takes its
process down.
"""

import os
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import django

HOME = Path(os.environ["ZVENO_HOME"])


def set_up_with_trap(set_up=django.setup, **options):
    set_up(**options)
    from core.jobs.context import JobContext

    finishing = JobContext.finishing

    @contextmanager
    def trapped(context, *args, **kwargs):
        with finishing(context, *args, **kwargs) as outcome:
            yield outcome
            if context.job.parent_id is None:
                spring()

    JobContext.finishing = trapped


def spring():
    if (HOME / "die").exists():
        os._exit(9)
    if (HOME / "hold").exists():
        (HOME / "held").touch()
    while (HOME / "hold").exists():
        time.sleep(0.05)


if __name__ == "__main__":
    sys.path[0] = str(Path(__file__).resolve().parents[2])
    from config.cli import main

    django.setup = set_up_with_trap
    main()
