"""Setpoints pulled from the default server (waitress, SQLite) by clients that keep to a timetable.

A request's time counts from when it was due, so a server that falls behind cannot hide it.
"""

import http.client
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
import psutil
from tabulate import tabulate

from tests.processes.harness import ZVENO, Installation

RATE, SECONDS, CLIENTS = 200, 10, 10
TOKENS = 5  # together they stay within the default rate limit
SETPOINTS = "/api/v1/plants/demo/setpoints/"


def poll(address, path, token, due_times, conditional):
    connection = http.client.HTTPConnection(address)
    headers, answers = {"Authorization": f"Token {token}"}, []
    for due in due_times:
        time.sleep(max(0, due - time.perf_counter()))
        connection.request("GET", path, headers=headers)
        response = connection.getresponse()
        response.read()
        answers.append((time.perf_counter() - due, response.status))
        if conditional:
            headers["If-None-Match"] = response.getheader("ETag")
    connection.close()
    return answers


def measure(address, server, path, tokens, conditional, seconds=SECONDS):
    start, spent = time.perf_counter() + 0.2, sum(server.cpu_times()[:2])
    due = start + np.arange(RATE * seconds) / RATE
    with ThreadPoolExecutor(CLIENTS) as pool:
        clients = [
            pool.submit(poll, address, path, tokens[number % TOKENS], due[number::CLIENTS], conditional)
            for number in range(CLIENTS)
        ]
        waits, statuses = zip(*(answer for client in clients for answer in client.result()), strict=True)
    return [
        len(waits) / (time.perf_counter() - start),
        *(1000 * np.percentile(waits, [50, 95, 99])),
        1000 * (sum(server.cpu_times()[:2]) - spent) / len(waits),
        sum(status not in (200, 304) for status in statuses),
    ]


def main():
    with tempfile.TemporaryDirectory() as folder, Installation(Path(folder) / "home", ZVENO) as zveno:
        process = zveno.serve("demo")
        try:
            tokens = [zveno.run("token", "scada", "--demo").stdout.strip() for _ in range(TOKENS)]
            address, server = urlsplit(zveno.url).netloc, psutil.Process(process.pid)
            measure(address, server, SETPOINTS, tokens, False, seconds=1)
            rows = [
                [name, *measure(address, server, path, tokens, conditional)]
                for name, path, conditional in (
                    ("setpoints", SETPOINTS, False),
                    ("setpoints, If-None-Match", SETPOINTS, True),
                    ("/healthz, for comparison", "/healthz", False),
                )
            ]
        finally:
            process.stop()
            zveno.processes.clear()
    headers = ["request", "requests/s", "p50, ms", "p95, ms", "p99, ms", "server CPU, ms each", "failed"]
    print(tabulate(rows, headers, tablefmt="github", floatfmt=".1f"))
    return any(row[-1] for row in rows)


if __name__ == "__main__":
    sys.exit(main())
