"""Print a plant's setpoints whenever they change. Needs only Python; the token is taken from ZVENO_TOKEN.

python poll_setpoints.py http://127.0.0.1:8000/api/v1/plants/demo/setpoints/ [SECONDS]
"""

import json
import os
import sys
import time
from urllib.error import HTTPError
from urllib.request import Request, urlopen


def poll(url, token, seconds):
    """Yields a line each time round: the setpoints, or why there are none to use."""
    etag = line = ""
    while True:
        pause = seconds
        try:
            request = Request(url, headers={"Authorization": f"Token {token}", "If-None-Match": etag})
            with urlopen(request, timeout=10) as response:
                etag, answer = response.headers["ETag"], json.load(response)
            loads = ", ".join(f"{each['unit']}: {each['mw']} MW" for each in answer["setpoints"])
            line = f"STALE: {answer['stale_reason']}" if answer["stale"] else f"until {answer['valid_until']}  {loads}"
        except HTTPError as error:
            if error.code != 304:
                pause = max(seconds, int(error.headers.get("Retry-After", 0)))
                etag, line = "", f"NO SETPOINTS: {error.code} {error.read().decode(errors='replace')}"
        except OSError as error:
            etag, line = "", f"NO SETPOINTS: {error}"
        yield line
        time.sleep(pause)


if __name__ == "__main__":
    shown = None
    for line in poll(sys.argv[1], os.environ["ZVENO_TOKEN"], float(sys.argv[2]) if sys.argv[2:] else 5):
        if line != shown:
            print(shown := line, flush=True)
