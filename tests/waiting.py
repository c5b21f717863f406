"""Waiting for a condition, with a limit."""
import time

# Enough for an emulated guest on a busy machine.
TIMEOUT = 120


def wait_for(condition, what="the condition", timeout=TIMEOUT):
    """Return the first true value of condition(). Long waits ask less often."""
    start = time.monotonic()
    while not (value := condition()):
        waited = time.monotonic() - start
        if waited > timeout:
            raise TimeoutError(f"gave up waiting for {what}")
        time.sleep(0.01 if waited < 1 else 0.05)
    return value
